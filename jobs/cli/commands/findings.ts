import type { Command } from 'commander';
import { readCurrency } from '@/db/cost/usage-span';
import { readNetSavings } from '@/db/findings/net-savings';
import { findingsJson } from '@/db/reports/json';
import { sum } from '@/lib/base/collections';
import { formatCount, formatDay, formatMoney } from '@/lib/base/format';
import { sumInCents } from '@/lib/base/money';
import type { Finding } from '@/lib/model/finding';
import { workloadLabel } from '@/lib/model/subject';
import { chosenAnalysis, statusOption, withAnalysisOptions, type AnalysisOptions } from '../analysis-options';
import { withContext } from '../context';
import { printJson, printTable } from '../print';

export function findingsCommand(program: Command): void {
  withAnalysisOptions(program.command('findings').description('List the open findings, by money'))
    .addOption(statusOption())
    .addHelpText('after', '\nExample:\n  brickwatch findings --as-of 2026-03-15 --json')
    .action((options: AnalysisOptions) =>
      withContext(async (context) => {
        const analysis = await chosenAnalysis(context, options);
        if (options.json) return printJson(findingsJson(context.store, analysis));
        const { asOf, findings } = analysis;
        const currency = readCurrency(context.store);
        if (findings.length > 0) printFindings(findings, currency);
        if (asOf === null) return;
        if (options.status && options.status !== 'open' && options.status !== 'acknowledged') {
          return console.log(
            `${findings.length ? '\n' : ''}${formatCount(findings.length, `${options.status} finding`)}.`,
          );
        }
        const total = formatMoney(
          sum(findings, (finding) => finding.monthlySaving),
          currency,
        );
        const net = readNetSavings(context.store);
        const after = net.discounted ? ` (${formatMoney(sumInCents(findings, net.of), currency)} after discounts)` : '';
        const gist = findings.length
          ? `\n${total} a month in all${after}, DBUs and VMs, without overlap`
          : 'No findings';
        console.log(`${gist}, as of ${formatDay(asOf)}.`);
        const [first] = findings;
        if (!first) return;
        if (findings.some(({ lever, monthlySaving }) => lever && monthlySaving === 0)) {
          console.log('Where a saving is 0, it is counted under another finding or is too small to show.');
        }
        if (!options.asOf) console.log(`To see how to fix the first: brickwatch fix ${first.key}`);
      }),
    );
}

function printFindings(findings: Finding[], currency: string): void {
  printTable<Finding>(
    [
      {
        title: 'A month',
        cell: ({ lever, monthlySaving }) => (lever ? formatMoney(monthlySaving, currency) : '-'),
        alignRight: true,
      },
      { title: 'Confidence', cell: ({ confidence }) => confidence },
      { title: 'Rule', cell: ({ rule }) => rule },
      { title: 'Workload', cell: ({ subject }) => workloadLabel(subject.ref) },
      { title: 'Owner', cell: ({ subject }) => subject.owner ?? '' },
      { title: 'Finding', cell: ({ title, minor }) => (minor ? `${title} (minor)` : title) },
    ],
    findings,
  );
}
