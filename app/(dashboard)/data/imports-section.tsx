import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { DataTable, type Column } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { Pager } from '@/app/components/pager';
import { Section } from '@/app/components/section';
import type { View } from '@/app/components/view';
import { listImports, type Import } from '@/db/ingest/imports';
import { countPrunedDaysOf } from '@/db/ingest/pruned-days';
import type { Store } from '@/db/store';
import { sum } from '@/lib/base/collections';
import { formatCount, formatNumber, formatTime } from '@/lib/base/format';
import { undoImport } from './actions';

const IMPORTS_SHOWN = 20;

const COLUMNS: Column<Import>[] = [
  {
    title: 'File',
    cell: ({ name, tables }) => (
      <>
        <p className="font-medium">{name}</p>
        <p className="mt-0.5 text-xs text-muted">{tables.map(({ table }) => table).join(', ')}</p>
      </>
    ),
  },
  { title: 'Imported', secondary: true, cell: ({ importedAt }) => formatTime(importedAt) },
  { title: 'New rows', numeric: true, cell: ({ tables }) => formatNumber(sum(tables, ({ added }) => added)) },
  {
    title: 'Repeats',
    numeric: true,
    secondary: true,
    cell: ({ tables }) => formatNumber(sum(tables, ({ repeated }) => repeated)),
  },
];

const undoColumn = (store: Store): Column<Import> => ({
  title: 'Undo',
  numeric: true,
  cell: ({ id, name }) => (
    <div className="flex justify-end">
      <ActionForm
        key={id}
        action={undoImport}
        submit="Undo"
        look="danger"
        values={{ id }}
        confirm={undoQuestion(name, countPrunedDaysOf(store, id))}
      />
    </div>
  ),
});

function undoQuestion(name: string, prunedDays: number): string {
  if (prunedDays === 0) return `Remove the rows that only ${name} brought?`;
  return `Its usage on ${formatCount(prunedDays, 'pruned day')} can no longer be told apart, and will stay in the cost. Remove the other rows that only ${name} brought?`;
}

export function ImportsSection({ store, view }: { store: Store; view: View }): ReactNode {
  const imports = listImports(store);
  if (imports.length === 0) return null;
  const paging = view.paging(IMPORTS_SHOWN);
  return (
    <Section
      title="Imports"
      actions={<DownloadLinks name="imports" />}
      description="Undoing one keeps the rows that another file or a sync brought too."
    >
      <DataTable
        label="Imported files"
        rows={imports.slice(paging.offset, paging.offset + paging.limit)}
        columns={[...COLUMNS, undoColumn(store)]}
      />
      <Pager view={view} paging={paging} total={imports.length} />
    </Section>
  );
}
