import type { Command } from 'commander';
import { readCurrency } from '@/db/cost/usage-span';
import { readNetSavings } from '@/db/findings/net-savings';
import { actionPlanner, type PlannedAction } from '@/db/fixes/read-actions';
import { actionsJson } from '@/db/reports/actions-json';
import { formatCount, formatDay, formatMoney } from '@/lib/base/format';
import { sumInCents } from '@/lib/base/money';
import { actionsOf } from '@/lib/findings/actions';
import { changeInWords } from '@/lib/fixes/plan/settle-changes';
import type { Finding } from '@/lib/model/finding';
import { ownerLabel, workloadLabel } from '@/lib/model/subject';
import { chosenAnalysis, statusOption, withAnalysisOptions, type AnalysisOptions } from '../analysis-options';
import { withContext } from '../context';
import { printJson } from '../print';
import { printable } from '../terminal-reporter';

export function actionsCommand(program: Command): void {
  withAnalysisOptions(program.command('actions').description('List what to change, one action a workload, by money'))
    .addOption(statusOption())
    .addHelpText('after', '\nExample:\n  brickwatch actions --json')
    .action((options: AnalysisOptions) =>
      withContext(async (context) => {
        const { store } = context;
        const analysis = await chosenAnalysis(context, options);
        if (options.json) return printJson(actionsJson(store, analysis));
        const { asOf, findings, workloads } = analysis;
        if (asOf === null) return;
        const actions = actionsOf(findings).map(actionPlanner(store, workloads));
        const [currency, net] = [readCurrency(store), readNetSavings(store)];
        const worth = (some: Finding[]): string => {
          const list = sumInCents(some, ({ monthlySaving }) => monthlySaving);
          const after = net.discounted ? ` (${formatMoney(sumInCents(some, net.of), currency)} after discounts)` : '';
          return `${formatMoney(list, currency)} a month${after}`;
        };
        for (const action of actions) console.log(`${linesOf(action, worth).map(printable).join('\n')}\n`);
        const [first] = actions;
        if (!first) return console.log(`No actions, as of ${formatDay(asOf)}.`);
        if (options.status && options.status !== 'open' && options.status !== 'acknowledged') {
          return console.log(`${formatCount(actions.length, `${options.status} action`)}.`);
        }
        console.log(
          `${formatCount(actions.length, 'action')}, worth ${worth(findings)} in DBUs and VMs, as of ${formatDay(asOf)}.`,
        );
        if (!options.asOf) console.log(`To see how to make the first: brickwatch fix ${first.key}`);
      }),
    );
}

function linesOf(action: PlannedAction<Finding>, worth: (some: Finding[]) => string): string[] {
  const { key, subject, findings, changes, monthlySaving, confidence, minor } = action;
  const saving = monthlySaving > 0 ? `: saves ${worth(findings)}, ${confidence}` : '';
  return [
    `${workloadLabel(subject.ref)}${saving}${minor ? ' (minor)' : ''}`,
    `  ${key} · ${ownerLabel(subject.owner)} · ${formatCount(findings.length, 'finding')}`,
    ...changes.map((change) => `  - ${changeInWords(change)}`),
  ];
}
