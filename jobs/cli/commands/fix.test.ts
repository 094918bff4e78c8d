import { Command } from 'commander';
import { afterEach, expect, test, vi } from 'vitest';
import { folderOf } from '@/db/store';
import { testContext } from '@/e2e/fixtures/store';
import { loadRows } from '@/jobs/import/load-rows';
import { demoEstate } from '@/lib/demo/estate';
import { actionsCommand } from './actions';
import { findingsCommand } from './findings';
import { fixCommand } from './fix';
import { policyCommand } from './policy';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

async function run({ store }, ...args) {
  vi.stubEnv('BRICKWATCH_DATA_DIR', folderOf(store));
  const out = vi.spyOn(console, 'log').mockClear().mockReturnValue();
  const program = new Command().exitOverride();
  [actionsCommand, findingsCommand, fixCommand, policyCommand].forEach((add) => add(program));
  await program.parseAsync(args, { from: 'user' });
  return out.mock.calls.join('\n');
}

test('a finding has its fix in the list and alone, and the policy refuses its cluster', async () => {
  const context = testContext();
  const estate = demoEstate({ now: context.clock(), days: 4, metricDays: 3, scenarios: ['campaign-analysis'] });
  await loadRows(context, 'demo', estate.tables);

  const { findings } = JSON.parse(await run(context, 'findings', '--json'));
  const { key, workload, change, fix } = findings.find(({ rule }) => rule === 'idle-gap');
  expect(fix.link).toMatch(new RegExp(`^https://.+/compute/clusters/${workload.id}\\?o=${workload.workspaceId}$`));
  expect(fix.cli).toContain(`"autotermination_minutes": ${change.minutes}`);
  expect(await run(context, 'fix', key, '--only', 'cli')).toBe(fix.cli);
  expect(JSON.parse(await run(context, 'fix', key, '--json')).fix).toEqual(fix);
  expect(await run(context, 'fix', key)).toContain(fix.restarts);
  await expect(run(context, 'fix', key, '--only', 'sql')).rejects.toThrow('no sql snippet');

  const { policies } = JSON.parse(await run(context, 'policy', '--json'));
  expect(policies[0].refused).toMatchObject([{ workload }]);
});

test('an empty store has no policy and no finding to fix', async () => {
  const context = testContext();
  expect(JSON.parse(await run(context, 'policy', '--json'))).toEqual({ asOf: null, policies: [] });
  await expect(run(context, 'fix', 'unknown')).rejects.toThrow('No finding has the key "unknown"');
});

test('an action has one fix for its findings, which leads with the gentle step', { timeout: 60_000 }, async () => {
  const context = testContext();
  const estate = demoEstate({ now: context.clock(), days: 9, metricDays: 8, scenarios: ['adhoc-analytics'] });
  await loadRows(context, 'demo', estate.tables);

  const { actions } = JSON.parse(await run(context, 'actions', '--json'));
  const [{ key, fix }] = actions;
  expect(await run(context, 'actions')).toMatch(/^adhoc-analytics: saves [^]*- Set auto-termination to 30 minutes/);
  expect(fix.terraform).toMatch(/ node_type_id[^]*autotermination_minutes = 30/);
  expect(fix.firstStep.terraform).not.toContain(' node_type_id');
  expect(await run(context, 'fix', key, '--only', 'terraform', '--first-step')).toBe(fix.firstStep.terraform);
  for (const its of [key, `low-cpu.${key}`]) {
    expect(await run(context, 'fix', its)).toMatch(
      /gentle step[^]*driver_node_type_id[^]*whole change[^]* node_type_id/,
    );
  }
});
