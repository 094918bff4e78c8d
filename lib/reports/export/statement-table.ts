import { requireRates, type Book } from '@/lib/cost/close/book';
import { totalOfParts, type BookingBasis, type Entry } from '@/lib/cost/close/entry';
import { amountsIn } from '@/lib/cost/close/minor-units';
import { priceBasisLabel } from '@/lib/cost/price-list';
import { exportTable, type ExportTable } from './table';

export function statementTable(statement: Book): ExportTable {
  const { entries, month, currency, basis, cloud, discounted, prices, closing } = requireRates(statement);
  const amountOf = amountsIn(currency);
  /** An adjustment is known only on the basis of the month that it corrects. */
  const costAt =
    (its: BookingBasis) =>
    ({ usage, corrects, parts }: Entry) =>
      usage ? amountOf(usage[its]) : corrects?.basis === its ? amountOf(parts.databricks) : null;
  return exportTable(entries, {
    Team: (entry) => entry.team,
    Month: () => month,
    Item: (entry) => entry.item,
    DBUs: (entry) => entry.usage?.dbus,
    'List cost': costAt('list'),
    'Net cost': discounted && costAt('net'),
    'Unpriced DBUs': (entry) => entry.usage?.unpricedDbus,
    'Price basis': () => priceBasisLabel(prices),
    Databricks: ({ parts }) => amountOf(parts.databricks),
    'Cloud billed': cloud && (({ parts }) => amountOf(parts.billed + parts.overhead)),
    'Cloud estimated': cloud && (({ parts }) => amountOf(parts.estimated)),
    Total: ({ parts }) => amountOf(totalOfParts(parts)),
    Currency: () => currency,
    Basis: (entry) => entry.corrects?.basis ?? basis,
    'Cost centre': (entry) => entry.costCentre,
    Corrects: (entry) => entry.corrects?.month,
    Status: () => (closing ? 'closed' : 'open'),
  });
}
