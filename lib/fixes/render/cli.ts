// `databricks api` passes JSON through as it is. The CLI's named commands drop the fields that their release does not
// know, and the arguments of `clusters update` differ between releases.
import { isCopy, type Blank, type Edit, type FieldValue, type SettingsCopy } from '@/lib/model/edit';
import type { Json } from '@/lib/model/finding';
import type { ApiCall, ApiRead, ApiWrite, Place } from '@/lib/model/place';
import type { WorkloadRef } from '@/lib/model/subject';
import type { FixPlan, NewResource, SharedPart } from '../plan/fix-plan';
import { quotedName } from '../plan/names';
import { addressOf } from './address';
import { fragmentOf, indented, type Fragment } from './fragment';
import { DROP_NULLS, jqBlock, jqFilters, jqPick, refuseIf } from './jq';

/** Stands in the request for the id of what is yet to be created. */
const PENDING = '{pending: true}';

/** One chain of `&&`, so that a failure ends it without closing the shell. No comments: zsh refuses pasted ones. */
export function cliSnippet(plans: FixPlan[], calls: ApiCall[], place: Place, ref: WorkloadRef): string | null {
  const parts = plans.flatMap((plan) => commandsOf(plan, place, ref) ?? []);
  const toFill = [...new Set(parts.flatMap((part) => part.toFill))];
  // A later call's blank must stop it before the first call is made.
  const guard = parts.length > 1 ? toFill.map((name) => `: "\${${name}:?fill it in first}"`) : [];
  const chain = [...guard, ...parts.flatMap((part) => part.chain), ...calls.map((call) => apiCall(call, ref))];
  return chain.length > 0 ? [...toFill.map((name) => `${name}=''`), chain.join(' &&\n')].join('\n') : null;
}

function commandsOf(plan: FixPlan, place: Place, ref: WorkloadRef): { toFill: string[]; chain: string[] } | null {
  const { edits, creates, write = place.write } = plan;
  if (!write) return null;
  const mask = [...new Set(edits.flatMap((edit) => ('path' in edit ? edit.path.join('.') : [])))].join(',');
  const send = apiCall(write, { ...ref, mask }, place.noun);
  const body = requestWithoutReading(edits, write, ref);
  if (body) return { toFill: [], chain: [withBody(send, body)] };

  const values = valuesOf(edits);
  const copies = values.filter(isCopy);
  const blanks = values.filter((value): value is Blank => typeof value === 'object' && !isCopy(value));
  const names = [...new Set(blanks.map(({ name }) => name))].filter((name) => name !== creates?.id.name);
  const reads = [...copies.map(({ copyOf }) => ({ ...ref, ...copyOf })), { ...ref, ...place }];
  const program = [
    ...(creates ? [`${PENDING} as $${creates.id.name}`] : []),
    ...copies.map(copyFilter),
    ...requestFilters(plan, place, write, ref),
  ];
  const filled = names.map((name) => `--arg ${name} "\${${name.toUpperCase()}:?fill it in first}" `).join('');
  const filters = indented(program.join('\n| ').split('\n')).join('\n');
  const chain = [
    ...reads.map((its) => `${its.noun}=$(databricks api get ${shellAddress(its.read.path, its)})`),
    // With -n, `input` fails on an empty answer, where plain jq would succeed and print nothing.
    `request=$(jq -n ${filled}${shellWord(`\n${filters}\n`)} <<<"${reads.map(({ noun }) => `$${noun}`).join(' ')}")`,
    // It may cost money from the start, so it is made only once the request is.
    ...(creates ? createCommands(creates, ref) : []),
    `${send} --json "$request"`,
  ];
  const inPath = write.path.match(/(?<=\{)[A-Z_]+(?=\})/g) ?? [];
  return { toFill: [...names.map((name) => name.toUpperCase()), ...inPath], chain };
}

type AddressNames = Parameters<typeof addressOf>[1];

function apiCall({ method, path }: ApiCall, names: AddressNames, answer?: string): string {
  return `databricks api ${method} ${shellAddress(path, names, answer)}`;
}

/** `{read.name}` is a field of the answer that this shell variable holds, and `{A_NAME}` is for the owner to fill in. */
function shellAddress(template: string, names: AddressNames, answer = ''): string {
  const words = template.split(/\{(read\.\w+|[A-Z_]+)\}/).map((part, index) => {
    if (index % 2 === 0) return part && shellWord(addressOf(part, names));
    if (!part.startsWith('read.')) return `"\${${part}:?fill it in first}"`;
    return `"$(jq -r '${part.slice('read'.length)} | @uri' <<<"$${answer}")"`;
  });
  return words.join('');
}

export function shellWord(text: string): string {
  return /^[\w/.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** A field in a mask is replaced whole, or cleared if the request lacks it, so only whole fields go unread. */
function requestWithoutReading(edits: Edit[], { envelope }: ApiWrite, ref: WorkloadRef): Json {
  const whole = (edit: Edit): boolean => (edit.op === 'set' || edit.op === 'remove') && !edit.when && !edit.path[1];
  if (!envelope?.mask || !edits.every(whole) || valuesOf(edits).some((value) => typeof value === 'object')) return null;
  return {
    ...(envelope.id && { [envelope.id]: ref.id }),
    [envelope.mask]: changedFields(edits).join(','),
    [envelope.settings]: jsonOf(fragmentOf(edits)),
  };
}

function answerFilters(noun: string, { has }: ApiRead): string[] {
  return ['input', refuseIf(`.${has} == null`, `the ${noun} could not be read`)];
}

function copyFilter({ copyOf: { noun, read }, fields, edits }: SettingsCopy): string {
  const settings = read.settings ? [`.${read.settings}`] : [];
  const filters = [...answerFilters(noun, read), ...settings, jqPick(fields), ...jqFilters(edits), DROP_NULLS];
  return `${jqBlock(filters)} as $${noun}`;
}

/** From the answer to the request. */
function requestFilters({ edits, part }: FixPlan, { noun, read }: Place, write: ApiWrite, ref: WorkloadRef): string[] {
  const { envelope, beside, from, readOnly = {}, sends } = write;
  const filters = answerFilters(noun, read);
  const request: string[] = [];
  if (envelope?.id) {
    if (envelope.numericId && Number(ref.id) > Number.MAX_SAFE_INTEGER) {
      filters.push(
        refuseIf(
          `(.${envelope.id} | tostring) != ${quotedName(ref.id)}`,
          'an id this long needs jq 1.7 and a current Databricks CLI, or else the steps',
        ),
      );
    }
    if (read.settings) filters.push(`.${envelope.id} as $id`);
    request.push(read.settings ? `${envelope.id}: $id` : envelope.id);
  }
  const enveloped = (settings: string): string[] => {
    if (!envelope) return settings === '.' ? [] : [settings];
    const before = request.map((field) => `${field},`).join(' ');
    return [`{${before}${request.length > 1 ? '\n   ' : before && ' '}${envelope.settings}: ${settings}}`];
  };
  const root = read.settings ? `.${read.settings}` : '';
  if (part) return [...filters, ...partFilters(part, root, edits), ...enveloped(partSent(part))];

  if (read.cutShort && edits.some(({ op }) => op === 'edit-entries')) {
    filters.push(refuseIf(`.${read.cutShort.field}`, read.cutShort.reason));
  }
  const others = Object.entries(beside ?? {}).map(([name, its]) => (name === its ? name : `${name}: .${its}`));
  if (root) filters.push(beside ? `${root} + (${jqPick(others)} | ${DROP_NULLS})` : root);
  filters.push(...jqFilters(edits, write.merges), ...(from ? [`.${from}`] : []));
  for (const [list, fields] of Object.entries(readOnly)) filters.push(`del(.${list}[]? | .${fields.join(', .')})`);

  const changed = changedFields(edits);
  const removed = changedFields(edits.filter((edit) => edit.op === 'remove' && !edit.path[1] && !edit.when));
  if (envelope?.mask) request.push(`${envelope.mask}: "${changed.join(',')}"`);
  if (envelope?.removed && removed.length > 0) request.push(`${envelope.removed}: ${JSON.stringify(removed)}`);
  if (sends === 'all') return [...filters, ...enveloped('.')];
  const picked = sends === 'changed' ? `{${changed.join(', ')}}` : jqPick(sends);
  const mayLack = sends !== 'changed' || envelope?.mask || removed.length > 0;
  return [...filters, ...enveloped(mayLack ? `(${picked} | ${DROP_NULLS})` : picked)];
}

/** These leave a list of the one entry that holds the part. */
function partFilters({ field, shared, users, of, missing }: SharedPart, root: string, edits: Edit[]): string[] {
  const named = ({ list, key }: SharedPart['shared'], name: string): string =>
    `${root}.${list}[]? | select(.${key} == ${name})`;
  const find = (): string[] => {
    if (!of) return [`[${root}.${shared.list}[]?, (${root}.${users.list}[]? | select(.${field}))]`];
    if ('shared' in of) return [`[${named(shared, quotedName(of.shared))}]`];
    const user = `$${users.key.replace(/_key$/, '')}`;
    return [
      `[${named(users, quotedName(of.user))}][0] as ${user}`,
      `[(${user} | select(.${field})), (${named(shared, `${user}.${shared.key}`)})]`,
    ];
  };
  return [...find(), refuseIf('length != 1', missing), `.[0].${field} |= ${jqBlock(jqFilters(edits))}`];
}

function partSent({ shared, users, of }: SharedPart): string {
  const asShared = `{${shared.list}: .}`;
  return of && 'shared' in of ? asShared : `(if .[0].${users.key} then {${users.list}: .} else ${asShared} end)`;
}

function createCommands({ noun, call, settings, idField }: NewResource, ref: WorkloadRef): string[] {
  return [
    `${noun}=$(${withBody(apiCall(call, ref), jsonOf(fragmentOf(settings)))})`,
    `${noun}=$(jq -ner 'input | .${idField}' <<<"$${noun}")`,
    `request=$(jq --arg id "$${noun}" '(.. | select(. == ${PENDING})) = $id' <<<"$request")`,
  ];
}

function changedFields(edits: Edit[]): string[] {
  return [...new Set(edits.flatMap((edit) => ('path' in edit ? edit.path[0] : [])))];
}

function valuesOf(edits: Edit[]): (FieldValue | SettingsCopy)[] {
  return edits.flatMap((edit) => {
    if (edit.op === 'edit-entries') return valuesOf(edit.edits);
    if (edit.op !== 'put-entries') return 'value' in edit ? edit.value : [];
    const values = edit.entries.flatMap((entry) => Object.values(entry));
    return [...values, ...values.filter(isCopy).flatMap((copy) => valuesOf(copy.edits))];
  });
}

function withBody(command: string, body: Json): string {
  return `${command} --json ${shellWord(JSON.stringify(body, null, 2))}`;
}

/** For fields that are set to known values. */
function jsonOf(fragment: Fragment): Json {
  const fields = fragment.flatMap((entry): [string, Json][] => {
    if ('within' in entry) return [[entry.key, jsonOf(entry.within)]];
    return 'value' in entry && typeof entry.value !== 'object' ? [[entry.key, entry.value]] : [];
  });
  return Object.fromEntries(fields);
}
