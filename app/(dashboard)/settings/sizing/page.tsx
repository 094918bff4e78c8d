import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { DataTable } from '@/app/components/data-table';
import { Facts } from '@/app/components/facts';
import { FieldRow, SelectField, TextAreaField } from '@/app/components/fields';
import { Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section, SideBySide } from '@/app/components/section';
import { readNodeCatalog } from '@/db/cost/price-list';
import { readCurrency } from '@/db/cost/usage-span';
import { readSetting } from '@/db/settings';
import type { Store } from '@/db/store';
import { readWorkloadReport } from '@/db/workloads/read-workload';
import { formatCount, formatPercent } from '@/lib/base/format';
import { versionOf } from '@/lib/base/version';
import { NODE_TABLE_BASIS, VM_PRICES } from '@/lib/cost/nodes/catalog';
import { formatVmPrices } from '@/lib/cost/nodes/vm-prices';
import { workloadLabel } from '@/lib/model/subject';
import { MARGINS, RISKS, SIZING_RISK, type Margins, type Risk } from '@/lib/sizing/risk';
import { workloadHref } from '../../findings/names';
import { saveAccountRisk, saveVmPrices } from './actions';
import { RISK_NAMES, RISK_OPTIONS } from './names';

export const metadata = { title: 'Sizing settings' };

const MARGIN_ROWS: { name: string; read(margins: Margins): string }[] = [
  { name: 'CPU in busy minutes, at most', read: (margins) => formatPercent(margins.cpuTarget) },
  { name: 'Longer run time, at most', read: (margins) => formatPercent(margins.longestStretch) },
  { name: 'Room above the highest memory peak', read: (margins) => formatPercent(margins.peakRoom) },
  { name: 'Room for memory that comes and goes', read: (margins) => formatPercent(margins.swingRoom) },
  { name: 'Room for memory that is always in use', read: (margins) => formatPercent(margins.steadyRoom) },
  { name: 'Memory in reserve', read: (margins) => `${margins.reserveGb} GB` },
  { name: 'Least saving that is worth a change', read: (margins) => formatPercent(margins.leastSaving) },
];

export default async function SizingSettingsPage(): Promise<ReactNode> {
  const { store } = await requireViewer('admin');
  const { account, workloads } = readSetting(store, SIZING_RISK);
  return (
    <>
      <PageHeader title="Sizing" description="How much room a proposal leaves, and what a node costs." />
      <Section title="Risk" description="Under every setting, a proposal holds the highest memory peak that was seen.">
        <DataTable
          label="What each risk setting allows"
          rows={MARGIN_ROWS}
          columns={[
            { title: 'Margin', cell: ({ name }) => name },
            ...RISKS.map((risk) => ({
              title: RISK_NAMES[risk],
              numeric: true,
              cell: (row: (typeof MARGIN_ROWS)[number]) => row.read(MARGINS[risk]),
            })),
          ]}
        />
        <ActionForm
          action={saveAccountRisk}
          submit="Save risk"
          version={versionOf(readSetting(store, SIZING_RISK).account)}
        >
          <FieldRow>
            <SelectField
              label="Risk setting for the account"
              name="risk"
              defaultValue={account}
              options={RISK_OPTIONS}
            />
          </FieldRow>
        </ActionForm>
      </Section>
      <Exceptions store={store} risks={workloads} />
      <SideBySide>
        <Section
          title="Your VM prices"
          description="On-demand prices of your region. Other types keep the built-in price, and the rates on your cloud bill win over both."
        >
          {readCurrency(store) !== 'USD' && (
            <Notice tone="warn">
              Your bill is not in USD, so these prices count only with a rate from USD under Currencies.
            </Notice>
          )}
          <ActionForm action={saveVmPrices} submit="Save prices" version={versionOf(readSetting(store, VM_PRICES))}>
            <TextAreaField
              label="Node types and prices"
              name="prices"
              rows={7}
              placeholder="m5d.xlarge 0.19"
              hint="One on each line, in USD an hour. You can paste two columns of a spreadsheet."
              defaultValue={formatVmPrices(readSetting(store, VM_PRICES))}
            />
          </ActionForm>
        </Section>
        <NodeTable store={store} />
      </SideBySide>
    </>
  );
}

function Exceptions({ store, risks }: { store: Store; risks: Record<string, Risk> }): ReactNode {
  const rows = Object.entries(risks).flatMap(([key, risk]) => {
    const report = readWorkloadReport(store, key);
    return report ? [{ key, risk, name: workloadLabel(report.ref) }] : [];
  });
  if (rows.length === 0) return null;
  return (
    <Section title="Workloads with their own setting" description="Change it on the workload’s page.">
      <DataTable
        label="Workloads with their own risk setting"
        rows={rows}
        columns={[
          { title: 'Workload', cell: ({ name }) => name, href: ({ key }) => workloadHref(key) },
          { title: 'Risk', cell: ({ risk }) => RISK_NAMES[risk] },
        ]}
      />
    </Section>
  );
}

function NodeTable({ store }: { store: Store }): ReactNode {
  const { builtIn, offered } = readNodeCatalog(store);
  const unpriced = offered?.filter((spec) => spec.vmPerHour === null).map((spec) => spec.name) ?? [];
  return (
    <Section title="The node table" description="Where your bill shows a node’s DBU rate, that wins over the table.">
      <Facts
        facts={[
          ['Built in', `${formatCount(builtIn.length, 'node type')} of AWS, Azure and GCP`],
          ['VM prices', `${NODE_TABLE_BASIS}, from Karpenter, the Google Cloud pricing calculator and Spark RAPIDS`],
          ['DBU rates', 'December 2025, from Lakemeter and Overwatch by Databricks Labs'],
          [
            'Your account offers',
            offered
              ? formatCount(offered.length, 'type')
              : 'Unknown until compute.node_types is loaded, so proposals stay in the series in use',
          ],
          ['Without a VM price', unpriced.length ? unpriced.join(', ') : null],
        ]}
      />
    </Section>
  );
}
