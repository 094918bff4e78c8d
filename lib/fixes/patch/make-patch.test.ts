import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse as hclToJson } from '@cdktf/hcl2json';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Document, parse as parseYaml, visit } from 'yaml';
import { AWKWARD, shape } from '@/e2e/fixtures/fixes';
import {
  formatted,
  HAS_TERRAFORM,
  parseHcl,
  patched,
  requestOf,
  resize,
  skippedFor,
  STOP_SOONER,
  unformatted,
  wanted,
  writeRepository,
} from '@/e2e/fixtures/repository';
import { openFolder } from '@/jobs/patch/open-folder';
import { describePatch } from './description';
import { makePatch } from './make-patch';

const SINGLE_CONF = { 'spark.databricks.cluster.profile': 'singleNode', 'spark.master': 'local[*]' };
const word = fc.constantFrom('a', 'team', 'cost center', 'é😀', 'x.y', '8', 'no', '# not', 'a: b', '}');
const words = fc.dictionary(word, word, { minKeys: 1, maxKeys: 3, noNullPrototype: true });
const workers = fc.constantFrom([0], [4], [8], [1, 4], [2, 8], [2, 12]);
const sizeOf = ([min, max]) => (max ? { autoscale: { min_workers: min, max_workers: max } } : { num_workers: min });

/** A cluster, changes to it, and by plain arithmetic the cluster that they should leave. */
const cases = fc
  .record({
    ...{
      from: workers,
      to: workers,
      node: fc.constantFrom('m5d.2xlarge', 'm5d.xlarge'),
      tags: fc.option(words),
      conf: fc.option(words),
    },
    ...{ stop: fc.boolean(), tag: fc.option(word), order: fc.array(fc.nat(9), { minLength: 9, maxLength: 9 }) },
  })
  .filter(({ from, to }) => String(from) !== String(to))
  .map(({ from, to, node, tags, conf, stop, tag, order }) => {
    const clusterOf = (size, more, added) => {
      const single = size[0] === 0;
      const maps = {
        spark_conf: { ...conf, ...(single && SINGLE_CONF) },
        custom_tags: { ...tags, ...(single && { ResourceClass: 'SingleNode' }), ...added },
      };
      const fields = {
        cluster_name: 'nightly',
        node_type_id: 'm5d.2xlarge',
        autotermination_minutes: 120,
        ...sizeOf(size),
        ...more,
      };
      const entries = [
        ...Object.entries(fields),
        ...Object.entries(maps).filter(([, map]) => Object.keys(map).length > 0),
      ];
      return Object.fromEntries(
        entries
          .map((entry, index) => [order[index], entry])
          .sort(([a], [b]) => a - b)
          .map(([, entry]) => entry),
      );
    };
    const worker = to[0] === 0 ? 'm5d.2xlarge' : node;
    const more = {
      ...(worker !== 'm5d.2xlarge' && { node_type_id: worker, driver_node_type_id: 'm5d.2xlarge' }),
      ...(stop && { autotermination_minutes: 30 }),
    };
    return {
      before: clusterOf(from),
      after: clusterOf(to, more, tag && { owner: tag }),
      changes: [
        resize(to, { from, node: worker }),
        ...(stop ? [STOP_SOONER] : []),
        ...(tag ? [{ kind: 'tags', tags: { owner: tag } }] : []),
      ],
    };
  });

const layout = fc.record({
  crlf: fc.boolean(),
  bom: fc.boolean(),
  ended: fc.boolean(),
  step: fc.constantFrom(2, 4),
  choices: fc.array(fc.nat(5), { minLength: 40, maxLength: 40 }),
});
const laidOut = (text, { crlf, bom, ended }) =>
  (bom ? '\uFEFF' : '') + (ended ? text : text.trimEnd()).replaceAll('\n', crlf ? '\r\n' : '\n');
const notesIn = (text) => text.match(/note \d+/g) ?? [];

function hclOf(clusters, { step, choices }) {
  let turn = 0;
  const choose = () => choices[turn++ % choices.length];
  const note = () => ['', '', '', ` # note ${turn}`, ` // note ${turn}`, '\n'][choose()];
  const body = (fields, inMap) =>
    Object.entries(fields)
      .flatMap(([name, value]) => {
        const key = inMap ? JSON.stringify(name) : name;
        if (typeof value !== 'object') return `${key} = ${JSON.stringify(value)}${note()}`;
        const isMap = name !== 'autoscale';
        if (isMap && choose() < 2)
          return `${key} = { ${Object.entries(value)
            .map((pair) => pair.map((it) => JSON.stringify(it)).join(' = '))
            .join(', ')} }${note()}`;
        return [`${key} ${isMap ? '= ' : ''}{${note()}`, ...body(value, isMap), `}${note()}`];
      })
      .map((line) => ' '.repeat(step) + line);
  return Object.entries(clusters)
    .map(([label, fields]) => [`resource "databricks_cluster" "${label}" {`, ...body(fields, false), '}\n'].join('\n'))
    .join('\n');
}

const neighbours = (cluster, own = cluster) => ({
  first: { ...cluster, cluster_name: 'first' },
  own,
  last: { ...cluster, cluster_name: 'last' },
});

async function checkTerraform({ before, after, changes }, top) {
  const text = readFileSync(join(top, 'main.tf'), 'utf8');
  const { files, skipped } = patched(top, wanted('cluster', changes));
  expect(skipped).toEqual([]);
  const blocks = ({ autoscale, ...rest }) => [{ ...rest, ...(autoscale && { autoscale: [autoscale] }) }];
  const expected = Object.entries(neighbours(before, after)).map(([label, fields]) => [label, blocks(fields)]);
  expect(await hclToJson('main.tf', files['main.tf'])).toEqual({
    resource: { databricks_cluster: Object.fromEntries(expected) },
  });
  expect(notesIn(files['main.tf'])).toEqual(notesIn(text));
}

it('changes only the named fields of Terraform, as another parser reads it', () =>
  fc.assert(
    fc.asyncProperty(cases, layout, (it, style) =>
      checkTerraform(it, writeRepository({ 'main.tf': laidOut(hclOf(neighbours(it.before), style), style) })),
    ),
    { numRuns: 20 },
  ));

it('keeps what terraform fmt has formatted so', async ({ skip }) => {
  skip(!HAS_TERRAFORM, 'terraform is not on the PATH');
  await fc.assert(
    fc.asyncProperty(cases, layout, async (it, style) => {
      const top = writeRepository({ 'main.tf': hclOf(neighbours(it.before), style) });
      formatted(top);
      await checkTerraform(it, top);
      expect(unformatted(top)).toEqual([]);
    }),
    { numRuns: 10 },
  );
});

it('changes only the named fields of a bundle', () =>
  fc.assert(
    fc.property(cases, layout, ({ before, after, changes }, style) => {
      const document = new Document({ resources: { clusters: neighbours(before) } }, { aliasDuplicateObjects: false });
      let turn = 0;
      const choose = () => style.choices[turn++ % style.choices.length];
      visit(document, {
        Map: (_, map, path) => void (map.flow = path.length > 5 && choose() === 0),
        Scalar(key, scalar, path) {
          if (typeof scalar.value === 'string') scalar.type = ['QUOTE_SINGLE', 'QUOTE_DOUBLE'][choose()];
          if (key === 'value' && !path.some(({ flow }) => flow) && choose() === 0) scalar.comment = ` note ${turn}`;
        },
      });
      const text = laidOut(document.toString({ indent: style.step }), style);
      const { files, skipped } = patched({ 'databricks.yml': text }, wanted('cluster', changes));
      expect(skipped).toEqual([]);
      expect(parseYaml(files['databricks.yml'])).toEqual({ resources: { clusters: neighbours(before, after) } });
      expect(notesIn(files['databricks.yml'])).toEqual(notesIn(text));
    }),
    { numRuns: 60 },
  ));

const clusterNamed = (name) =>
  JSON.stringify({ resources: { clusters: { c: { cluster_name: name, autotermination_minutes: 120 } } } });

it.each(['a b/c d', 'größe', 'a"b\\c', 'tab\there'])('gives a diff that git takes for a file in %j', (folder) => {
  expect(
    Object.keys(
      patched({ [`${folder}/databricks.yml`]: clusterNamed('nightly') }, wanted('cluster', STOP_SOONER)).files,
    ),
  ).toEqual([`${folder}/databricks.yml`]);
});

it.each([
  ['cluster', { kind: 'tags', tags: { team: 'data', owner: null } }, /only its owner knows/],
  ['cluster', { kind: 'policy' }, /only its owner knows/],
  ['job', { kind: 'pool', nodeType: 'm5d.large', idleInstances: 1 }, /needs a new pool/],
  ['job', { kind: 'job-cluster', fromClusterId: 'c', taskKeys: [], shape: shape('a', 'a', 1) }, /libraries/],
  [
    'pipeline',
    { kind: 'settings', steps: [], edits: [{ op: 'set', path: ['continuous'], value: false }] },
    /given a schedule/,
  ],
  ['cluster', null, /not a setting/],
])('leaves to a person the fix of a %s that is more than edits: %j', (kind, change, reason) => {
  expect(patched({ 'databricks.yml': clusterNamed('nightly') }, wanted(kind, change))).toEqual(skippedFor(reason));
});

const terraformOf = (type, body) => ({ 'main.tf': `resource "databricks_${type}" "a" {\n${body}\n}\n` });
const runtime = (mark) => ({ kind: 'runtime', from: `12.2.x${mark}-scala2.12`, to: `15.4.x${mark}-scala2.12` });
const settings = (path, value, seen) => ({
  kind: 'settings',
  steps: [],
  edits: [{ op: 'set', path: [path], value, seen }],
});

it.each([
  ['spark_version = "12.2.x-cpu-ml-scala2.12"', runtime(''), /^main\.tf:3: spark_version is "12\.2\.x-cpu-ml/],
  ['spark_version = "12.2.x-photon-scala2.12"', runtime(''), /^main\.tf:3: spark_version is "12\.2\.x-photon/],
  [
    'spark_version = "12.2.x-scala2.12"\nruntime_engine = "STANDARD"',
    runtime('-photon'),
    /^main\.tf:4: runtime_engine is "STANDARD"/,
  ],
  ['', { kind: 'auto-termination', minutes: 90 }, /not set here, which means 60, and Brickwatch saw 120/],
])('does not undo what the code of a cluster has been changed to: %j', (body, change, reason) => {
  const files = terraformOf('cluster', `cluster_name = "nightly"\n${body}`);
  expect(patched(files, wanted('cluster', change))).toEqual(skippedFor(reason));
});

it.each([
  [
    'enable_serverless_compute = true',
    settings('enable_serverless_compute', false),
    /is true here, and Brickwatch saw false/,
  ],
  ['', settings('max_num_clusters', 2, 4), /not set here, which means 1, and Brickwatch saw 4/],
])('does not undo what the code of a warehouse has been changed to: %j', (body, change, reason) => {
  const warehouse = wanted('warehouse', change, { observed: { warehouse: { type: 'PRO' } } });
  expect(patched(terraformOf('sql_endpoint', `name = "nightly"\n${body}`), warehouse)).toEqual(skippedFor(reason));
});

it('names the nodes of a pipeline that leaves them to Databricks, and not to a policy', () => {
  const file = (more) => `resources: { pipelines: { p: { name: nightly, clusters: [{ num_workers: 8${more} }] } } }`;
  const smaller = wanted('pipeline', resize([8], { node: 'm5d.xlarge' }));
  expect(patched({ 'databricks.yml': file('') }, smaller).files).toEqual({
    'databricks.yml': file(', node_type_id: m5d.xlarge, driver_node_type_id: m5d.2xlarge'),
  });
  expect(patched({ 'databricks.yml': file(', policy_id: P') }, smaller)).toEqual(skippedFor(/node_type_id is not set/));
});

it('heads a resize with the size in the diff, and not with a first step that it does not take', () => {
  const gentleStep = { change: resize([6]), towards: resize([2]) };
  expect(wanted('cluster', resize([2]), { target: { gentleStep } }).changes).toMatchObject([
    { text: 'Change it to 2 m5d.2xlarge workers with m5d.2xlarge as the driver.', hasFirstStep: true },
  ]);
});

it('keeps the description of many changes within what GitHub takes, and counts every one', () => {
  const resource = wanted('cluster', STOP_SOONER);
  const [one] = makePatch(
    requestOf([resource]),
    openFolder(writeRepository({ 'databricks.yml': clusterNamed('nightly') })),
    parseHcl,
  ).patched;
  const many = Array.from({ length: 1000 }, () => ({ ...one, resource: { ...one.resource } }));
  const skipped = many.map((it) => ({ ...it, reason: 'x'.repeat(2000), at: { file: 'a', line: 1 } }));
  const description = describePatch(
    { patched: many, skipped, unread: skipped.map(({ reason }) => reason) },
    requestOf([]),
  );
  expect(description.length).toBeLessThanOrEqual(65_536);
  expect(description).toMatch(/^# Save about \$100,000(\.00)? a month on 1,000 /);
  const [inFull, inBrief] = [/^### /gm, /^- .*\(`key-0`\)$(?<!measured\. \(`key-0`\))/gm].map(
    (it) => description.match(it).length,
  );
  expect(description).toContain(`The diff holds ${1000 - inFull - inBrief} more changes.`);
});

function descriptionFor(name) {
  const request = requestOf([wanted('cluster', STOP_SOONER, { name })]);
  return describePatch(
    makePatch(request, openFolder(writeRepository({ 'databricks.yml': clusterNamed(name) })), parseHcl),
    request,
  );
}

it('describes the evidence, the change, the money and the risk', () => {
  const description = descriptionFor('nightly');
  expect(description).toMatch(/^# Save about \$100(\.00)? a month on 1 Databricks workload\n/);
  expect(description).toMatch(/Idle\. It waits\. Saves \$100(\.00)? a month, measured\./);
  expect(description).toContain('**In `databricks.yml`:** `autotermination_minutes` goes from `120` to `30`');
  expect(description).toContain('**Risk:** It may be slower.');
});

it('keeps a name as text in the description', () => {
  const [heading] = descriptionFor('<img src=x> [a](b) @all *c*\n--- a/x').match(/^## .*/m);
  expect(heading).toContain('## \\<img src=x\\> \\[a\\](b) `@all` \\*c\\* --- a/x');
  expect(descriptionFor(AWKWARD.replace('${', ''))).toContain('\\`touch ran\\`');
});
