// Which deliveries count. It follows from the stored deliveries alone, so an undo needs no bookkeeping.
import type { CloudDelivery } from '@/lib/model/cloud-bill';

/** What a delivery is the bill of. */
export interface BillScope extends Pick<CloudDelivery, 'provider' | 'account' | 'month'> {
  /** Hashes of the subscriptions, projects or member accounts that have rows. Empty when they are not known. */
  members: string[];
}

export interface Ranked extends BillScope, Pick<CloudDelivery, 'id' | 'costKind' | 'currency'> {
  /** The import that brought it. */
  loadId: number;
  /** False for an Azure export without a reservation or savings plan, which reads the same either way. */
  isKindKnown: boolean;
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

/**
 * Each delivery takes the place of the earlier ones of its bill, but an actual-cost export never takes that of one that
 * is known to be amortized.
 */
export function deliveriesInForce<Delivery extends Ranked>(all: Delivery[]): Delivery[] {
  let inForce: Delivery[] = [];
  for (const delivery of all.toSorted((a, b) => a.id - b.id)) {
    const rivals = inForce.filter((earlier) => areRivals(earlier, delivery));
    const isOutranked =
      delivery.costKind === 'actual' && rivals.some((rival) => rival.costKind === 'amortized' && rival.isKindKnown);
    if (!isOutranked) inForce = [...inForce.filter((earlier) => !rivals.includes(earlier)), delivery];
  }
  return all.filter((delivery) => inForce.includes(delivery));
}

/** One export can bill a month in two currencies. */
export function areRivals(a: Ranked, b: Ranked): boolean {
  return !(a.loadId === b.loadId && a.currency !== b.currency) && isSameBill(a, b);
}
