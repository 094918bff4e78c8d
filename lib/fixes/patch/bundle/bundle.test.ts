import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { bundle, HEAD, JOB, jobOf, range, resources, smaller } from '@/e2e/fixtures/bundle-code';
import { AWKWARD } from '@/e2e/fixtures/fixes';
import { onlyChange, patched, resize, skippedFor, wanted, writeRepository } from '@/e2e/fixtures/repository';

describe('the lines at fault', () => {
  it.each([
    ['as written', (text) => text],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['a byte order mark', (text) => `\uFEFF${text}`],
    ['no final newline', (text) => text.trimEnd()],
  ])('turns a fixed size into a range, and keeps the rest: %s', (_, style) => {
    const file = (cluster) => style(`# Größe 😀\n${resources(jobOf(cluster))}`);
    const before = file("num_workers: 8 # for Black Friday\nnode_type_id: 'm5d.2xlarge'   # memory");
    const after = file(
      "# for Black Friday\nnode_type_id: 'm5d.xlarge'   # memory\ndriver_node_type_id: m5d.2xlarge\nautoscale:\n  min_workers: 2\n  max_workers: 6",
    );
    const change = resize([2, 6], { node: 'm5d.xlarge' });
    expect(patched({ 'databricks.yml': HEAD, [JOB]: before }, wanted('job', change))).toEqual({
      files: { [JOB]: after },
      skipped: [],
    });
  });

  it.each([
    [' { num_workers: 8, a: b }', ' { a: b, autoscale: { min_workers: 2, max_workers: 6 } }'],
    [' {a: b, num_workers: 8}', ' {a: b, autoscale: { min_workers: 2, max_workers: 6 }}'],
    ['{\n  num_workers: 8,\n  a: b # last\n}', '{\n  a: b, # last\n  autoscale: { min_workers: 2, max_workers: 6 }\n}'],
    ['num_workers: 8', 'autoscale:\n  min_workers: 2\n  max_workers: 6'],
    ['autoscale:\nnum_workers: "8"', 'autoscale:\n  min_workers: 2\n  max_workers: 6'],
    [
      'a: |\n  # text\nnum_workers: 8\nb: |\n  more',
      'a: |\n  # text\nb: |\n  more\nautoscale:\n  min_workers: 2\n  max_workers: 6',
    ],
  ])('makes a range of %j', (before, after) => {
    expect(patched(bundle(before), range())).toEqual({ files: { [JOB]: bundle(after)[JOB] }, skipped: [] });
  });

  it('removes a map with its last entry', () => {
    const change = { kind: 'spark-conf', set: {}, remove: ['spark.sql.shuffle.partitions'], pipelineLabel: null };
    const files = bundle('spark_conf:\n  "spark.sql.shuffle.partitions": 8\nnum_workers: 8');
    expect(patched(files, wanted('job', change)).files).toEqual({ [JOB]: bundle('num_workers: 8')[JOB] });
  });

  it("replaces the first field after a list's dash", () => {
    const pipeline = (entry) => ({
      'databricks.yml': `resources:\n    pipelines:\n        p:\n            name: nightly\n            clusters:\n            - ${entry}\n            - label: maintenance\n              num_workers: 8\n`,
    });
    const next = `\n${' '.repeat(14)}`;
    expect(patched(pipeline(`num_workers: 8${next}label: Default`), wanted('pipeline', resize([2, 6]))).files).toEqual(
      pipeline(
        ['label: Default', 'autoscale:', '    min_workers: 2', '    max_workers: 6', '    mode: ENHANCED'].join(next),
      ),
    );
  });

  it.each(['no', '1e3', '010', '2026-03-01', 'a: b', '~', '*x', AWKWARD.replace('${', '$ {')])(
    'writes the tag %j as text',
    (text) => {
      const { files } = patched(bundle('num_workers: 8'), wanted('job', { kind: 'tags', tags: { [text]: text } }));
      expect(parse(files[JOB], { version: '1.1' }).resources.jobs.nightly.tags).toEqual({ [text]: text });
    },
  );

  it('writes nothing that a bundle would substitute', () => {
    expect(patched(bundle('num_workers: 8'), wanted('job', { kind: 'tags', tags: { a: '${var.secret}' } }))).toEqual(
      skippedFor(/for a variable/),
    );
  });
});

describe('files', () => {
  const within = (folder, files) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
  const two = {
    ...within('a', bundle('num_workers: 8')),
    ...within('b', { ...bundle('num_workers: 8'), 'databricks.yml': HEAD.replace('shop', 'bank') }),
  };

  it('tells bundles apart by the deployment, or by local state', () => {
    const changed = onlyChange(two, `b/${JOB}`, '8', '4');
    expect(patched(two, smaller())).toEqual(skippedFor(/two candidates/));
    expect(
      patched(two, smaller({ bundlePath: '/Workspace/Users/a@example.com/.bundle/bank/default/state/metadata.json' })),
    ).toEqual(changed);
    expect(
      patched(two, smaller({ bundlePath: '/Workspace/Users/a@example.com/.bundle/else/default/state/metadata.json' })),
    ).toEqual(skippedFor(/not in this folder/));
    const state = {
      resources: [
        { mode: 'managed', type: 'databricks_job', name: 'nightly', instances: [{ attributes: { id: '7' } }] },
      ],
    };
    expect(
      patched({ ...two, 'b/.databricks/bundle/default/terraform/terraform.tfstate': JSON.stringify(state) }, smaller()),
    ).toEqual(changed);
  });

  it('reads only what is included, and takes ** for one folder as the Databricks CLI does', () => {
    const job = resources(jobOf('num_workers: 8'));
    const files = {
      'databricks.yml': 'include:\n  - ./r/**/*.y?ml\n',
      'r/a/j.yaml': job,
      'r/j.yaml': job,
      'r/a/b/j.yaml': job,
    };
    expect(patched(files, smaller())).toEqual(onlyChange(files, 'r/a/j.yaml', '8', '4'));
  });

  it('skips a file that another bundle includes too', () => {
    const main = (name) => `bundle:\n  name: ${name}\ninclude:\n  - ../common/*.yml\n`;
    const files = {
      'a/databricks.yml': main('a'),
      'b/databricks.yml': main('b'),
      'common/job.yml': resources(jobOf('num_workers: 8')),
    };
    expect(patched(files, smaller({ bundlePath: '/x/.bundle/a/default/state/metadata.json' }))).toEqual(
      skippedFor(/b\/databricks\.yml includes the same file/),
    );
  });

  it.each([
    ['resources', 'resources'],
    ['job.yml', JOB],
  ])('does not follow the link %s', (name, target) => {
    const outside = writeRepository(bundle('num_workers: 8'));
    const top = writeRepository({ 'databricks.yml': `${HEAD}  - job.yml\n` });
    symlinkSync(join(outside, target), join(top, name));
    expect(patched(top, smaller())).toEqual(skippedFor(/^No job/));
  });
});
