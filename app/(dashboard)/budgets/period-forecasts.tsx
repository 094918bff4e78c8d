import type { ReactNode } from 'react';
import { Notice } from '@/app/components/notice';
import { Stat, Stats } from '@/app/components/stat';
import { readPeriodSpend } from '@/db/cost/period-spend';
import type { Store } from '@/db/store';
import { formatDay, formatMoney, formatRoughMoney } from '@/lib/base/format';
import type { Day } from '@/lib/base/time';
import { periodName, type PeriodSpend } from '@/lib/cost/forecast/period-spend';

/** The month so far, and where the month, the quarter and the year will end, counted as the store counts. */
export function PeriodForecasts({ store, asOf }: { store: Store; asOf: Day }): ReactNode {
  const month = readPeriodSpend(store, asOf, 'month');
  const year = readPeriodSpend(store, asOf, 'year');
  return (
    <>
      <Stats>
        <Stat
          label={`Spent in ${periodName(month.period)}`}
          value={formatMoney(month.actual, month.currency)}
          note={`Up to ${formatDay(asOf)}`}
        />
        <ForecastStat label="Month-end forecast" spend={month} />
        <ForecastStat label="Quarter-end forecast" spend={readPeriodSpend(store, asOf, 'quarter')} />
        <ForecastStat label="Year-end forecast" spend={year} />
      </Stats>
      {year.caveats.length > 0 && (
        <Notice tone="warn" title={`In ${periodName(year.period)}:`}>
          {year.caveats.join(' ')}
        </Notice>
      )}
    </>
  );
}

function ForecastStat({ label, spend }: { label: string; spend: PeriodSpend }): ReactNode {
  const { forecast, actual, currency, period, complete } = spend;
  const rough = (amount: number): string => formatRoughMoney(amount, currency);
  return (
    <Stat
      label={label}
      value={forecast ? rough(forecast.expected) : 'Too early'}
      note={
        <>
          <span className="block">
            {forecast ? `Likely ${rough(forecast.low)} to ${rough(forecast.high)}` : 'It needs two weeks of history'}
          </span>
          <span className="block">
            {periodName(period)}: {rough(actual)} so far
          </span>
          {!complete && <span className="block text-warn">Part of it is not counted</span>}
        </>
      }
    />
  );
}
