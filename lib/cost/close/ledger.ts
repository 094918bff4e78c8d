import { groupBy } from '@/lib/base/collections';
import { formatMoney } from '@/lib/base/format';
import type { Month } from '@/lib/base/time';
import type { Book } from './book';
import { cloudOfParts, compareTeams, sumOfParts, totalOfParts, type BookingBasis, type Entry } from './entry';
import { amountsIn } from './minor-units';

/** The first three add up to the total. */
export interface LedgerAmounts {
  databricks: number;
  cloud: number;
  /** The team's share of what other teams ran up, with Databricks and in the cloud. */
  shared: number;
  total: number;
  estimatedInCloud: number;
  overheadInCloud: number;
  cloudInShared: number;
  estimatedInShared: number;
  overheadInShared: number;
}

export interface LedgerRow extends Pick<Entry, 'team' | 'costCentre'>, LedgerAmounts {
  /** On an adjustment, the closed month that it corrects. */
  corrects: Month | null;
  /** An adjustment keeps that of the month that it corrects. */
  basis: BookingBasis;
}

export interface Ledger {
  rows: LedgerRow[];
  total: LedgerAmounts;
}

/** A row for each team's usage, and after it one for each month that it corrects. */
export function ledgerOf({ entries, currency, basis }: Book): Ledger {
  const rows = [...groupBy(entries, ({ team, corrects }) => JSON.stringify([team, corrects?.month])).values()]
    .map((same) => {
      const [{ team, costCentre, corrects }] = same;
      const about = { team, costCentre, corrects: corrects?.month ?? null, basis: corrects?.basis ?? basis };
      return { ...about, ...ledgerAmountsOf(same, currency) };
    })
    .sort((a, b) => compareTeams(a.team, b.team) || (a.corrects ?? '').localeCompare(b.corrects ?? ''));
  return { rows, total: ledgerAmountsOf(entries, currency) };
}

function ledgerAmountsOf(entries: Entry[], currency: string): LedgerAmounts {
  const amountOf = amountsIn(currency);
  const own = sumOfParts(entries.filter((entry) => !entry.shared));
  const shared = sumOfParts(entries.filter((entry) => entry.shared));
  return {
    databricks: amountOf(own.databricks),
    cloud: amountOf(cloudOfParts(own)),
    shared: amountOf(totalOfParts(shared)),
    total: amountOf(totalOfParts(own) + totalOfParts(shared)),
    estimatedInCloud: amountOf(own.estimated),
    overheadInCloud: amountOf(own.overhead),
    cloudInShared: amountOf(cloudOfParts(shared)),
    estimatedInShared: amountOf(shared.estimated),
    overheadInShared: amountOf(shared.overhead),
  };
}

/** The same total by who bills it, which is how it meets the invoices. */
export function billersInWords({ entries, currency }: Book): string {
  const { databricks, billed, overhead, estimated } = sumOfParts(entries);
  const money = (units: number) => formatMoney(amountsIn(currency)(units), currency);
  const cloud = `${money(billed + overhead)} billed by the cloud${overhead ? `, ${money(overhead)} of it overhead that is no workload’s` : ''}`;
  return `Shared cost included, the total is ${money(databricks)} of Databricks, ${cloud}, and ${money(estimated)} of estimated VMs.`;
}
