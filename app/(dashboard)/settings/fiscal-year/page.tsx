import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { Facts } from '@/app/components/facts';
import { FieldRow, SelectField } from '@/app/components/fields';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { readSetting } from '@/db/settings';
import { formatDay } from '@/lib/base/format';
import { addMonths, dayOf, formatMonth } from '@/lib/base/time';
import { versionOf } from '@/lib/base/version';
import { FISCAL_YEAR, fiscalPeriodOf } from '@/lib/cost/fiscal-year';
import { periodName } from '@/lib/cost/forecast/period-spend';
import { saveFiscalYear } from './actions';

export const metadata = { title: 'Fiscal year' };

const MONTHS = Array.from({ length: 12 }, (_, index) => ({
  value: String(index + 1),
  label: formatMonth(addMonths('2000-01', index)).replace(/ \d+$/, ''),
}));

export default async function FiscalYearPage(): Promise<ReactNode> {
  const { store } = await requireViewer('admin');
  const { firstMonth } = readSetting(store, FISCAL_YEAR);
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="Budgets, forecasts and cost by quarter follow it. A year that does not start in January is named after the year in which it ends."
      />
      <Section>
        <ActionForm action={saveFiscalYear} submit="Save" version={versionOf({ firstMonth })}>
          <FieldRow>
            <SelectField label="First month" name="firstMonth" defaultValue={firstMonth} options={MONTHS} />
          </FieldRow>
        </ActionForm>
      </Section>
      <Section title="Today’s periods">
        <Facts
          facts={(['quarter', 'year'] as const).map((length) => {
            const period = fiscalPeriodOf(dayOf(Date.now()), length, firstMonth);
            return [periodName(period), `${formatDay(period.from)} to ${formatDay(period.to)}`];
          })}
        />
      </Section>
    </>
  );
}
