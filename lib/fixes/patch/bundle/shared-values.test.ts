import { describe, expect, it } from 'vitest';
import { bundle, HEAD, JOB, jobOf, override, range, resources, smaller, targets } from '@/e2e/fixtures/bundle-code';
import { onlyChange, patched, resize, skippedFor, STOP_SOONER, wanted } from '@/e2e/fixtures/repository';

describe('targets', () => {
  it("changes a target's own value", () => {
    const files = bundle('num_workers: 8', targets('', override('num_workers: 8')));
    expect(patched(files, smaller())).toEqual(onlyChange(files, 'databricks.yml', '8', '4'));
  });

  it('lets development follow production, and never the other way round', () => {
    const files = bundle('num_workers: 8', targets());
    expect(patched(files, smaller())).toEqual(onlyChange(files, JOB, '8', '4'));
    const name = '[dev ann_lee] nightly';
    expect(patched(files, smaller({ name })).files).toEqual({
      'databricks.yml': HEAD + targets(override('num_workers: 4')),
    });
    expect(patched(files, range({ name }))).toEqual(
      skippedFor(/^resources\/job\.yml:\d+: the target prod shares this setting/),
    );
    const variable = bundle('num_workers: ${var.n}', `variables:\n  n:\n    default: 8\n${targets()}`);
    expect(patched(variable, smaller({ name }))).toEqual(skippedFor(/the target prod shares this setting/));
  });

  it('changes the top level for development where production has its own value', () => {
    const files = bundle('num_workers: 8', targets('', override('num_workers: 8')));
    expect(patched(files, smaller({ name: '[dev ann] nightly' }))).toEqual(onlyChange(files, JOB, '8', '4'));
  });

  it('puts a range beside the size that it replaces', () => {
    const files = bundle('num_workers: 8', targets('', override('policy_id: P')));
    expect(patched(files, range()).files).toEqual({
      [JOB]: bundle('autoscale:\n  min_workers: 2\n  max_workers: 6')[JOB],
    });
  });

  const RANGE = 'autoscale:\n  min_workers: 2\n  max_workers: 8';

  it('takes nothing from a range that production has only in part', () => {
    const files = bundle(RANGE, targets(override('spark_version: x'), override('autoscale:\n  max_workers: 20')));
    expect(patched(files, wanted('job', resize([1], { from: [2, 8] }), { name: '[dev ann] nightly' }))).toEqual(
      skippedFor(/the target prod shares this setting/),
    );
  });

  it('gives a range to production alone where development has a size of its own', () => {
    const files = bundle('spark_version: x\nnum_workers: 8', targets(override('num_workers: 1')));
    expect(patched(files, range()).files).toEqual({
      'databricks.yml': files['databricks.yml'] + override('autoscale:\n  min_workers: 2\n  max_workers: 6'),
      [JOB]: resources(jobOf('spark_version: x')),
    });
    const withStaging = { ...files, 'databricks.yml': `${files['databricks.yml']}  staging: { mode: development }\n` };
    expect(patched(withStaging, range())).toEqual(skippedFor(/the target dev has its own/));
  });

  it('gives no target a part of a change', () => {
    const capped = bundle(RANGE, targets(override('autoscale:\n  max_workers: 3')));
    expect(patched(capped, wanted('job', resize([4], { from: [2, 8] })))).toEqual(
      skippedFor(/the target dev has its own/),
    );
    const narrow = bundle(
      'autoscale:\n  min_workers: 1\n  max_workers: 8',
      targets(override('autoscale:\n  max_workers: 2')),
    );
    expect(patched(narrow, wanted('job', resize([4, 12], { from: [1, 8] }))).files).toEqual({
      'databricks.yml': narrow['databricks.yml'] + override('autoscale:\n  min_workers: 4\n  max_workers: 12'),
    });
  });

  it.each([
    ['    presets:\n      name_prefix: "[${bundle.target}] "\n', '[prod] nightly'],
    ['    presets:\n      name_prefix: prod_\n', 'prod_nightly'],
  ])('knows the prefix of %j', (presets, name) => {
    const files = bundle('num_workers: 8', targets('', presets));
    expect(patched(files, smaller({ name }))).toEqual(onlyChange(files, JOB, '8', '4'));
    expect(patched(files, smaller())).toEqual(skippedFor(/^No job/));
  });

  it('finds what only one target has', () => {
    const files = {
      'databricks.yml': `${targets()}    resources:\n      clusters:\n        c:\n          cluster_name: nightly\n          autotermination_minutes: 120\n`,
    };
    expect(patched(files, wanted('cluster', STOP_SOONER))).toEqual(onlyChange(files, 'databricks.yml', '120', '30'));
  });

  const twoRegions = bundle(
    'num_workers: 1',
    `targets:\n${['eu', 'us'].map((name) => `  ${name}:\n    workspace:\n      host: https://${name}.example.com\n      root_path: /Shared/\${bundle.name}/${name}\n${override(`num_workers: 8 # ${name}`)}`).join('')}`,
  );

  it.each([
    [{ workspaceUrl: 'https://us.example.com/' }],
    [{ bundlePath: '/Workspace/Shared/shop/us/state/metadata.json', namesakes: 'in-its-workspace' }],
  ])('tells targets of one name apart by %j', (fields) => {
    expect(patched(twoRegions, smaller(fields))).toEqual(onlyChange(twoRegions, 'databricks.yml', '8 # us', '4 # us'));
  });

  it('skips where it cannot tell them apart', () => {
    expect(patched(twoRegions, smaller())).toEqual(skippedFor(/two candidates, the target eu and the target us/));
  });

  it("skips two users' copies of one job", () => {
    const copies = ['ann', 'bob'].map((user, id) => smaller({ name: `[dev ${user}] nightly`, id: String(id) }));
    const { files, skipped } = patched(
      bundle('num_workers: 8', 'targets:\n  dev:\n    mode: development\n'),
      ...copies,
    );
    expect([files, skipped]).toEqual([
      {},
      [expect.stringContaining('"[dev bob] nightly" comes from the same code'), expect.stringContaining('ann')],
    ]);
  });

  it('does not turn off a development mode that the target sets', () => {
    const change = { kind: 'settings', steps: [], edits: [{ op: 'set', path: ['development'], value: false }] };
    const files = {
      'databricks.yml':
        'resources:\n  pipelines:\n    p:\n      name: nightly\ntargets:\n  dev:\n    mode: development\n',
    };
    expect(patched(files, wanted('pipeline', change, { name: '[dev ann] nightly' }))).toEqual(
      skippedFor(/every pipeline in development mode/),
    );
  });
});

describe('variables', () => {
  const DEFAULT = 'variables:\n  workers:\n    description: How many\n    default: 8 # default\n';
  const USE = 'num_workers: ${var.workers}';

  it.each([
    ['its default', '', '8 # default'],
    ["the target's value", '    variables:\n      workers: 8 # own\n', '8 # own'],
    ["the target's default", '    variables:\n      workers:\n        default: 8 # own\n', '8 # own'],
  ])('changes %s', (_, prod, old) => {
    const files = bundle(USE, DEFAULT + targets('', prod));
    expect(patched(files, smaller())).toEqual(onlyChange(files, 'databricks.yml', old, old.replace('8', '4')));
  });

  it('changes a field of a complex one', () => {
    const files = bundle(
      ' ${var.cluster}',
      'variables:\n  cluster:\n    type: complex\n    default:\n      num_workers: 8\n',
    );
    expect(patched(files, range())).toEqual(
      onlyChange(
        files,
        'databricks.yml',
        'num_workers: 8',
        'autoscale:\n        min_workers: 2\n        max_workers: 6',
      ),
    );
  });

  it.each([
    [
      { 'resources/other.yml': resources(jobOf(USE, 'other')) },
      /^resources\/job\.yml:8: the value comes from the variable workers, which is also used at resources\/other\.yml:8\.$/,
    ],
    [{ 'resources/other.yml': 'resources: [' }, /could not be read at resources\/other\.yml/],
    [{ 'databricks.yml': `${HEAD}  - ../../shared/*.yml\n${DEFAULT}` }, /the include leaves the folder/],
    [{ 'databricks.yml': `${HEAD}variables:\n  workers:\n    lookup:\n      cluster: x\n` }, /looked up/],
    [{ 'databricks.yml': `${HEAD}variables:\n  workers:\n    default: \${var.workers}\n` }, /refers to itself/],
    [{ '.databricks/bundle/default/variable-overrides.json': '{"workers": 8}' }, /variable-overrides\.json/],
    [{ 'deploy.sh': 'databricks bundle deploy --var="workers=8"' }, /given a value at deploy\.sh:1/],
    [{ [JOB]: resources(jobOf('num_workers: "1${var.workers}"')) }, /is an expression/],
  ])('skips with %j', (others, reason) => {
    expect(patched({ ...bundle(USE, DEFAULT), ...others }, smaller())).toEqual(skippedFor(reason));
  });
});

describe('anchors', () => {
  const ANCHOR = 'definitions:\n  small: &small\n    num_workers: 8 # anchor\n';
  const file = (...jobs) => ({ 'databricks.yml': ANCHOR + resources(...jobs) });

  it.each([' *small', '<<: *small\na: b'])('changes one that only %j uses', (use) => {
    const files = file(jobOf(use));
    expect(patched(files, smaller())).toEqual(onlyChange(files, 'databricks.yml', '8 # anchor', '4 # anchor'));
  });

  it.each([' *small', '<<: *small\na: b', '<<: [*small]'])('skips one that %j shares', (use) => {
    expect(patched(file(jobOf(use), jobOf(' *small', 'other')), smaller())).toEqual(
      skippedFor(/^databricks\.yml:3: the anchor &small is shared/),
    );
  });

  it('changes a value that overrides a shared one, and does not uncover that one', () => {
    const files = file(jobOf('<<: *small\nnum_workers: 8 # own'), jobOf(' *small', 'other'));
    expect(patched(files, smaller())).toEqual(onlyChange(files, 'databricks.yml', '8 # own', '4 # own'));
    expect(patched(files, range())).toEqual(skippedFor(/&small is shared/));
  });

  it('skips the job in which a shared anchor is defined', () => {
    const files = { 'databricks.yml': resources(jobOf(' &own { num_workers: 8 }'), jobOf(' *own', 'other')) };
    expect(patched(files, smaller())).toEqual(skippedFor(/&own is shared/));
  });

  it('is not stopped by aliases that multiply', () => {
    const levels = Array.from(
      { length: 12 },
      (_, level) => `  l${level + 1}: &l${level + 1} [${`*l${level}, `.repeat(9)}]\n`,
    );
    expect(patched({ 'databricks.yml': `variables:\n  l0: &l0 a\n${levels.join('')}` }, smaller())).toEqual(
      skippedFor(/^No job/),
    );
  });
});
