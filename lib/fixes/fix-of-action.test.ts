import { parse as parseHcl } from '@cdktf/hcl2json';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { HAS_SHELL_TOOLS, paste, shape, testTarget, UNNAMED } from '@/e2e/fixtures/fixes';
import { testConfig } from '@/e2e/fixtures/workloads';
import { setFields } from '@/lib/model/edit';
import { orchestratorOf } from '@/lib/workloads/job/orchestrator';
import { fixOfAction } from './fix-of-action';

const [OLD, NEW] = ['i3.2xlarge', 'm6gd.xlarge'];
const NOW = shape(OLD, OLD, 8);
const resize = (to) => ({ kind: 'shape', from: NOW, to });
const finding = (rule, change, lever = null) => ({
  ...{ key: rule, rule, change, lever, action: `Do ${rule}.`, risk: `Risk of ${rule}.`, checks: [] },
  subject: { key: 'it', ref: { kind: 'job' } },
});

const RANGE = finding('low-cpu', resize(shape(NEW, NEW, 2, 6)), 'resize');
const FAMILY = finding('instance-family', RANGE.change, 'resize');
const SINGLE = finding('single-node', resize(shape(NEW, NEW, 0)), 'resize');
const LARGER = finding('under-provisioned', resize(shape(OLD, OLD, 12)), 'resize');
const SPOT = finding(
  'no-spot',
  { kind: 'spot', cloud: 'AWS', availability: 'SPOT_WITH_FALLBACK', firstOnDemand: 1, decommission: false },
  'spot',
);
const POOL = finding('startup-overhead', { kind: 'pool', nodeType: NEW, idleInstances: 1 }, 'other');
const RUNTIME = finding('runtime-version', { kind: 'runtime', from: '15.4.x-scala2.12', to: '17.3.x-scala2.13' });
const PHOTON = finding('photon', { kind: 'photon', enabled: false });
const TIMEOUT = finding('failed-runs', { kind: 'job-timeout', seconds: 5400 }, 'other');
const POLICY = finding('no-policy', { kind: 'policy' });
const TAGS = finding('untagged', { kind: 'tags', tags: { team: 'data' } });
const conf = (set, remove = []) => ({ kind: 'spark-conf', set, remove, pipelineLabel: null });
const CONF = finding('spark-conf', conf({ 'spark.sql.shuffle.partitions': 'auto' }, ['spark.executor.cores']));
const SPILL = finding('spill', conf({ 'spark.sql.shuffle.partitions': '320' }));
const move = (from) => ({
  kind: 'job-cluster',
  fromClusterId: from,
  taskKeys: [],
  shape: shape(NEW, NEW, 2),
  runtime: '15.4.x-scala2.12',
  photon: false,
});
const MOVE = finding('job-on-all-purpose', move('c1'), 'job-compute');

const CLUSTER = { ...UNNAMED, node_type_id: OLD, driver_node_type_id: OLD, num_workers: 8 };
const JOB = {
  job_id: 7,
  settings: {
    job_clusters: [{ job_cluster_key: 'main', new_cluster: CLUSTER }],
    tasks: [{ task_key: 'a', existing_cluster_id: 'c1' }],
  },
};

const onJob = (findings, fields = {}) => fixOfAction(findings, testTarget('job', fields));
const outline = ({ changes }) => changes.map(({ findings, later }) => `${later ? 'later ' : ''}${findings.join('+')}`);
const clusterIn = ({ bundle }) => parseYaml(bundle).resources.jobs.nightly.job_clusters[0].new_cluster;

describe('the changes of an action', () => {
  it.each([
    ['one size for two findings', [RANGE, FAMILY, SPOT], ['low-cpu+instance-family', 'no-spot']],
    ['no spot on a single node', [SINGLE, SPOT], ['single-node+no-spot']],
    ['a pool that is the single node', [SINGLE, SPOT, POOL], ['startup-overhead+single-node+no-spot']],
    [
      'more capacity before less',
      [RANGE, POOL, LARGER],
      ['under-provisioned', 'later low-cpu', 'later startup-overhead'],
    ],
    [
      'a trial of Photon and a policy by themselves',
      [PHOTON, POLICY, RANGE],
      ['low-cpu', 'later photon', 'later no-policy'],
    ],
    ['a policy that is all there is', [POLICY], ['no-policy']],
    [
      'one move at a time',
      [MOVE, { ...MOVE, key: 'other', change: move('c2') }],
      ['job-on-all-purpose', 'later other'],
    ],
  ])('are settled: %s', (_, findings, expected) => expect(outline(onJob(findings))).toEqual(expected));

  it('leave spot for later where both it and the new size need another pool', () => {
    const config = testConfig({ workerPoolId: 'p1', driverPoolId: 'p1' });
    expect(outline(onJob([RANGE, SPOT], { config }))).toEqual(['low-cpu', 'later no-spot']);
  });

  it('take the measured number of partitions over the general one', () => {
    const { changes, fix } = onJob([CONF, SPILL]);
    expect(changes.map(({ text }) => text)).toEqual(['Remove spark.executor.cores.', 'Do spill.']);
    expect(clusterIn(fix)).toEqual({ spark_conf: { 'spark.sql.shuffle.partitions': '320' } });
  });

  it('give a warehouse one auto-stop', () => {
    const edits = setFields({ enable_serverless_compute: true, auto_stop_mins: 5 });
    const idle = finding('warehouse-idle', { kind: 'warehouse-auto-stop', minutes: 10 }, 'idle');
    const type = finding('warehouse-type', { kind: 'settings', steps: [], edits }, 'other');
    const action = fixOfAction([idle, type], testTarget('warehouse'));
    expect(outline(action)).toEqual(['warehouse-type+warehouse-idle']);
    expect(action.fix.terraform.match(/auto_stop_mins.*/g)).toEqual([expect.stringMatching(/= 5$/)]);
  });

  it('keep the replayed range of a pipeline, in enhanced mode', () => {
    const change = { kind: 'pipeline-autoscaling', label: 'default', minWorkers: 1, maxWorkers: 8 };
    const { fix } = fixOfAction([finding('pipeline-autoscaling', change), RANGE], testTarget('pipeline'));
    expect(parseYaml(fix.bundle).resources.pipelines.nightly.clusters).toEqual([
      {
        label: 'default',
        node_type_id: NEW,
        driver_node_type_id: NEW,
        autoscale: { min_workers: 2, max_workers: 6, mode: 'ENHANCED' },
      },
    ]);
  });

  it('change nothing else of what is deleted', () => {
    const place = {
      ...testTarget('cluster').place,
      actions: { delete: { method: 'delete', path: '/api/x', step: 'Delete it.', restarts: 'Gone.' } },
    };
    const action = fixOfAction(
      [TAGS, finding('idle-endpoint', { kind: 'action', action: 'delete' })],
      testTarget('cluster', { place }),
    );
    expect(outline(action)).toEqual(['idle-endpoint', 'later untagged']);
    expect(action.fix).toMatchObject({ cli: 'databricks api delete /api/x', terraform: null, restarts: 'Gone.' });
  });
});

describe('a combined fix', () => {
  it('says each step once, and holds a job and its cluster in one resource', async () => {
    const { fix } = onJob([RANGE, FAMILY, SPOT, TIMEOUT]);
    expect(new Set(fix.steps).size).toBe(fix.steps.length);
    expect(fix.steps.indexOf('Choose Confirm.')).toBeGreaterThan(fix.steps.findIndex((step) => step.includes('spot')));
    expect(fix.restarts).toContain('one already past it is stopped');
    const [job] = (await parseHcl('fix.tf', fix.terraform)).resource.databricks_job.nightly;
    expect(job).toMatchObject({ timeout_seconds: 5400, job_cluster: [{ new_cluster: [{ node_type_id: NEW }] }] });
  });

  it('has a gentle first step that changes nothing else of its speed', () => {
    const gentleStep = { change: resize(shape(OLD, OLD, 4)), towards: RANGE.change };
    const { fix } = onJob([RANGE, RUNTIME, TIMEOUT], { gentleStep });
    expect(clusterIn(fix.firstStep)).toEqual({ num_workers: 4 });
    expect(fix.firstStep.bundle).toContain('timeout_seconds: 5400');
    expect(clusterIn(fix)).toMatchObject({ spark_version: '17.3.x-scala2.13', autoscale: { max_workers: 6 } });
  });

  it.skipIf(!HAS_SHELL_TOOLS)('sends nothing while a later call has a blank (needs bash and jq)', () => {
    const { fix } = onJob([RANGE, finding('untagged', { kind: 'tags', tags: { team: null } })]);
    expect(paste(fix.cli, JOB, {}, JOB)).toMatchObject({ sent: [], stderr: expect.stringContaining('fill it in') });
  });

  it.skipIf(!HAS_SHELL_TOOLS)('resizes a job’s own cluster before it gives it a second (needs bash and jq)', () => {
    const { fix } = onJob([MOVE, RANGE], { jobCluster: null });
    const { sent, stderr } = paste(fix.cli, JOB, {}, { cluster_id: 'c1', ...CLUSTER }, JOB);
    expect(stderr).toBe('');
    expect(sent.map(({ body }) => body.new_settings.job_clusters.map((its) => its.job_cluster_key))).toEqual([
      ['main'],
      ['from_c1'],
    ]);
    expect(parseYaml(fix.bundle).resources.jobs.nightly.job_clusters).toHaveLength(2);
  });

  it.skipIf(!HAS_SHELL_TOOLS)('leaves a valid cluster, whatever is advised together (needs bash and jq)', () => {
    const all = [RANGE, FAMILY, SINGLE, LARGER, SPOT, POOL, RUNTIME, PHOTON, POLICY, CONF, SPILL];
    const together = fc.shuffledSubarray(all, { minLength: 2 });
    const property = fc.property(together, (findings) => {
      const { fix, changes } = onJob(findings, { config: testConfig() });
      expect(changes.flatMap((change) => change.findings).sort()).toEqual(findings.map(({ key }) => key).sort());
      const { sent, stderr } = paste(fix.cli, JOB, { instance_pool_id: 'new' });
      expect(stderr).toBe('');
      const cluster = sent.at(-1).body.new_settings.job_clusters[0].new_cluster;
      expect(cluster).toMatchObject({ init_scripts: UNNAMED.init_scripts, spark_conf: UNNAMED.spark_conf });
      expect('num_workers' in cluster).toBe(!('autoscale' in cluster));
      expect('node_type_id' in cluster).toBe(!('instance_pool_id' in cluster));
      expect(cluster.num_workers === 0).toBe(cluster.spark_conf['spark.master'] === 'local[*]');
      if (cluster.num_workers === 0) expect(cluster.aws_attributes.availability ?? '').not.toMatch(/SPOT/);
      if (findings.includes(LARGER)) expect(cluster.num_workers).toBe(12);
      expect(clusterIn(fix).num_workers ?? cluster.num_workers).toBe(cluster.num_workers);
    });
    fc.assert(property, { seed: 17, numRuns: 40 });
  });
});

describe('for submitted runs', () => {
  const steps = (orchestrator, ...findings) => onJob(findings, { submitted: true, orchestrator }).fix.steps.join('\n');

  it('the name or a tag tells what submits them', () => {
    const seen = [
      ['ADF_factory_sales_load', {}],
      ['load', { orchestrator: 'Airflow' }],
      ['load', { dag_id: 'nightly' }],
      ['load', { CreatedBy: 'DataFactory' }],
      ['adfs_sync', { team: 'airflow' }],
    ];
    expect(seen.map(([name, tags]) => orchestratorOf(name, tags))).toEqual([
      'data-factory',
      'airflow',
      'airflow',
      'data-factory',
      null,
    ]);
  });

  it('the steps name the fields of a linked service', () => {
    const text = steps('data-factory', RANGE, SPOT, TIMEOUT);
    expect(text).toContain('set newClusterNumOfWorker to "2:6"');
    expect(text).toContain(`set newClusterNodeType to "${NEW}"`);
    expect(text).toMatch(/compute policy that fixes aws_attributes.availability.*policyId/);
    expect(text).toContain('(policy.timeout) to 0.01:30:00');
    expect(steps('data-factory', MOVE)).toMatch(
      /remove existingClusterId[^]*newClusterVersion[^]*newClusterNumOfWorker to "2"/,
    );
    expect(text + steps('data-factory', MOVE)).not.toMatch(/num_workers|node_type_id|new_cluster/);
  });

  it('the steps name the arguments of an operator', () => {
    expect(steps('airflow', RANGE, TIMEOUT)).toMatch(
      /DatabricksSubmitRunOperator[^]*operator's new_cluster, set node_type_id[^]*operator's arguments, set timeout_seconds to 5400/,
    );
  });
});
