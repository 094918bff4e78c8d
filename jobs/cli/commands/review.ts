import { Option, type Command } from 'commander';
import { issueReview, readReview, readReviewAnswer, saveTotalSent } from '@/db/reports/review/read-review';
import { countedAs } from '@/db/scope';
import type { Day } from '@/lib/base/time';
import { dayArgument, withContext } from '../context';
import { bringCostUpToDate } from '../cost-options';
import { noticeIfNoUsage } from '../notices';
import { printJson } from '../print';
import { printReview } from '../print-review';

interface Options {
  week?: Day;
  issue?: boolean;
  send?: boolean;
  scheduled?: boolean;
  withCloud?: boolean;
  net?: boolean;
  json?: boolean;
}

export function reviewCommand(program: Command): void {
  program
    .command('review')
    .description('Show the weekly review')
    .option('--week <day>', 'any day of the week (default: the last complete week)', dayArgument)
    .option('--with-cloud', "add the cloud's charge: billed, or else estimated")
    .option('--net', 'after contract discounts')
    .option('--issue', 'freeze it, so that later corrections are marked and not merged in')
    .option('--send', 'issue it, and send it to those of its recipients who have not had it')
    .addOption(
      new Option(
        '--scheduled',
        'as the scheduler does: issue each week that is complete, and send the latest',
      ).conflicts(['week', 'issue', 'send', 'withCloud', 'net', 'json']),
    )
    .option('--json', 'print only JSON')
    .addHelpText('after', '\nExample:\n  brickwatch review --week 2026-03-11')
    .action(({ week, issue, send, scheduled, withCloud = false, net = false, json }: Options) =>
      withContext(async (context) => {
        bringCostUpToDate(context);
        if (scheduled) return (await import('../../review')).issueDueReviews(context, process.env);
        const [store, now] = [countedAs(context.store, { cloud: withCloud, net }), context.clock()];
        const review = (issue || send ? issueReview : readReview)(store, now, week);
        noticeIfNoUsage(context, review);
        if (json) printJson(readReviewAnswer(store, now, review.from));
        else printReview(review);
        if (!send) return;
        if (withCloud || net) saveTotalSent(store, review.from, review.total);
        const { sendAlerts } = await import('../../alerts');
        const outcomes = await sendAlerts(context, { env: process.env, reviewWeek: review.from });
        const sentTo = outcomes.flatMap(({ to, status }) => (status === 'sent' ? to : []));
        context.report.notice(
          sentTo.length > 0 ? `Sent to ${sentTo.join(', ')}.` : 'There was nobody left to send it to.',
        );
      }),
    );
}
