import type { Command } from 'commander';
import { readPeriodSpend } from '@/db/cost/period-spend';
import { readCountedCurrency } from '@/db/cost/tally-cost';
import { readTeamNotices } from '@/db/cost/teams';
import { countedAs } from '@/db/scope';
import { formatDay, formatMoney, formatRoughMoney } from '@/lib/base/format';
import { roundToCents } from '@/lib/base/money';
import type { Day } from '@/lib/base/time';
import { PERIOD_LENGTHS } from '@/lib/cost/budgets/budget';
import type { CostFilter } from '@/lib/cost/cost-query';
import { periodName, type PeriodSpend } from '@/lib/cost/forecast/period-spend';
import { totalInWords } from '@/lib/cost/totals';
import { dayArgument, withContext } from '../context';
import { addFilter } from '../cost-options';
import { lastCountedDay } from '../last-counted-day';
import { printJson, printTable } from '../print';

interface Options {
  asOf?: Day;
  filter?: CostFilter[];
  withCloud?: boolean;
  net?: boolean;
  json?: boolean;
}

export function forecastCommand(program: Command): void {
  program
    .command('forecast')
    .description('Forecast cost to the end of the month, the quarter and the year')
    .option('--as-of <day>', 'the last day counted (default: the latest complete day of usage)', dayArgument)
    .option('--filter <key=value>', 'only usage with this value, or with none if it is empty; repeatable', addFilter)
    .option('--with-cloud', "add the cloud's charge")
    .option('--net', 'after contract discounts')
    .option('--json', 'print only JSON')
    .addHelpText('after', '\nExample:\n  brickwatch forecast --with-cloud --filter team=analytics')
    .action(({ filter: filters, withCloud = false, net = false, json, ...options }: Options) =>
      withContext((context) => {
        const asOf = lastCountedDay(context, options.asOf);
        const counting = { cloud: withCloud, net };
        const store = countedAs(context.store, counting);
        const periods = asOf
          ? PERIOD_LENGTHS.map((length) => ({ length, ...readPeriodSpend(store, asOf, length, { filters }) }))
          : [];
        // The year holds the others.
        for (const notice of [...readTeamNotices(store, { filters }), ...(periods.at(-1)?.caveats ?? [])])
          context.report.notice(notice);
        if (json)
          return printJson({ asOf, currency: readCountedCurrency(store), counting, periods: periods.map(asJson) });
        if (!asOf) return;
        printPeriods(periods);
        console.log(`\nUp to ${formatDay(asOf)}, ${totalInWords(counting)}.`);
      }),
    );
}

function asJson({ length, period, actual, forecast, complete, caveats }: PeriodSpend & { length: string }) {
  const inCents = forecast && {
    expected: roundToCents(forecast.expected),
    low: roundToCents(forecast.low),
    high: roundToCents(forecast.high),
  };
  return { length, ...period, actual, forecast: inCents, complete, caveats };
}

function printPeriods(periods: PeriodSpend[]): void {
  printTable<PeriodSpend>(
    [
      {
        title: 'Period',
        cell: ({ period, complete }) => `${periodName(period)}${complete ? '' : ' (not fully counted)'}`,
      },
      { title: 'So far', cell: ({ actual, currency }) => formatMoney(actual, currency), alignRight: true },
      {
        title: 'Forecast',
        cell: ({ forecast, currency }) => (forecast ? formatRoughMoney(forecast.expected, currency) : 'none'),
        alignRight: true,
      },
      {
        title: 'Likely',
        cell: ({ forecast, currency }) =>
          forecast
            ? `${formatRoughMoney(forecast.low, currency)} to ${formatRoughMoney(forecast.high, currency)}`
            : 'It needs two weeks of history',
      },
    ],
    periods,
  );
}
