import { describe, expect, it } from 'vitest';
import { AWKWARD } from '@/e2e/fixtures/fixes';
import { onlyChange, patched, resize, skippedFor, STOP_SOONER, wanted } from '@/e2e/fixtures/repository';
import { scaleToZero } from '@/lib/rules/evidence/endpoint-remedies';

const cluster = (body, label = 'etl') =>
  `resource "databricks_cluster" "${label}" {\n  cluster_name = "nightly"\n\n${body}\n}\n`;
const IDLE = cluster('  autotermination_minutes = 120');
const FROM_VARIABLE = cluster('  autotermination_minutes = var.idle');
const VARIABLE = 'variable "idle" {\n  default = 120\n}\n';
const stop = (fields) => wanted('cluster', STOP_SOONER, fields);
const tags = (values) => ({ kind: 'tags', tags: values });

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

describe('variables', () => {
  it.each([
    ['its default', { 'variables.tf': VARIABLE }, 'variables.tf'],
    ['terraform.tfvars', { 'variables.tf': VARIABLE, 'terraform.tfvars': 'idle = 120\n' }, 'terraform.tfvars'],
    [
      'the last file that is read',
      { 'v.tf': VARIABLE, 'a.auto.tfvars': 'idle = 120\n', 'terraform.tfvars': 'idle = 120\n' },
      'a.auto.tfvars',
    ],
    [
      'the only file that sets it',
      { 'v.tf': 'variable "idle" {}\n', 'values.tfvars': 'idle = 120\n' },
      'values.tfvars',
    ],
  ])('changes one with a single use in %s', (_, others, path) => {
    const files = { 'main.tf': FROM_VARIABLE, ...others };
    expect(patched(files, stop())).toEqual(onlyChange(files, path, '120', '30'));
  });

  it('follows a local into an object, whose other fields others may use', () => {
    const files = {
      'main.tf': cluster(
        '  autotermination_minutes = local.sizes["etl"].idle\n  num_workers             = local.sizes.etl.workers',
      ),
      'locals.tf': 'locals {\n  sizes = {\n    etl = { workers = 8, idle = 120 }\n  }\n}\n',
    };
    expect(patched(files, stop())).toEqual(onlyChange(files, 'locals.tf', '120', '30'));
  });

  it.each([
    [
      { 'o.tf': 'output "o" {\n  value = "idle ${var.idle}"\n}\n' },
      /^main\.tf:4: the value comes from var\.idle, which is also used at o\.tf:2\.$/,
    ],
    [{ 'o.tf': 'locals {\n  o = <<EOT\n${var.idle}\nEOT\n}\n' }, /also used at o\.tf:3/],
    [{ 'o.tf': 'locals {\n  o = [for x in [1] : -var.idle + x]\n}\n' }, /also used at o\.tf:2/],
    [{ 'o.tf': 'resource "x" {' }, /may also be used in o\.tf/],
    [{ 'o.tf.json': '{}' }, /may also be used in o\.tf\.json/],
    [{ 'other.tfvars': 'idle = 60\n' }, /another at other\.tfvars:1/],
    [{ 'terraform.tfvars.json': '{"idle": 60}' }, /JSON is not read/],
    [
      { '.github/workflows/deploy.yml': 'env:\n  TF_VAR_idle: 120\n' },
      /given a value at \.github\/workflows\/deploy\.yml:2/,
    ],
    [{ 'v.tf': VARIABLE.replace('}', 'validation {\ncondition = var.idle > 60\n}\n}') }, /has a validation/],
  ])('skips one that is not its alone: %j', (others, reason) => {
    expect(patched({ 'main.tf': FROM_VARIABLE, 'v.tf': VARIABLE, ...others }, stop())).toEqual(skippedFor(reason));
  });

  describe('with a file for each environment', () => {
    const environments = (minutes) => ({
      'main.tf': cluster(`  autotermination_minutes = ${minutes}`).replace('"nightly"', '"${var.env}-nightly"'),
      'envs/dev.tfvars': 'env  = "dev"\nidle = 120\n',
      'envs/prod.tfvars': 'env  = "prod"\nidle = 120\n',
    });

    it("changes that environment's value", () => {
      const files = environments('var.idle');
      expect(patched(files, stop({ name: 'dev-nightly' }))).toEqual(onlyChange(files, 'envs/dev.tfvars', '120', '30'));
    });

    it('lets development follow production, and never the other way round', () => {
      const files = environments(120);
      expect(patched(files, stop({ name: 'prod-nightly' }))).toEqual(onlyChange(files, 'main.tf', '120', '30'));
      expect(patched(files, stop({ name: 'dev-nightly' }))).toEqual(
        skippedFor(/^main\.tf:4: envs\/prod\.tfvars shares this setting/),
      );
    });
  });
});

describe('finding the resource', () => {
  const state = (id, more = {}) =>
    JSON.stringify({
      resources: [
        { mode: 'managed', type: 'databricks_cluster', name: 'etl', instances: [{ attributes: { id } }], ...more },
      ],
    });
  const provider = (host) => `provider "databricks" {\n  host = "https://${host}"\n}\n`;

  it.each([
    ['an import block', { 'b/import.tf': 'import {\n  to = databricks_cluster.etl\n  id = "0301-abc"\n}\n' }, {}],
    ['local state', { 'b/terraform.tfstate': state('0301-abc') }, { name: 'renamed since' }],
    ['the id of the other', { 'a/terraform.tfstate': state('another') }, {}],
    [
      "the provider's host",
      { 'a/p.tf': provider('a.example.com'), 'b/p.tf': provider('b.example.com') },
      { workspaceUrl: 'https://b.example.com', namesakes: 'in-other-workspaces' },
    ],
  ])('tells two roots apart by %s', (_, others, fields) => {
    const files = { 'a/main.tf': IDLE, 'b/main.tf': IDLE, ...others };
    expect(patched(files, stop(fields))).toEqual(onlyChange(files, 'b/main.tf', '120', '30'));
  });

  it.each([
    [
      'two candidates',
      { 'a/main.tf': IDLE, 'b/main.tf': IDLE },
      /^a\/main\.tf:1: there are two candidates, this and b\/main\.tf:1\.$/,
    ],
    [
      'a module',
      { 'main.tf': 'module "m" {\n  source = "./c/"\n}\n', 'c/main.tf': IDLE },
      /^c\/main\.tf:1: it is in a module, called at main\.tf:1/,
    ],
    ['a module without its caller', { 'modules/c/main.tf': IDLE }, /in a module/],
    [
      'a call by its name',
      { 'main.tf': 'module "m" {\n  source = "x/y/z"\n  cluster_name = "nightly"\n}\n' },
      /^main\.tf:1: module\.m may make it/,
    ],
    [
      'a call by its id',
      {
        'main.tf': 'module "m" {\n  source = "x/y/z"\n}\n',
        'terraform.tfstate': state('0301-abc', { module: 'module.m["a"]' }),
      },
      /made by module\.m/,
    ],
    ['for_each', { 'a.tf': cluster('  for_each = var.teams') }, /^a\.tf:4: for_each/],
    ['count', { 'a.tf': cluster('  count = 2') }, /^a\.tf:4: count/],
    [
      'a name that is worked out',
      { 'a.tf': IDLE.replace('"nightly"', '"night${each.key}"') },
      /^a\.tf:1: this may be it/,
    ],
    ['an override', { 'a.tf': IDLE, 'a_override.tf': IDLE }, /defined again at a_override\.tf:1/],
    [
      'an expression',
      { 'a.tf': cluster('  autotermination_minutes = 2 * 60') },
      /^a\.tf:4: the value is an expression\.$/,
    ],
    [
      'another value',
      { 'a.tf': IDLE.replace('120', '45') },
      /^a\.tf:4: autotermination_minutes is 45 here, and Brickwatch saw 120\.$/,
    ],
    [
      'ignore_changes',
      { 'a.tf': cluster('  lifecycle {\n    ignore_changes = [autotermination_minutes]\n  }') },
      /^a\.tf:6: ignore_changes/,
    ],
    [
      'a reader',
      { 'a.tf': IDLE, 'b.tf': 'locals {\n  a = databricks_cluster.etl.autotermination_minutes\n}\n' },
      /^b\.tf:2: this reads/,
    ],
    ['a data source', { 'a.tf': IDLE.replace('resource', 'data') }, /^a\.tf:2: its name is here, but no resource/],
    [
      'a file that is not valid',
      { 'a.tf': `${IDLE}}\n` },
      /^a\.tf:\d: its name is in this file, and the file is not valid HCL/,
    ],
    ['a comment', { 'a.tf': `/*\n${IDLE}*/\n` }, /^a\.tf:3: its name is here, but no resource/],
    ['a downloaded module', { '.terraform/modules/x/a.tf': IDLE }, /^No cluster in this folder/],
    ['what is done', { 'a.tf': IDLE.replace('120', '30') }, /has this change already/],
  ])('skips %s', (_, files, reason) => {
    expect(patched(files, stop())).toEqual(skippedFor(reason));
  });

  it.each([
    ['a range that is gone', '  num_workers = 8', resize([3], { from: [2, 8] }), {}],
    [
      'another minimum',
      '  autoscale {\n    min_workers = 5\n    max_workers = 8\n  }',
      resize([3], { from: [2, 8] }),
      {},
    ],
    ['no size at all', '  policy_id = "P"', resize([2, 6]), {}],
    ['another size than the metrics showed', '  num_workers = 6', resize([4]), { target: { config: null } }],
  ])('resizes nothing with %s', (_, body, change, fields) => {
    expect(patched({ 'a.tf': cluster(body) }, wanted('cluster', change, fields))).toEqual(
      skippedFor(/resized|Brickwatch saw 8/),
    );
  });

  it('takes a resource that a switch turns on', () => {
    const files = { 'a.tf': cluster('  count                   = var.on ? 1 : 0\n  autotermination_minutes = 120') };
    expect(patched(files, stop())).toEqual(onlyChange(files, 'a.tf', '120', '30'));
  });

  it.each([
    [{ namesakes: 'in-its-workspace' }, /has the same name/],
    [{ namesakes: 'in-other-workspaces' }, /has the same name/],
    [{ bundlePath: '/Workspace/Users/a/.bundle/b/prod/state/metadata.json' }, /deployed by a bundle/],
  ])('does not go by a name with %j', (fields, reason) => {
    expect(patched({ 'a.tf': IDLE }, stop(fields))).toEqual(skippedFor(reason));
  });

  it.each([
    [
      '  num_workers = 8\n  dynamic "autoscale" {\n    for_each = var.a\n    content {}\n  }',
      /^a\.tf:5: autoscale is a dynamic block/,
    ],
    ['  num_workers = var.workers', /^a\.tf:4: num_workers has to go, and its value comes from var\.workers/],
    ['  num_workers = 6', /^a\.tf:4: it has been resized/],
    ['  autoscale {\n    min_workers = 1\n    max_workers = 8\n  }', /^a\.tf:5: it has been resized/],
  ])('makes no range of %j', (body, reason) => {
    const files = { 'a.tf': cluster(body), 'v.tf': 'variable "workers" {\n  default = 8\n}\n' };
    expect(patched(files, wanted('cluster', resize([2, 6])))).toEqual(skippedFor(reason));
  });
});
