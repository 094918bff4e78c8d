// Which deliveries count. It follows from the stored deliveries alone, so an undo needs no bookkeeping.
import type { CloudDelivery } from '@/lib/model/cloud-bill';

/** What a delivery is the bill of. */
export interface BillScope extends Pick<CloudDelivery, 'provider' | 'account' | 'month'> {
  /** Hashes of the subscriptions, projects or member accounts that have rows. Empty when they are not known. */
  members: string[];
}

interface Ranked extends BillScope, Pick<CloudDelivery, 'id' | 'costKind' | 'currency'> {
  loadId: number;
}

/** As a spreadsheet shows a long number: `1.23412E+11`. */
const ROUNDED = /^\d(?:\.(\d+))?e\+?\d+$/i;

export function isRoundedId(id: string): boolean {
  return ROUNDED.test(id);
}

/** Exports of two subscriptions name the same billing account, and are two bills all the same. */
export function isSameBill(a: BillScope, b: BillScope): boolean {
  if (a.provider !== b.provider || a.month !== b.month) return false;
  if (a.members.length === 0 || b.members.length === 0) return isSameAccount(a.account, b.account);
  const mayBeSame = a.account === '' || b.account === '' || isSameAccount(a.account, b.account);
  const members = new Set(a.members);
  return mayBeSame && b.members.some((member) => members.has(member));
}

function isSameAccount(a: string, b: string): boolean {
  return a === b || roundsTo(a, b) || roundsTo(b, a);
}

function roundsTo(id: string, rounded: string): boolean {
  const match = ROUNDED.exec(rounded);
  return match !== null && Number(Number(id).toExponential(Math.min(match[1]?.length ?? 0, 20))) === Number(rounded);
}

/** The deliveries that take this one's place: amortized before actual, and then the later before the earlier. */
export function successorsOf<Delivery extends Ranked>(delivery: Delivery, all: Delivery[]): Delivery[] {
  return all.filter((other) => {
    // One export can bill a month in two currencies.
    const isSibling = other.loadId === delivery.loadId && other.currency !== delivery.currency;
    const prevails =
      other.costKind === delivery.costKind ? other.id > delivery.id && !isSibling : other.costKind === 'amortized';
    return prevails && isSameBill(delivery, other);
  });
}
