// One piece of code often makes several workloads. The evidence of one must not resize another that is production.
import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { onlyChange, patched, resize, skippedFor, wanted, writeRepository } from '@/e2e/fixtures/repository';

const variable = (name, value) => `variable "${name}" {\n  default = ${JSON.stringify(value)}\n}\n`;
const cluster = (name, workers = 8) =>
  `resource "databricks_cluster" "c" {\n  cluster_name = "${name}"\n  num_workers  = ${workers}\n}\n`;
const state = (id) =>
  JSON.stringify({
    resources: [{ mode: 'managed', type: 'databricks_cluster', name: 'c', instances: [{ attributes: { id } }] }],
  });
const smaller = (name, fields) => wanted('cluster', resize([4]), { name, id: 'own', ...fields });
const ELSEWHERE = { namesakes: 'in-other-workspaces' };

describe('Terraform', () => {
  const BY_ENVIRONMENT = cluster('${var.env}-etl') + variable('env', 'dev');

  it.each([
    [
      'a default for development',
      { 'main.tf': BY_ENVIRONMENT },
      smaller('dev-etl'),
      /^main\.tf:2: its name comes from var\.env, which names an environment outside/,
    ],
    [
      'a local',
      { 'main.tf': `${cluster('${local.name}')}locals {\n  name = "\${var.env}-etl"\n}\n${variable('env', 'dev')}` },
      smaller('dev-etl'),
      /^main\.tf:6: its name comes from var\.env/,
    ],
    [
      'a script',
      { 'main.tf': cluster('${var.region}-etl') + variable('region', 'eu'), 'go.sh': 'terraform apply -var region=us' },
      smaller('eu-etl'),
      /var\.region, which is given a value at go\.sh:1/,
    ],
    [
      'workspaces',
      {
        'main.tf': cluster('etl'),
        'terraform.tfstate.d/dev/terraform.tfstate': state('own'),
        'terraform.tfstate.d/prod/terraform.tfstate': state('other'),
      },
      smaller('etl'),
      /several Terraform workspaces hold it/,
    ],
    [
      "the workspace's name",
      { 'main.tf': cluster('${terraform.workspace}-etl'), 'terraform.tfstate': state('own') },
      smaller('default-etl'),
      /its name comes from terraform\.workspace/,
    ],
    [
      'a namesake',
      { 'main.tf': cluster('etl'), 'dev.tfvars': '', 'prod.tfvars': '', 'terraform.tfstate': state('own') },
      smaller('etl', ELSEWHERE),
      /another workload has the same name/,
    ],
    [
      'a host that CI replaces',
      {
        'main.tf': `${cluster('etl')}provider "databricks" {\n  host = var.host\n}\n${variable('host', 'a.example.com')}`,
        'ci.yml': 'TF_VAR_host: b.example.com',
      },
      smaller('etl', { ...ELSEWHERE, workspaceUrl: 'https://a.example.com' }),
      /in another workspace has the same name/,
    ],
    [
      'Terragrunt',
      {
        'stack/main.tf': cluster('etl', 'var.size') + variable('size', 8),
        'prod/terragrunt.hcl': 'inputs = {\n  size = 8\n}\n',
      },
      smaller('etl'),
      /var\.size is also given a value at prod\/terragrunt\.hcl:2/,
    ],
  ])('skips code that deploys more than the folder shows: %s', (_, files, workload, reason) => {
    expect(patched(files, workload)).toEqual(skippedFor(reason));
  });

  it.each([
    ['envs/dev/main.tf', BY_ENVIRONMENT, 'dev-etl'],
    ['main.tf', cluster('${var.env}-etl') + variable('env', 'prod'), 'prod-etl'],
    ['main.tf', cluster('${var.name}') + variable('name', 'dev-shared'), 'dev-shared'],
    ['main.tf', cluster('Shared (${data.databricks_current_user.me.alphanumeric})'), 'Shared (ann)'],
  ])('patches %s with %j', (path, text, name) => {
    expect(patched({ [path]: text }, smaller(name))).toEqual(onlyChange({ [path]: text }, path, '= 8', '= 4'));
  });

  it('takes files that set the same variables for environments', () => {
    const files = (workers) => ({
      'main.tf': cluster('${var.region}-etl', workers),
      ...Object.fromEntries(['eu', 'us'].map((region) => [`${region}.tfvars`, `region = "${region}"\nsize   = 8\n`])),
    });
    expect(patched(files('var.size'), smaller('us-etl'))).toEqual(onlyChange(files(), 'us.tfvars', '8', '4'));
    expect(patched(files(8), smaller('us-etl'))).toEqual(skippedFor(/eu\.tfvars shares this setting/));
  });

  it('puts no part of a change in variables that are kept out of git', () => {
    const files = { 'main.tf': cluster('etl', 'var.size'), 'terraform.tfvars': 'size = 8\n' };
    const top = writeRepository(files);
    execFileSync('git', ['add', 'main.tf'], { cwd: top });
    expect(patched(top, smaller('etl'))).toEqual(skippedFor(/^terraform\.tfvars:1: git does not track this file/));
    execFileSync('git', ['add', '--force', 'terraform.tfvars'], { cwd: top });
    expect(patched(top, smaller('etl'))).toEqual(onlyChange(files, 'terraform.tfvars', '8', '4'));
  });
});

describe('a bundle', () => {
  const clusters = (workers) => [{ job_cluster_key: 'main', new_cluster: { num_workers: workers } }];
  const job = (key, name) => `    ${key}: ${JSON.stringify({ name, job_clusters: clusters(8) })}\n`;
  const bundle = (name, rest = '') => ({
    'databricks.yml': `bundle: { name: shop }\nresources:\n  jobs:\n${job('etl', name)}${rest}`,
  });
  const smallerJob = (name, fields) => wanted('job', resize([4]), { name, ...fields });
  const deployedAt = (root) => ({ bundlePath: `/Workspace/${root}/state/metadata.json` });
  const DEVELOPMENT = 'targets:\n  dev:\n    mode: development\n';

  it.each([
    [
      'a script names it',
      {
        ...bundle('${var.env}_etl', 'variables: { env: { default: dev } }\n'),
        'ci.yml': 'run: databricks bundle deploy --var="env=prod"',
      },
      smallerJob('dev_etl'),
      /variable env, which is given a value at ci\.yml:1/,
    ],
    [
      'one target goes to several workspaces',
      bundle('etl'),
      smallerJob('etl', { ...ELSEWHERE, ...deployedAt('.bundle/shop/default') }),
      /another workload has the same name/,
    ],
    [
      'targets share a path',
      bundle('etl', 'workspace: { root_path: /Shared/shop }\ntargets: { test: {}, prod: {} }\n'),
      smallerJob('etl', { ...ELSEWHERE, ...deployedAt('Shared/shop') }),
      /another workload has the same name/,
    ],
    [
      'the name of another job could be anything',
      bundle('${var.team}_etl', job('other', '${var.name}')),
      smallerJob('sales_etl', deployedAt('.bundle/shop/default')),
      /two candidates/,
    ],
  ])('is skipped where %s', (_, files, workload, reason) => {
    expect(patched(files, workload)).toEqual(skippedFor(reason));
  });

  it("is patched where another target explains the workload's namesake", () => {
    const files = bundle('etl', 'targets: { test: {}, prod: {} }\n');
    const workload = smallerJob('etl', { ...ELSEWHERE, ...deployedAt('.bundle/shop/prod') });
    expect(patched(files, workload)).toEqual(onlyChange(files, 'databricks.yml', ':8', ':4'));
  });

  it.each([
    ['is outside the folder', bundle('dev_etl', `include: [../prod.yml]\n${DEVELOPMENT}`)],
    ['cannot be parsed', { ...bundle('dev_etl', `include: [prod.yml]\n${DEVELOPMENT}`), 'prod.yml': 'targets: {' }],
    ['is in development mode', bundle('${bundle.target}_etl', `${DEVELOPMENT}  prod:\n    mode: development\n`)],
  ])('changes development alone where production %s', (_, files) => {
    const { resources, targets } = parse(patched(files, smallerJob('[dev ann] dev_etl')).files['databricks.yml']);
    expect(resources.jobs.etl.job_clusters).toEqual(clusters(8));
    expect(targets.dev.resources.jobs.etl.job_clusters).toEqual(clusters(4));
  });
});
