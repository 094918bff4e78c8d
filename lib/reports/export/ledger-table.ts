import { requireRates, type Book } from '@/lib/cost/close/book';
import { ledgerOf } from '@/lib/cost/close/ledger';
import { labelWithout } from '@/lib/cost/dimensions';
import { exportTable, type ExportTable } from './table';

/** It has no total row, so that the sum of a column is the month's. */
export function ledgerTable(book: Book): ExportTable {
  return exportTable(ledgerOf(requireRates(book)).rows, {
    Period: () => book.month,
    Team: (row) => row.team ?? labelWithout('team'),
    'Cost centre': (row) => row.costCentre,
    Databricks: (row) => row.databricks,
    Cloud: (row) => row.cloud,
    Shared: (row) => row.shared,
    Total: (row) => row.total,
    Currency: () => book.currency,
    Basis: (row) => row.basis,
    Entry: (row) => (row.corrects ? 'adjustment' : 'usage'),
    Corrects: (row) => row.corrects,
    Status: () => (book.closing ? 'closed' : 'open'),
    'Estimated in cloud': (row) => row.estimatedInCloud,
    'Overhead in cloud': (row) => row.overheadInCloud,
    'Cloud in shared': (row) => row.cloudInShared,
    'Estimated in shared': (row) => row.estimatedInShared,
    'Overhead in shared': (row) => row.overheadInShared,
  });
}
