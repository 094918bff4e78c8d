import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { DataTable } from '@/app/components/data-table';
import { FieldRow, TextField } from '@/app/components/fields';
import { EmptyState } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { readReportingCurrency } from '@/db/cost/close/book';
import { readDueMonth } from '@/db/cost/close/due-month';
import { readNeededRates } from '@/db/cost/close/needed-rates';
import { readCurrency } from '@/db/cost/usage-span';
import { readSetting } from '@/db/settings';
import { identityOf } from '@/lib/base/settings/stored-setting';
import { formatMonth } from '@/lib/base/time';
import { versionOf } from '@/lib/base/version';
import { rateByExample, rateInWords } from '@/lib/cost/close/rates';
import { CURRENCIES } from '@/lib/cost/currencies';
import { removeExchangeRate, saveExchangeRate, saveReportingCurrency } from './actions';
import { AnyRateFields, RateField } from './rate-fields';

export const metadata = { title: 'Currencies' };

export default async function CurrenciesPage(): Promise<ReactNode> {
  const { store } = await requireViewer('admin');
  const { reporting, rates } = readSetting(store, CURRENCIES);
  const [listed, counted, needed] = [readCurrency(store), readReportingCurrency(store), readNeededRates(store)];
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="Amounts in two currencies are added only with a rate of their own month."
      />
      <Section title="Reporting currency" description={`The ledger and the teams’ statements are in ${counted}.`}>
        <ActionForm action={saveReportingCurrency} submit="Save" version={versionOf(reporting)}>
          <FieldRow>
            <TextField
              label="Currency"
              name="reporting"
              defaultValue={reporting ?? ''}
              maxLength={3}
              hint={`Such as EUR. Empty stands for that of Databricks’ prices, ${listed}.`}
            />
          </FieldRow>
        </ActionForm>
      </Section>
      {needed.length > 0 && (
        <Section
          title="Missing rates"
          description="Until it has its rates, a month has no ledger and cannot be closed."
        >
          <ul className="grid gap-5 sm:grid-cols-2 xl:grid-cols-3">
            {needed.toReversed().map((rate) => (
              <li key={identityOf(rate)} className="space-y-1">
                <h3 className="font-medium">
                  {formatMonth(rate.month)}, {rate.from} to {rate.to}
                </h3>
                <ActionForm action={saveExchangeRate} submit="Save" look="plain" values={rate}>
                  <RateField from={rate.from} to={rate.to} />
                </ActionForm>
              </li>
            ))}
          </ul>
        </Section>
      )}
      <Section
        title="Rates"
        description="A rate serves both ways. A change for a closed month shows as an adjustment in the next open one."
      >
        {rates.length === 0 ? (
          <EmptyState title="No rates">None is needed while all prices and bills are in {counted}.</EmptyState>
        ) : (
          <DataTable
            label="Rates"
            rows={rates.toSorted((a, b) => b.month.localeCompare(a.month))}
            columns={[
              { title: 'Month', cell: ({ month }) => formatMonth(month) },
              { title: 'Rate', cell: rateInWords },
              { title: 'So', folds: true, cell: (rate) => rateByExample(rate) },
              {
                title: 'Actions',
                numeric: true,
                cell: (rate) => (
                  <ActionForm
                    action={removeExchangeRate}
                    submit="Remove"
                    look="plain"
                    values={{ entry: identityOf(rate) }}
                  />
                ),
              },
            ]}
          />
        )}
      </Section>
      <Section
        title="Add or change a rate"
        description="It replaces any rate of that month between the two currencies."
      >
        <ActionForm action={saveExchangeRate} submit="Save rate">
          <AnyRateFields
            key={counted}
            month={readDueMonth(store, Date.now())}
            from={listed === counted ? '' : listed}
            to={counted}
          />
        </ActionForm>
      </Section>
    </>
  );
}
