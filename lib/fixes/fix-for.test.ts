import { parse as parseHcl } from '@cdktf/hcl2json';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { AWKWARD, shape, testTarget } from '@/e2e/fixtures/fixes';
import { testConfig } from '@/e2e/fixtures/workloads';
import { fixFor } from './fix-for';
import { quotedName } from './plan/names';
import { planFor } from './plan/plan-for';
import { targetOf } from './plan/target';

const TYPE = 'm5d.2xlarge';
const TO_RANGE = { kind: 'shape', from: shape(TYPE, TYPE, 8), to: shape(TYPE, TYPE, 2, 6) };
const TIMEOUT = { kind: 'auto-termination', minutes: 15 };
const CHANGES = [
  TIMEOUT,
  TO_RANGE,
  { kind: 'shape', from: shape(TYPE, TYPE, 0), to: shape(TYPE, 'm5.xlarge', 2) },
  { kind: 'shape', from: shape(TYPE, TYPE, 2), to: shape(AWKWARD, AWKWARD, 0) },
  { kind: 'spot', cloud: 'GCP', availability: 'PREEMPTIBLE_WITH_FALLBACK_GCP', firstOnDemand: 1, decommission: true },
  { kind: 'spark-conf', set: {}, remove: [AWKWARD], pipelineLabel: null },
  { kind: 'tags', tags: { [AWKWARD]: null, no: AWKWARD } },
  { kind: 'photon', enabled: true },
  { kind: 'runtime', from: AWKWARD, to: AWKWARD },
  { kind: 'pool', nodeType: TYPE, idleInstances: 1 },
  { kind: 'schedule', from: AWKWARD, to: '0 0 2 ? * 2#1', timeZone: null },
  { kind: 'job-cluster', fromClusterId: AWKWARD, taskKeys: [AWKWARD], shape: null, runtime: null, photon: false },
  { kind: 'policy' },
];

const terraformOf = async ({ terraform }) => (await parseHcl('fix.tf', terraform)).resource;

describe('Terraform and bundle fragments', () => {
  it("nest a job cluster under each tool's own names, and name what to remove", async () => {
    const fix = fixFor(TO_RANGE, testTarget('job'));
    const autoscale = { min_workers: 2, max_workers: 6 };
    expect(await terraformOf(fix)).toEqual({
      databricks_job: {
        nightly: [{ job_cluster: [{ job_cluster_key: 'main', new_cluster: [{ autoscale: [autoscale] }] }] }],
      },
    });
    expect(parseYaml(fix.bundle)).toEqual({
      resources: { jobs: { nightly: { job_clusters: [{ job_cluster_key: 'main', new_cluster: { autoscale } }] } } },
    });
    for (const code of [fix.terraform, fix.bundle]) expect(code).toContain('# Remove, if set: num_workers');
  });

  it("give a pipeline's zero workers the profile without which Terraform drops them", async () => {
    const toWorkers = (count) =>
      fixFor({ kind: 'shape', from: shape(TYPE, TYPE, 4), to: shape(TYPE, TYPE, count) }, testTarget('pipeline'));
    const clusterOf = async (fix) => (await terraformOf(fix)).databricks_pipeline.nightly[0].cluster;
    expect(await clusterOf(toWorkers(0))).toEqual([
      { label: 'default', num_workers: 0, spark_conf: { 'spark.databricks.cluster.profile': 'singleNode' } },
    ]);
    expect(await clusterOf(toWorkers(2))).toEqual([{ label: 'default', num_workers: 2 }]);
    expect(toWorkers(0).cli).not.toContain('singleNode');
  });

  it("write a warehouse's tags as blocks and a cluster's as a map", async () => {
    const tagged = (kind) => terraformOf(fixFor({ kind: 'tags', tags: { team: 'a' } }, testTarget(kind)));
    expect(await tagged('cluster')).toEqual({ databricks_cluster: { nightly: [{ custom_tags: { team: 'a' } }] } });
    expect(await tagged('warehouse')).toEqual({
      databricks_sql_endpoint: { nightly: [{ tags: [{ custom_tags: [{ key: 'team', value: 'a' }] }] }] },
    });
  });

  it.each(['cluster', 'job', 'pipeline'])('parse for every change to a %s with an awkward name', async (kind) => {
    const target = testTarget(kind, { ref: { kind, id: '7', workspaceId: '1', name: `9 ${AWKWARD}` } });
    for (const fix of CHANGES.flatMap((change) => fixFor(change, target) ?? [])) {
      expect(Object.keys(await parseHcl('fix.tf', fix.terraform))).toEqual(['resource']);
      expect(Object.keys(parseYaml(fix.bundle))).toEqual(['resources']);
    }
  });

  it('keep any tag as text', async () => {
    const text = fc.string({
      unit: fc.constantFrom(...AWKWARD, '${', '%{', '\r', '\b', '\u2028', '\u0085', 'no', '😀'),
    });
    // Both parsers leave a literal `${` doubled, as their tools want it written.
    const undoubled = (its) => its.replaceAll('$${', () => '${');
    await fc.assert(
      fc.asyncProperty(text, text, async (key, value) => {
        const fix = fixFor({ kind: 'tags', tags: { [key]: value } }, testTarget('cluster'));
        const inBundle = parseYaml(fix.bundle, { version: '1.1' }).resources.clusters.nightly.custom_tags;
        expect(Object.entries(inBundle).flat().map(undoubled)).toEqual([key, value]);
        const inTerraform = (await terraformOf(fix)).databricks_cluster.nightly[0].custom_tags;
        const plain = (its) => its.replace(/[$%]+\{/g, '{');
        expect(Object.entries(inTerraform).flat().map(plain)).toEqual([key, value].map(plain));
        expect(fix.terraform).not.toMatch(/(?<!\$)\$\{|(?<!%)%\{/);
        expect(JSON.parse(quotedName(value))).toBe(value);
      }),
      { numRuns: 40 },
    );
  });
});

describe('the link', () => {
  const linkFor = (workspaceUrl) => fixFor(TIMEOUT, testTarget('cluster', { workspaceUrl })).link;

  it.each(['https://acme.example.com', 'https://acme.example.com/?o=9#x', 'acme.example.com'])(
    'is made from %s',
    (url) => {
      expect(linkFor(url)).toBe('https://acme.example.com/compute/clusters/0301-abc?o=123');
    },
  );

  it.each([null, 'http://acme.example.com', 'javascript:alert(1)', 'https://a:b@acme.example.com', 'not a url'])(
    'is left out for %s',
    (url) => expect(linkFor(url)).toBeNull(),
  );
});

it('says what each change restarts', () => {
  const restarts = (kind) => fixFor(TO_RANGE, testTarget(kind)).restarts;
  expect(restarts('cluster')).toMatch(/^Restarts the cluster if it is running/);
  expect(restarts('job')).toMatch(/^Restarts nothing/);
  expect(restarts('pipeline')).toMatch(/^Restarts a continuous pipeline/);
});

it('keeps the values that were seen with the edits, where they are known', () => {
  const seen = (change, config) =>
    planFor(change, testTarget('cluster', { config })).edits.flatMap((edit) =>
      'seen' in edit ? [[edit.op, ...edit.path, edit.seen]] : [],
    );
  expect(seen(TO_RANGE, testConfig())).toEqual([['remove', 'num_workers', 8]]);
  expect(seen(TIMEOUT, testConfig({ autoTerminationMinutes: 120 }))).toEqual([['set', 'autotermination_minutes', 120]]);
  expect(seen(TO_RANGE, null)).toEqual([]);
});

it('writes a name in a step as Databricks shows it, on one line', () => {
  const target = testTarget('warehouse');
  const named = { ...target, ref: { ...target.ref, name: 'Big "BI" a\\b\n' } };
  const [open] = fixFor({ kind: 'warehouse-auto-stop', minutes: 10 }, named).steps;
  expect(open).toBe('In SQL Warehouses, open "Big "BI" a\\b\\u000a" and choose Edit.');
});

it('gives steps alone to tag what has no place', () => {
  const fix = fixFor({ kind: 'tags', tags: { team: null } }, testTarget('cluster', { place: null }));
  expect(fix).toMatchObject({ link: null, cli: null, terraform: null, bundle: null });
  expect(fix.steps.join('\n')).toMatch(/"nightly"[^]*add "team"[^]*usage policy/);
});

it('offers no fix that its target cannot take', () => {
  expect(fixFor(TIMEOUT, testTarget('job'))).toBeNull();
  expect(fixFor({ ...TO_RANGE, to: TO_RANGE.from }, testTarget('cluster'))).toBeNull();
});

it("keeps a statement's purpose inside its comment", () => {
  const statements = [{ purpose: 'Compact\nDROP TABLE t\\', sql: 'OPTIMIZE `a``b`' }];
  expect(fixFor({ kind: 'sql', statements }, testTarget('table')).sql).toBe(
    '-- Compact DROP TABLE t \nOPTIMIZE `a``b`;',
  );
});

it('leaves the statement after a dry run commented out', () => {
  const statements = ['VACUUM `a\nb` DRY RUN', 'VACUUM `a\nb`'].map((sql) => ({ purpose: 'Why', sql }));
  const { sql } = fixFor({ kind: 'sql', statements }, testTarget('table'));
  expect(sql.split('\n').filter((line) => line && !line.startsWith('--'))).toEqual(['VACUUM `a', 'b` DRY RUN;']);
});

it('aims at the job, not at the all-purpose cluster that it runs on', () => {
  const cluster = { resourceKey: 'cluster.1.c1', submitted: false, config: { workerPoolId: 'p' }, cloud: 'AWS' };
  const job = (resourceKey) => targetOf({ resourceKey, ref: { kind: 'job', name: 'nightly' } }, cluster, null);
  expect(job('job.1.7')).toMatchObject({ ref: { kind: 'job' }, config: null, submitted: false });
  expect(job('job.1.runs0123456789ab').submitted).toBe(true);
});
