import { InvalidArgumentError, type Command } from 'commander';
import { catchUpRollups } from '@/db/cost/refresh-rollups';
import type { Day } from '@/lib/base/time';
import type { CostFilter } from '@/lib/cost/cost-query';
import { isDimension, isStep, NAMED_DIMENSIONS, type Dimension } from '@/lib/cost/dimensions';
import type { JobContext } from '../run-job';
import { dayArgument } from './context';
import { noticeIfStale } from './notices';
import { printable } from './terminal-reporter';
import { readUnreadNotice } from '@/db/ingest/unread-history';

export interface CostOptions {
  from?: Day;
  to?: Day;
  by: Dimension;
  thenBy?: Dimension;
  filter?: CostFilter[];
  withCloud?: boolean;
}

const KEYS = `${NAMED_DIMENSIONS.join(', ')} or tag:NAME`;

/** The options that say which usage to report, and how to group it. */
export function withCostOptions(command: Command): Command {
  let groupings = 0;
  return command
    .option('--from <day>', 'the first day, YYYY-MM-DD in UTC (default: the first stored)', dayArgument)
    .option('--to <day>', 'the last day, included (default: the last stored)', dayArgument)
    .option('--by <key>', `group by ${KEYS}`, dimensionArgument, 'day')
    .on('option:by', () => (groupings += 1))
    .option('--then-by <key>', 'divide each row by another of those keys', dimensionArgument)
    .option('--filter <key=value>', 'only usage with this value, or with none if it is empty; repeatable', addFilter)
    .option('--with-cloud', "add the cloud's charge for VMs, disks and network: billed, or else estimated")
    .hook('preAction', () => {
      const { from, to, by, thenBy } = command.opts<CostOptions>();
      if (from && to && from > to) command.error(`error: --from ${from} is after --to ${to}. Swap them.`);
      if (thenBy === by) command.error(`error: --by and --then-by are both ${by}. Choose another key for one.`);
      if (groupings > 1)
        console.error(`Only the last --by counts: ${printable(by)}. For two groupings, use --by and --then-by.`);
    });
}

export function bringCostUpToDate(context: JobContext): void {
  const { store, report } = context;
  noticeIfStale(context);
  const unread = readUnreadNotice(store);
  if (unread) report.notice(unread);
  if (!catchUpRollups(store)) report.notice('A job is loading data. Its rows are not all in these figures yet.');
}

function dimensionArgument(text: string): Dimension {
  if (!isDimension(text)) throw new InvalidArgumentError(`Choose ${KEYS}.`);
  return text;
}

/** Values of one key are alternatives; different keys must all hold. */
export function addFilter(text: string, earlier: CostFilter[] = []): CostFilter[] {
  const [, by = '', value = ''] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  if (!isDimension(by) || isStep(by)) {
    throw new InvalidArgumentError(
      'Write a key of --by and a value, such as team=analytics. For days use --from and --to.',
    );
  }
  const keys = [...(earlier.find((filter) => filter.by === by)?.keys ?? []), value || null];
  return [...earlier.filter((filter) => filter.by !== by), { by, keys }];
}
