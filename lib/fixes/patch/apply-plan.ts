// Carries out a plan's edits on a resource in the code, as the CLI snippet does on one in the workspace.
import type { Edit, EntryEdit, FieldTest, Scalar } from '@/lib/model/edit';
import type { SharedPart } from '../plan/fix-plan';
import { quotedName } from '../plan/names';
import { GROUP, type Fields } from './code/definition';
import { Doubt, ifSure } from './code/doubt';
import { isSame, pathText, type Draft, type Held, type Step } from './draft';
import type { PatchPlan } from './request';

/** Whatever has one of these has it written down, so where it is absent the code is not what was seen. */
const ALWAYS_WRITTEN = [
  'num_workers',
  'min_workers',
  'max_workers',
  'node_type_id',
  'spark_version',
  'cluster_size',
  'quartz_cron_expression',
];
/** What Terraform and bundles deploy where the code leaves a field out. */
const DEFAULTS: Record<string, number> = {
  autotermination_minutes: 60,
  auto_stop_mins: 120,
  min_num_clusters: 1,
  max_num_clusters: 1,
};
const TAG_MAPS = ['tags', 'custom_tags'];

/**
 * Throws a doubt where an edit cannot be made. It returns one where the code is not what the analysis saw, which is no
 * fault if nothing was left to change.
 */
export function applyPlan({ edits, part }: PatchPlan, draft: Draft, before: Draft): Doubt | null {
  const base = part ? partOf(part, draft) : [];
  const misgivings: Doubt[] = [];
  try {
    applyEdits(edits, base, { draft, before, misgivings });
  } catch (error) {
    throw (error instanceof Doubt && misgivings[0]) || error;
  }
  return misgivings[0] ?? null;
}

interface Run {
  draft: Draft;
  /** The resource before any of the plan's edits. */
  before: Draft;
  misgivings: Doubt[];
}

function partOf({ field, shared, users, of, missing }: SharedPart, draft: Draft): Step[] {
  const named = ({ list, key }: SharedPart['shared'], name: Held): Step[][] => {
    const { paths, more } = draft.entries([], list);
    const found = paths.filter((path) => isSame(draft.read([...path, key]), name));
    if (found.length === 0 && more) throw more;
    return found;
  };
  const owning = (holders: Step[][]): Step[][] => holders.filter((path) => draft.has([...path, field]));
  const find = (): Step[][] => {
    if (of && 'shared' in of) return named(shared, of.shared);
    if (of) {
      return named(users, of.user).flatMap((user) => {
        const key = draft.read([...user, shared.key]);
        return [...owning([user]), ...(key === null ? [] : named(shared, key))];
      });
    }
    const [common, own] = [draft.entries([], shared.list), draft.entries([], users.list)];
    // A dynamic task could bring a cluster of its own.
    const more = common.more ?? own.more;
    if (more) throw more;
    const looped = own.paths.map((path) => [...path, 'for_each_task', 'task']);
    return [...common.paths, ...owning([[], ...own.paths, ...looped])];
  };
  const [only, other] = find();
  if (!only || other || !draft.has([...only, field])) throw new Doubt(missing, draft.spotOf(other ?? []));
  return [...only, field];
}

function applyEdits(edits: Edit[], base: Step[], run: Run): void {
  const { draft, misgivings } = run;
  for (const edit of edits) {
    if (edit.op !== 'precondition') continue;
    const { refuseIf: test, reason } = edit;
    const failed = test.is === 'changed' ? changedIn(test, base, draft) : holds(test, base, draft) && test.path;
    if (failed) misgivings.push(new Doubt(reason, draft.spotOf([...base, ...failed])));
  }
  for (const edit of edits) if (edit.op !== 'precondition') applyEdit(edit, base, run);
}

function applyEdit(edit: Exclude<Edit, { op: 'precondition' }>, base: Step[], run: Run): void {
  const { draft } = run;
  const path = [...base, ...edit.path];
  switch (edit.op) {
    case 'set':
    case 'remove': {
      if (edit.when && !holds(edit.when, base, draft)) return;
      const value = edit.op === 'set' ? (edit.value as Scalar) : null;
      if (value !== null && TAG_MAPS.includes(edit.path[0])) requireNoOtherTag(path, value, run);
      if (edit.seen !== undefined) requireAsSeen(path, edit.seen, value, run);
      return value === null ? draft.remove(path) : draft.set(path, value);
    }
    case 'set-if-absent':
      return draft.has(path) &&
        !isSame(
          ifSure(() => draft.read(path)),
          0,
        )
        ? undefined
        : draft.set(path, edit.value);
    case 'add-word': {
      const text = textAt(path, draft);
      return text.split(' ').includes(edit.value) ? undefined : draft.set(path, `${text} ${edit.value}`.trimStart());
    }
    case 'replace-text': {
      const text = textAt(path, draft);
      return text.includes(edit.from)
        ? draft.set(
            path,
            text.replace(edit.from, () => edit.to),
          )
        : undefined;
    }
    case 'put-entries':
      return edit.entries.forEach((entry) => putEntry(path, edit.key, entry as Record<string, Scalar>, run));
    case 'edit-entries':
      return editEntries(edit, base, run);
  }
}

function textAt(path: Step[], draft: Draft): string {
  const held = draft.read(path);
  if (held === GROUP) throw new Doubt(`${pathText(path)} is not text`, draft.spotOf(path));
  return String(held ?? '');
}

function requireAsSeen(path: Step[], seen: Scalar, value: Scalar | null, { before, misgivings }: Run): void {
  const [holder, name] = [path.slice(0, -1), String(path.at(-1))];
  const written = before.read(path);
  // To write out a lower value than the default is safe whatever was seen. A higher one would raise what the code deploys.
  const usual = DEFAULTS[pathText(path)];
  const held = written ?? (usual !== undefined && Number(value) > usual ? usual : null);
  const isImplied =
    (name === 'num_workers' && isFixedRange(holder, seen, before)) ||
    (name === 'node_type_id' && hasDefaultNodes(holder, before));
  const isAsSeen = held === null ? !ALWAYS_WRITTEN.includes(name) || isImplied || seen === 0 : agrees(held, seen);
  if (isAsSeen || (held !== null && isSame(held, value))) return;
  // Only a number or a short code is quoted: free text could be a secret.
  const shown = (it: Held): string =>
    it !== GROUP && /^[\w.*?/, -]{1,40}$/.test(String(it)) ? JSON.stringify(it) : 'something else';
  const here =
    written !== null ? `${shown(written)} here` : `not set here${held === null ? '' : `, which means ${shown(held)}`}`;
  const reason = `${name} is ${here}, and Brickwatch saw ${seen === '' ? 'none' : shown(seen)}`;
  misgivings.push(new Doubt(reason, before.spotOf(path)));
}

function isFixedRange(cluster: Step[], workers: Scalar, draft: Draft): boolean {
  return ['min_workers', 'max_workers'].every((end) => isSame(draft.read([...cluster, 'autoscale', end]), workers));
}

/** Databricks chooses the nodes of a pipeline that names none, unless a policy does. */
function hasDefaultNodes(cluster: Step[], draft: Draft): boolean {
  const [step] = cluster;
  return typeof step === 'object' && step.list === 'clusters' && !draft.has([...cluster, 'policy_id']);
}

/** Databricks records a runtime with marks that the code may give in other fields, and a market with its cloud. */
function plainly(held: Held): string {
  return String(held)
    .toLowerCase()
    .replace(/-(photon|[cg]pu-ml|aarch64)(?=-)|_(azure|gcp)$/g, '');
}

/** A mark that only the code has is a later change, which a new runtime without it would undo. */
function agrees(held: Held, seen: Scalar): boolean {
  const marks = String(held).match(/-(photon|[cg]pu-ml)(?=-)/g) ?? [];
  return plainly(held) === plainly(seen) && marks.every((mark) => String(seen).includes(mark));
}

function requireNoOtherTag(path: Step[], value: Scalar, { before, misgivings }: Run): void {
  const held = before.read(path);
  if (held === null || held === '' || isSame(held, value)) return;
  misgivings.push(new Doubt(`the tag ${quotedName(String(path.at(-1)))} has another value here`, before.spotOf(path)));
}

function putEntry(path: Step[], key: string, entry: Record<string, Scalar>, run: Run): void {
  const { draft } = run;
  const [holder, list] = [path.slice(0, -1), String(path.at(-1))];
  const found = draft.entries(holder, list).paths.find((its) => isSame(draft.read([...its, key]), entry[key] ?? null));
  if (!found) return void draft.append(holder, list, entry);
  const differs = Object.entries(entry).some(([name, value]) => !isSame(draft.read([...found, name]), value));
  if (differs) throw new Doubt(`${quotedName(String(entry[key]))} has another value here`, draft.spotOf(found));
}

function editEntries({ path, where, which, edits, ifNone }: EntryEdit, base: Step[], run: Run): void {
  const { draft } = run;
  const [holder, list] = [[...base, ...path.slice(0, -1)], String(path.at(-1))];
  const { paths, more } = draft.entries(holder, list);
  if (more) throw more;
  const passing = paths.filter((entry) => where.every((test) => holds(test, entry, draft)));
  if (passing.length === 0 && (ifNone !== null || typeof which === 'string')) {
    throw new Doubt(`no entry of ${list} is here to change${ifNone ? `: ${ifNone}` : ''}`, draft.spotOf(holder));
  }
  const added =
    passing.length > 0 || typeof which === 'string' ? [] : which.names.map((name): Fields => ({ [which.key]: name }));
  for (const entry of [...passing, ...added.map((fields) => draft.append(holder, list, fields))])
    applyEdits(edits, entry, run);
}

function holds(test: FieldTest, base: Step[], draft: Draft): boolean {
  if (test.is === 'changed') return changedIn(test, base, draft) !== null;
  const path = [...base, ...test.path];
  if (test.is === 'listed') {
    const { paths, more } = draft.entries(path.slice(0, -1), String(path.at(-1)));
    if (more) throw more;
    return paths.some((entry) => isSame(draft.read([...entry, test.key]), test.name));
  }
  const held = draft.read(path);
  if (test.is === 'on') return held !== null && !['false', '', '0'].includes(String(held));
  const isAmong = test.values.some((value) => plainly(held ?? test.fallback ?? null) === plainly(value));
  return isAmong === (test.is === 'one-of');
}

/** The field that holds another value. An expression is not taken for a change, as long as no edit has to touch it. */
function changedIn({ seen }: FieldTest & { is: 'changed' }, base: Step[], draft: Draft): Step[] | null {
  for (const { paths, value } of seen) {
    const path = paths.find((its) => ifSure(() => draft.has([...base, ...its])) !== false);
    const held = path ? ifSure(() => draft.read([...base, ...path])) : null;
    if (path && held !== null && plainly(held) !== plainly(value)) return path;
  }
  return null;
}
