import { describe, expect, it } from 'vitest';
import { onlyChange, patched, resize, skippedFor, wanted } from '@/e2e/fixtures/repository';
import { cluster, FROM_VARIABLE, IDLE, stop, VARIABLE } from '@/e2e/fixtures/terraform-code';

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
