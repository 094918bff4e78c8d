import { describe, expect, it } from 'vitest';
import { AWKWARD } from '@/e2e/fixtures/fixes';
import { onlyChange, patched, resize, skippedFor, STOP_SOONER, wanted } from '@/e2e/fixtures/repository';
import { cluster, IDLE, stop, tags } from '@/e2e/fixtures/terraform-code';
import { scaleToZero } from '@/lib/rules/evidence/endpoint-remedies';

describe('the lines at fault', () => {
  it.each([
    ['as written', (text) => text],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['a byte order mark', (text) => `\uFEFF${text}`],
    ['tabs', (text) => text.replace(/^( {2})+/gm, (spaces) => '\t'.repeat(spaces.length / 2))],
    ['no final newline', (text) => text.trimEnd()],
  ])('turns a fixed size into a range, and keeps the rest: %s', (_, style) => {
    const head = `# Größe 😀 クラスタ
resource "databricks_cluster" "etl" {
  cluster_name = "nightly"
  description  = <<-EOT
    num_workers = 8
  EOT

`;
    const before = `${head}  node_type_id = "m5d.2xlarge" # memory
  num_workers  = 8             # for Black Friday
}
`;
    const after = `${head}  node_type_id        = "m5d.xlarge" # memory
  driver_node_type_id = "m5d.2xlarge"
  # for Black Friday

  autoscale {
    min_workers = 2
    max_workers = 6
  }
}
`;
    const change = resize([2, 6], { node: 'm5d.xlarge' });
    expect(patched({ 'main.tf': style(before) }, wanted('cluster', change))).toEqual({
      files: { 'main.tf': style(after) },
      skipped: [],
    });
  });

  it('lines up comments after a shorter value', () => {
    const files = {
      'a.tf': cluster('  autotermination_minutes = 120 # two hours\n  num_workers             = 8   # many'),
    };
    expect(patched(files, stop())).toEqual(
      onlyChange(
        files,
        'a.tf',
        '120 # two hours\n  num_workers             = 8   #',
        '30 # two hours\n  num_workers             = 8  #',
      ),
    );
  });

  it('leaves alone what was never lined up, and keeps quotes', () => {
    const files = { 'a.tf': cluster('  num_workers=8\n  autotermination_minutes   = "120"\n  a = 1') };
    expect(patched(files, stop())).toEqual(onlyChange(files, 'a.tf', '"120"', '"30"'));
  });

  it('removes a block, and keeps its comments', () => {
    const files = { 'a.tf': cluster('  autoscale {\n    min_workers = 2 # always\n    max_workers = 8\n  }') };
    expect(patched(files, wanted('cluster', resize([3], { from: [2, 8] }))).files['a.tf']).toBe(
      'resource "databricks_cluster" "etl" {\n  cluster_name = "nightly"\n  num_workers  = 3\n\n  # always\n}\n',
    );
  });

  it('opens a block on one line for a second argument', () => {
    const files = { 'a.tf': cluster('  aws_attributes { availability = "ON_DEMAND" }') };
    const spot = {
      kind: 'spot',
      cloud: 'AWS',
      availability: 'SPOT_WITH_FALLBACK',
      firstOnDemand: 1,
      decommission: false,
    };
    expect(patched(files, wanted('cluster', spot, { config: { availability: 'ON_DEMAND' } })).files['a.tf']).toBe(
      cluster('  aws_attributes {\n    availability    = "SPOT_WITH_FALLBACK"\n    first_on_demand = 1\n  }'),
    );
  });

  it.each([
    ['{ a = "1" }', '{ a = "1", team = "data" }'],
    ['{}', '{\n    "team" = "data"\n  }'],
    ['{\n    "a" : "1",\n  }', '{\n    "a" : "1",\n    "team" : "data",\n  }'],
    ['{\n    a = "1"\n  }', '{\n    a    = "1"\n    team = "data"\n  }'],
  ])('adds to the map %j in its own style', (before, after) => {
    const files = { 'a.tf': cluster(`  custom_tags = ${before}`) };
    expect(patched(files, wanted('cluster', tags({ team: 'data' })))).toEqual(onlyChange(files, 'a.tf', before, after));
  });

  it('writes a tag as text', async () => {
    const { parse } = await import('@cdktf/hcl2json');
    const { files } = patched({ 'a.tf': IDLE }, wanted('cluster', tags({ [AWKWARD]: AWKWARD })));
    const [written] = (await parse('a.tf', files['a.tf'])).resource.databricks_cluster.etl;
    // The JSON form escapes what would be a template in it.
    expect(Object.values(written.custom_tags).map((it) => it.replace(/\$\$\{/, '${').replace('%%{', '%{'))).toEqual([
      AWKWARD,
    ]);
  });

  it('makes two findings of one cluster one change', () => {
    const files = { 'a.tf': cluster('  autotermination_minutes = 120\n  num_workers             = 8') };
    expect(patched(files, wanted('cluster', [STOP_SOONER, resize([4])]))).toEqual(
      onlyChange(files, 'a.tf', '120\n  num_workers             = 8', '30\n  num_workers             = 4'),
    );
  });
});

describe('each kind', () => {
  const JOB = `resource "databricks_job" "nightly" {
  name = "nightly"

  job_cluster {
    job_cluster_key = "side"
    new_cluster {
      num_workers = 8 # side
    }
  }

  job_cluster {
    job_cluster_key = "main"
    new_cluster {
      node_type_id = data.databricks_node_type.smallest.id
      num_workers  = 8 # main
    }
  }

  task {
    task_key        = "load"
    job_cluster_key = "side"
  }

  task {
    task_key = "own"
    new_cluster {
      num_workers = 8 # own
    }
  }
}
`;

  it.each([
    [{ clusterKey: 'main' }, 'main'],
    [{ taskKey: 'load' }, 'side'],
    [{ taskKey: 'own' }, 'own'],
  ])("finds a job's cluster by %j", (jobCluster, mark) => {
    const files = { 'job.tf': JOB };
    expect(patched(files, wanted('job', resize([4]), { target: { jobCluster } }))).toEqual(
      onlyChange(files, 'job.tf', `8 # ${mark}`, `4 # ${mark}`),
    );
  });

  it('does not guess among the clusters of a job', () => {
    expect(patched({ 'job.tf': JOB }, wanted('job', resize([4]), { target: { jobCluster: null } }))).toEqual(
      skippedFor(/exactly one cluster/),
    );
  });

  it('makes no part of a resize whose node type is an expression', () => {
    expect(patched({ 'job.tf': JOB }, wanted('job', resize([4], { node: 'm5d.xlarge' })))).toEqual(
      skippedFor(/^job\.tf:14: the value is an expression, data\.databricks_node_type\.smallest\.id\.$/),
    );
  });

  const pipeline = (body) => ({ 'p.tf': `resource "databricks_pipeline" "p" {\n  name = "nightly"\n${body}}\n` });
  const ENHANCED = { kind: 'pipeline-autoscaling', label: 'default', minWorkers: 1, maxWorkers: 4, continuous: false };

  it("gives a pipeline's default cluster a block", () => {
    const block =
      '\n  cluster {\n    label = "default"\n\n    autoscale {\n      mode        = "ENHANCED"\n      min_workers = 1\n      max_workers = 4\n    }\n  }\n';
    expect(patched(pipeline(''), wanted('pipeline', ENHANCED)).files).toEqual(pipeline(block));
  });

  it('sets the range of a resize only together with the rest of it', () => {
    const sized = (node, max, mode = '') =>
      pipeline(
        `  cluster {\n    node_type_id = ${node}\n    driver_node_type_id = "m5d.2xlarge"\n    autoscale {\n      min_workers = 1\n      max_workers = ${max}\n${mode}    }\n  }\n`,
      );
    const both = wanted('pipeline', [
      { ...ENHANCED, maxWorkers: 8 },
      resize([1, 4], { from: [1, 8], node: 'm5d.xlarge' }),
    ]);
    expect(patched(sized('"m5d.2xlarge"', 8), both).files).toEqual(
      sized('"m5d.xlarge"', 4, '      mode        = "ENHANCED"\n'),
    );
    expect(patched(sized('data.a.b.id', 8), both)).toEqual({
      files: {},
      skipped: [expect.stringContaining('expression'), expect.stringContaining('the resize, which was not made')],
    });
  });

  it('does not give a pipeline zero workers, which the provider would leave out', () => {
    expect(patched(pipeline('  cluster {\n    num_workers = 8\n  }\n'), wanted('pipeline', resize([0])))).toEqual(
      skippedFor(/would then autoscale/),
    );
  });

  const warehouse = (minutes) => ({
    'w.tf': `resource "databricks_sql_endpoint" "w" {\n  name           = "nightly"\n  auto_stop_mins = ${minutes}\n}\n`,
  });
  const autoStop = wanted(
    'warehouse',
    { kind: 'warehouse-auto-stop', minutes: 10 },
    { observed: { warehouse: { autoStopMinutes: 60 } } },
  );

  it('shortens the auto-stop of a warehouse, unless somebody has done so', () => {
    expect(patched(warehouse(60), autoStop).files).toEqual(warehouse(10));
    expect(patched(warehouse(5), autoStop)).toEqual(
      skippedFor(/^w\.tf:3: auto_stop_mins is 5 here, and Brickwatch saw 60\.$/),
    );
  });

  it("writes a warehouse's tags as blocks", () => {
    const blocks = '\n\n  tags {\n    custom_tags {\n      key   = "team"\n      value = "data"\n    }\n  }';
    expect(patched(warehouse(60), wanted('warehouse', tags({ team: 'data' })))).toEqual(
      onlyChange(warehouse(60), 'w.tf', '60', `60${blocks}`),
    );
  });

  it('finds a pool by its own name field', () => {
    const files = {
      'p.tf':
        'resource "databricks_instance_pool" "p" {\n  instance_pool_name = "nightly"\n  min_idle_instances = 5\n}\n',
    };
    const change = {
      kind: 'settings',
      steps: [],
      edits: [{ op: 'set', path: ['min_idle_instances'], value: 0, seen: 5 }],
    };
    expect(patched(files, wanted('pool', change))).toEqual(onlyChange(files, 'p.tf', '5', '0'));
  });

  it('lets every entity of an endpoint scale to zero', () => {
    const endpoint = (on) => ({
      'e.tf': `resource "databricks_model_serving" "e" {\n  name = "nightly"\n  config {\n${`    served_entities {\n      scale_to_zero_enabled = ${on}\n    }\n`.repeat(2)}  }\n}\n`,
    });
    expect(patched(endpoint(false), wanted('endpoint', scaleToZero({ is: 'unknown' }).change)).files).toEqual(
      endpoint(true),
    );
  });
});
