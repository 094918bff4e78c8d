import type { ReactNode } from 'react';
import { DataTable, type Column } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { EmptyState } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import type { LeverSaving } from '@/db/findings/list-findings';
import type { LeverSavings } from '@/db/reports/lever-savings';
import { inCents } from '@/lib/base/apportion';
import { sum } from '@/lib/base/collections';
import { formatMoney } from '@/lib/base/format';
import { CONFIDENCE_NAMES, LEVER_NAMES } from '../findings/names';

interface Props {
  levers: LeverSavings;
  currency: string;
  net: boolean;
}

export function LeversSection({ levers: { rows }, currency, net }: Props): ReactNode {
  const levers: LeverSaving[] = net ? rows.map((row) => ({ lever: row.lever, ...row.net })) : rows;
  const amounts = (['measured', 'estimated'] as const).map((confidence): Column<LeverSaving> => {
    const total = sum(levers, (row) => row[confidence]);
    const parts = inCents(levers.map((row) => row[confidence]));
    const write = (amount?: number): string => (amount ? formatMoney(amount, currency) : '–');
    return {
      title: CONFIDENCE_NAMES[confidence],
      numeric: true,
      cell: (row) => write(parts[levers.indexOf(row)]),
      footer: write(total),
    };
  });
  return (
    <Section
      title={net ? 'Net savings a month, by fix' : 'Savings a month, by fix'}
      actions={levers.length > 0 && <DownloadLinks name="levers" />}
      description="Measured savings are replayed from each workload’s history. Estimated ones rest on an assumption."
    >
      {levers.length === 0 ? (
        <EmptyState title="No savings found">No open finding has a price on it.</EmptyState>
      ) : (
        <DataTable
          label="Savings by kind of fix"
          rows={levers}
          columns={[
            {
              title: 'Kind of fix',
              cell: ({ lever }) => LEVER_NAMES[lever],
              href: ({ lever }) => `/findings?lever=${lever}&minor=show`,
              bar: ({ measured, estimated }) => measured + estimated,
              footer: 'Total',
            },
            ...amounts,
          ]}
        />
      )}
    </Section>
  );
}
