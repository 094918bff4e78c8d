import type { Command } from 'commander';
import { readNodeCatalog } from '@/db/cost/price-list';
import { inCents } from '@/lib/base/apportion';
import { messageOf } from '@/lib/base/errors';
import { formatMoney } from '@/lib/base/format';
import { fromFloat, toAmount } from '@/lib/base/money';
import { describeShape } from '@/lib/model/shape';
import { planCluster, type ClusterPlan } from '@/lib/sizing/planner/plan';
import { parsePlanRequest, WORK_KINDS, type PlanRequest } from '@/lib/sizing/planner/plan-request';
import { withContext } from '../context';
import { printJson } from '../print';

const EXAMPLES = `
Examples:
  brickwatch plan --cloud aws --kind etl --data-gb 500 --deadline-minutes 60
  brickwatch plan --cloud azure --kind etl --servers 4 --server-cores 16 --server-memory-gb 64`;

export function planCommand(program: Command): void {
  program
    .command('plan')
    .description('Plan a starting cluster for work that has no history')
    .requiredOption('--cloud <cloud>', 'aws, azure or gcp')
    .requiredOption('--kind <kind>', `${WORK_KINDS.join(', ')}; micro-batches are streaming`)
    .option('--data-gb <gb>', "read in a run, in a stream's busiest hour, or worked on in analysis and ML")
    .option('--servers <count>', 'in place of --data-gb: the servers of a tool that is being migrated')
    .option('--server-cores <cores>', 'of each server')
    .option('--server-memory-gb <gb>', 'of each server')
    .option('--server-cpu-percent <percent>', 'their CPU use when busy (default: 70)')
    .option('--deadline-minutes <minutes>', 'for a run of ETL or ML (default: 60)')
    .option('--runs-a-day <count>', 'of ETL or ML (default: 1)')
    .option('--hours-a-day <hours>', 'of analysis, on working days (default: 8)')
    .option('--simple', 'the work has no joins, windows or aggregation')
    .option('--photon', 'run on Photon')
    .option('--dbu-price <usd>', 'in place of the Premium list price')
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES)
    .action((options: Record<string, unknown>, command: Command) => {
      const request = requestOf(options, command);
      return withContext(({ store }) => {
        const plan = planCluster(request, readNodeCatalog(store));
        if (options.json) printJson(jsonOf(plan));
        else printPlan(plan);
      });
    });
}

function requestOf(options: Record<string, unknown>, command: Command): PlanRequest {
  try {
    return parsePlanRequest(options);
  } catch (error) {
    return command.error(messageOf(error), { exitCode: 2 });
  }
}

function jsonOf({ monthlyCost, hoursAMonth, ...plan }: ClusterPlan): object {
  const [dbu, vm] = [fromFloat(monthlyCost.dbu), fromFloat(monthlyCost.vm)];
  const cost = { dbu: toAmount(dbu), vm: toAmount(vm), total: toAmount(dbu + vm) };
  return { currency: 'USD', monthlyCost: cost, hoursAMonth: toAmount(fromFloat(hoursAMonth)), ...plan };
}

function printPlan({ shape, monthlyCost, settings, tuningNotes, assumptions, warnings }: ClusterPlan): void {
  const [dbu = 0, vm = 0] = inCents([monthlyCost.dbu, monthlyCost.vm]);
  console.log(`Start with ${describeShape(shape)}.`);
  console.log(`About ${formatMoney(dbu + vm)} a month: ${formatMoney(dbu)} of DBUs and ${formatMoney(vm)} of VMs.`);
  for (const warning of warnings) console.log(`Warning: ${warning}`);
  const lists = {
    Settings: settings.map(({ name, value }) => `${name}: ${value}`),
    Tuning: tuningNotes,
    Assumptions: assumptions,
  };
  for (const [title, lines] of Object.entries(lists)) console.log(`\n${title}\n  ${lines.join('\n  ')}`);
}
