import type { ReactNode } from 'react';
import { DataTable } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import { bestAddition, examinedShare, readShownCoverage, whyUnexamined } from '@/db/findings/cost-coverage';
import type { Store } from '@/db/store';
import { formatMoney, formatRoughMoney } from '@/lib/base/format';
import type { CostCoverage, ProductCoverage } from '@/lib/findings/analysis/examined';
import { productName } from '@/lib/model/product-name';

export function ByProduct({ coverage, addition }: { coverage: CostCoverage; addition: string | null }): ReactNode {
  const { currency, beyondData } = coverage;
  const rough = (amount: number): string => formatRoughMoney(amount, currency);
  return (
    <Section
      title={`${examinedShare(coverage)} of ${formatMoney(coverage.cost, currency)} was examined`}
      description="Databricks’ charge in the last 30 days. A workload counts when a rule that can price a saving had the data to judge it, and a warehouse when its size could be judged."
      actions={<DownloadLinks name="coverage-by-product" />}
    >
      {addition && <Notice>{addition}</Notice>}
      <DataTable<ProductCoverage>
        label="Cost examined by product"
        rows={coverage.rows}
        columns={[
          { title: 'Product', cell: ({ key }) => productName(key) },
          { title: 'Cost', numeric: true, cell: ({ cost }) => formatMoney(cost, currency) },
          { title: 'Examined', numeric: true, cell: examinedShare },
          {
            title: 'The rest',
            folds: true,
            cell: (row) => <span className="text-muted">{whyUnexamined(row, currency)}</span>,
          },
        ]}
      />
      {beyondData.ended + beyondData['no-rule'] > 0 && (
        <p className="text-muted">
          {beyondData.ended > 0 && `${rough(beyondData.ended)} went to workloads that are now deleted or paused. `}
          {beyondData['no-rule'] > 0 &&
            `For ${rough(beyondData['no-rule'])}, no rule can price a saving. That usage is still watched for missing tags and for rises in cost.`}
        </p>
      )}
    </Section>
  );
}

/** For the overview. Those who see only a part get nothing. */
export function ExaminedNotice({ store }: { store: Store }): ReactNode {
  const coverage = readShownCoverage(store);
  if (!coverage || coverage.cost <= 0) return null;
  return (
    <Notice title={`The rules examined ${examinedShare(coverage)} of the last 30 days’ cost.`}>
      {bestAddition(store, coverage)} <Link href="/coverage">See the coverage</Link>
    </Notice>
  );
}
