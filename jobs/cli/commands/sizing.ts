import type { Command } from 'commander';
import { sizingJson, type SizingLine, type WarehouseLine } from '@/db/reports/json';
import { formatDay, formatMoney } from '@/lib/base/format';
import { describeShape, type Shape } from '@/lib/model/shape';
import { workloadLabel } from '@/lib/model/subject';
import { describeWarehouse, type WarehouseShape } from '@/lib/sizing/warehouse/warehouse-sizing';
import { chosenAnalysis, withAnalysisOptions, type AnalysisOptions } from '../analysis-options';
import { withContext } from '../context';
import { printJson, printTable } from '../print';

export function sizingCommand(program: Command): void {
  withAnalysisOptions(
    program.command('sizing').description('Give a sizing verdict for each classic workload and SQL warehouse'),
  )
    .addHelpText('after', '\nExample:\n  brickwatch sizing --json')
    .action((options: AnalysisOptions) =>
      withContext(async (context) => {
        const answer = sizingJson(context.store, await chosenAnalysis(context, options));
        if (options.json) return printJson(answer);
        const { asOf, currency, workloads, warehouses } = answer;
        const lines = [...workloads, ...warehouses].sort((a, b) => b.monthlySaving - a.monthlySaving);
        if (lines.length > 0) printLines(lines, currency);
        if (asOf === null) return;
        const gist = lines.length ? '\nEach saving is as if resizing were the only fix' : 'No classic workloads';
        console.log(`${gist}, as of ${formatDay(asOf)}.`);
      }),
    );
}

function describe(shape: Shape | WarehouseShape): string {
  return 'size' in shape ? describeWarehouse(shape) : describeShape(shape);
}

function printLines(lines: (SizingLine | WarehouseLine)[], currency: string): void {
  const net = {
    title: 'Net',
    cell: ({ proposed, netMonthlySaving = 0 }: SizingLine | WarehouseLine) =>
      proposed ? formatMoney(netMonthlySaving, currency) : '-',
    alignRight: true,
  };
  printTable<SizingLine | WarehouseLine>(
    [
      {
        title: 'A month',
        cell: ({ proposed, monthlySaving }) => (proposed ? formatMoney(monthlySaving, currency) : '-'),
        alignRight: true,
      },
      ...(lines.some(({ netMonthlySaving }) => netMonthlySaving !== undefined) ? [net] : []),
      { title: 'VM prices', cell: ({ vmPrices }) => vmPrices?.replace('-', ' ') ?? '-' },
      { title: 'Verdict', cell: ({ verdict }) => verdict },
      { title: 'Workload', cell: ({ workload }) => workloadLabel(workload) },
      { title: 'Current', cell: ({ current }) => (current ? describe(current) : 'unknown') },
      { title: 'Proposed, or why not', cell: ({ proposed, reason }) => (proposed ? describe(proposed) : reason) },
    ],
    lines,
  );
}
