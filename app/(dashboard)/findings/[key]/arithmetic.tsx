import type { ReactNode } from 'react';
import { DataTable } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { Section } from '@/app/components/section';
import { inCents } from '@/lib/base/apportion';
import { formatMoney } from '@/lib/base/format';
import type { Finding } from '@/lib/model/finding';

const METHOD_OF_CONFIDENCE = {
  measured: 'Measured: replayed from this workload’s own history.',
  estimated: 'Estimated: it rests on an assumption, so confirm it first.',
};

export function Arithmetic({ finding, currency }: { finding: Finding; currency: string }): ReactNode {
  const { arithmetic, monthlySaving, saving, confidence } = finding;
  const money = (amount = 0): string => formatMoney(amount, currency);
  const amounts = inCents(arithmetic.map(({ amount }) => amount));
  const [dbu, vm] = inCents([saving.dbu, saving.vm]);
  return (
    <Section
      title="How the saving adds up"
      actions={<DownloadLinks name="saving" values={{ key: finding.key }} />}
      description={METHOD_OF_CONFIDENCE[confidence]}
    >
      <DataTable
        label="The saving, line by line"
        rows={arithmetic.map(({ label }, index) => ({ label, amount: amounts[index] }))}
        columns={[
          { title: 'Part', cell: ({ label }) => label, footer: 'Saving' },
          { title: 'A month', numeric: true, cell: ({ amount }) => money(amount), footer: money(monthlySaving) },
        ]}
      />
      {monthlySaving !== 0 && (
        <p className="text-muted">
          Of that, {money(dbu)} is Databricks’ charge and {money(vm)} is for the cloud’s VMs.
        </p>
      )}
    </Section>
  );
}
