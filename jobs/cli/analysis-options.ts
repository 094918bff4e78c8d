import { Option, type Command } from 'commander';
import type { StoredAnalysis } from '@/db/findings/stored-analysis';
import { formatDay } from '@/lib/base/format';
import type { Day } from '@/lib/base/time';
import { STATUSES, type Status } from '@/lib/findings/life';
import type { JobContext } from '../run-job';
import { dayArgument } from './context';
import { bringCostUpToDate } from './cost-options';
import { whatIsStored } from './notices';

export interface AnalysisOptions {
  asOf?: Day;
  status?: Status;
  json?: boolean;
}

export function withAnalysisOptions(command: Command): Command {
  return command
    .option('--as-of <day>', 'the last day analysed (default: the latest complete day of usage)', dayArgument)
    .option('--json', 'print only JSON');
}

export function statusOption(): Option {
  return new Option('--status <status>', 'list these instead').choices(STATUSES).conflicts('asOf');
}

export async function chosenAnalysis(context: JobContext, { asOf, status }: AnalysisOptions): Promise<StoredAnalysis> {
  const { analysisAsOf, mendStoredAnalysis } = await import('../analyze');
  mendStoredAnalysis(context);
  bringCostUpToDate(context);
  const analysis = analysisAsOf(context, asOf, status);
  if (analysis.coveredDays === 0) {
    const when = analysis.asOf ? `for the 30 days to ${formatDay(analysis.asOf)}` : 'yet';
    context.report.notice(`No usage is stored ${when}. ${whatIsStored(context.store)}`);
  }
  return analysis;
}
