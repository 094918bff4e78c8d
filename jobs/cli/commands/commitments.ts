import type { Command } from 'commander';
import { readCommitments } from '@/db/reports/commitments';
import { COMMITMENT_STATES } from '@/lib/cost/commitments/commitment-status';
import { outlookInWords, termsInWords } from '@/lib/cost/commitments/commitment-words';
import { formatDay, formatMoney } from '@/lib/base/format';
import { withContext } from '../context';
import { lastCountedDay } from '../last-counted-day';
import { printJson } from '../print';
import { printable } from '../terminal-reporter';

export function commitmentsCommand(program: Command): void {
  program
    .command('commitments')
    .description('Show what is left of each commitment, and how it will end')
    .option('--json', 'print only JSON')
    .addHelpText('after', '\nExample:\n  brickwatch commitments --json')
    .action(({ json }: { json?: boolean }) =>
      withContext((context) => {
        const asOf = lastCountedDay(context);
        const commitments = asOf ? readCommitments(context.store, asOf) : [];
        if (asOf && commitments.length === 0)
          context.report.notice('No commitment is set. Add one on the Commitments page.');
        if (json) return printJson({ asOf, commitments });
        if (!asOf) return;
        const paragraphs = commitments.map((commitment) => {
          const { name, state, left, currency, caveats } = commitment;
          const balance =
            left === null ? [] : [`${formatMoney(left, currency)} is left, with usage up to ${formatDay(asOf)}.`];
          const lines = [termsInWords(commitment), ...balance, ...outlookInWords(commitment), ...caveats];
          return [`${name}: ${COMMITMENT_STATES[state].toLowerCase()}`, ...lines].map(printable).join('\n  ');
        });
        if (paragraphs.length > 0) console.log(paragraphs.join('\n\n'));
      }),
    );
}
