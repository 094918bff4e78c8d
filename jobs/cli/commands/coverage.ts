import type { Command } from 'commander';
import { readCurrency } from '@/db/cost/usage-span';
import { bestAddition, costCoverage, examinedShare, needInWords, whyUnexamined } from '@/db/findings/cost-coverage';
import type { StoredAnalysis } from '@/db/findings/stored-analysis';
import { chosenAnalysis, withAnalysisOptions, type AnalysisOptions } from '@/jobs/cli/analysis-options';
import { withContext } from '@/jobs/cli/context';
import { printJson, printTable } from '@/jobs/cli/print';
import { UserError } from '@/lib/base/errors';
import { formatDay, formatMoney } from '@/lib/base/format';
import { CENT_PLACES } from '@/lib/cost/amounts';
import type { CostCoverage, Examined, ProductCoverage } from '@/lib/findings/analysis/examined';
import { NEEDS } from '@/lib/rules/engine/needs';

export function coverageCommand(program: Command): void {
  withAnalysisOptions(
    program.command('coverage').description('Show how much of the cost the waste rules were able to judge'),
  )
    .addHelpText('after', '\nExample:\n  brickwatch coverage --json')
    .action((options: AnalysisOptions) =>
      withContext(async (context) => {
        const { store } = context;
        const analysis = await chosenAnalysis(context, options);
        const { asOf } = analysis;
        const coverage =
          asOf && costCoverage(store, asOf, examinedIn(analysis), options.json ? undefined : CENT_PLACES);
        if (options.json)
          return printJson({ asOf, ...asJson(coverage || { ...NOTHING, currency: readCurrency(store) }) });
        if (!asOf || !coverage || coverage.rows.length === 0) return;
        printRows(coverage);
        const whole = `${formatMoney(coverage.cost, coverage.currency)} in the 30 days to ${formatDay(asOf)}`;
        console.log(
          `\n${examinedShare(coverage)} of ${whole} was examined. ${bestAddition(store, coverage) ?? ''}`.trimEnd(),
        );
      }),
    );
}

function examinedIn({ examined }: StoredAnalysis): Examined {
  if (examined) return examined;
  throw new UserError('The stored analysis is from an earlier release. Run "brickwatch analyze" first.');
}

const NOTHING = { cost: 0, examinedCost: 0, rows: [], gaps: [] };

function asJson({ currency, cost, examinedCost, rows, gaps }: Omit<CostCoverage, 'beyondData'>) {
  return {
    ...{ currency, cost, examinedCost },
    rows: rows.map((row) => ({
      ...{ key: row.key, cost: row.cost, examinedCost: row.examinedCost, needs: row.needs.map(needInWords) },
      ...{ endedCost: row.beyondData.ended, noRuleCost: row.beyondData['no-rule'] },
    })),
    gaps: gaps.map(({ need, ...gap }) => ({ needs: needInWords(need), tables: NEEDS[need].tables, ...gap })),
  };
}

function printRows({ rows, currency }: CostCoverage): void {
  printTable<ProductCoverage>(
    [
      { title: 'Product', cell: ({ key }) => key },
      { title: 'Cost', cell: ({ cost }) => formatMoney(cost, currency), alignRight: true },
      { title: 'Examined', cell: examinedShare, alignRight: true },
      { title: 'The rest', cell: (row) => whyUnexamined(row, currency) },
    ],
    rows,
  );
}
