// A pull request's description, in Markdown.
import { groupBy } from '@/lib/base/collections';
import { formatCount, formatDay, formatMoney } from '@/lib/base/format';
import { sumInCents } from '@/lib/base/money';
import { workloadLabel } from '@/lib/model/subject';
import { GROUP } from './code/definition';
import { pathText, type Held, type Written } from './draft';
import type { Patch, PatchedChange } from './make-patch';
import type { PatchRequest } from './request';

const FOUND_BY = { deployment: 'the deployment that Databricks records', id: 'its id', name: 'its name' };
/** In characters. Together, with the few sentences between them, they are within the 65,536 that GitHub takes. */
const ROOM = { inFull: 42_000, inBrief: 14_000, left: 6_000, unread: 2_000 };

export function patchedSaving(patched: PatchedChange[]): number {
  return sumInCents(
    patched.flatMap(({ change }) => change.findings),
    ({ monthlySaving }) => monthlySaving,
  );
}

export function describePatch({ patched, skipped, unread }: Patch, { asOf, currency }: PatchRequest): string {
  const monthly = (amount: number): string => `${formatMoney(amount, currency)} a month`;
  const byResource = [...groupBy(patched, ({ resource }) => resource)];
  const total = patchedSaving(patched);
  const opening =
    patched.length === 0
      ? ['# Nothing to change', 'No open finding could be made a change in this folder.']
      : [
          `# ${total > 0 ? `Save about ${monthly(total)} on` : 'Change'} ${formatCount(byResource.length, 'Databricks workload')}`,
          `Brickwatch found these in the 30 days${asOf ? ` to ${formatDay(asOf)}` : ''}. Savings are DBUs at list price and VMs, and each is counted as if the workload's other findings were fixed too. Nothing changes in Databricks until this is deployed.`,
        ];
  const sections = byResource.map(([{ workload }, changes]) => {
    const [{ address, foundBy }] = changes;
    const saving = patchedSaving(changes);
    return [
      `## ${text(workloadLabel(workload))}${saving > 0 ? `: ${monthly(saving)}` : ''}`,
      `${code(address)}, found by ${FOUND_BY[foundBy]}.`,
      ...changes.flatMap((change) => changeParagraphs(change, monthly)),
    ].join('\n\n');
  });
  const inFull = firstWithin(sections, ROOM.inFull);
  const rest = byResource.slice(inFull.length).flatMap(([, changes]) => changes);
  const inBrief = firstWithin(
    rest.map((it) => {
      const saving = patchedSaving([it]);
      const words = `${text(workloadLabel(it.resource.workload))}: ${text(it.change.text)}`;
      return `${words}${saving > 0 ? ` Saves ${monthly(saving)}.` : ''} (${code(it.change.findings[0]?.key ?? '')})`;
    }),
    ROOM.inBrief,
  );
  const more = [
    '## Also changed',
    `There is no room for the evidence and the risks of these. ${code('brickwatch fix KEY')} gives them.`,
    list(inBrief),
    rest.length > inBrief.length ? `The diff holds ${formatCount(rest.length - inBrief.length, 'more change')}.` : '',
  ];
  // Most findings are of other repositories, or of none. Those that concern a line here are worth a reader's time.
  const here = skipped.filter(({ at }) => at !== null);
  const left = firstWithin(
    here.map(
      ({ resource, change, reason }) =>
        `${text(workloadLabel(resource.workload))}: ${text(change.text)} Skipped at ${text(reason)}`,
    ),
    ROOM.left,
  );
  const others = skipped.length - left.length;
  return `${[
    ...opening,
    ...inFull,
    ...(rest.length > 0 ? more : []),
    ...(skipped.length > 0 ? ['## Left as it is'] : []),
    list(left),
    others > 0
      ? `${formatCount(others, left.length > 0 ? 'more change' : 'change')} could not be made here. ${code('brickwatch patch --json')} gives each reason.`
      : '',
    ...(unread.length > 0 ? ['## Not read', list(firstWithin(unread.map(text), ROOM.unread))] : []),
  ]
    .filter(Boolean)
    .join('\n\n')}\n`;
}

/** Each takes three more characters, for a list's dash and its line's end. */
function firstWithin(texts: string[], room: number): string[] {
  let used = 0;
  return texts.filter(({ length }) => (used += length + 3) <= room);
}

function changeParagraphs(
  { change, files, written, followers }: PatchedChange,
  monthly: (amount: number) => string,
): string[] {
  const { findings, restarts, hasFirstStep } = change;
  const unique = (sentences: string[]): string[] => [...new Set(sentences)].filter(Boolean).map(text);
  return [
    `### ${text(change.text)}`,
    list([
      ...findings.map(({ key, title, summary, monthlySaving, confidence }) => {
        const money = monthlySaving > 0 ? ` Saves ${monthly(monthlySaving)}, ${confidence}.` : '';
        return `**Why:** ${text(title)}. ${text(summary)}${money} (${code(key)})`;
      }),
      `**In ${files.map(code).join(', ')}:** ${written.map(writtenText).join('; ')}`,
      ...(hasFirstStep
        ? [
            `**This goes straight to the final size.** To take a smaller step first, see ${code(`brickwatch fix ${findings[0]?.key} --first-step`)}.`,
          ]
        : []),
      ...(followers.length > 0 ? [`**Also changes:** ${text(followers.join(', '))}`] : []),
      ...unique(findings.slice(0, 1).map(({ risk }) => risk)).map((risk) => `**Risk:** ${risk}`),
      ...unique(findings.flatMap(({ checks }) => checks)).map((check) => `**Check first:** ${check}`),
      ...(restarts ? [`**When deployed:** ${text(restarts)}`] : []),
    ]),
  ];
}

function writtenText({ path, from, to }: Written): string {
  const name = code(pathText(path.slice(path.findLastIndex((step) => typeof step !== 'string') + 1)));
  const shown = (held: Held): string => code(held === GROUP ? '…' : String(held));
  if (to === null) return `${name} is removed`;
  // An environment variable may hold a secret.
  if (path.includes('spark_env_vars')) return `${name} is set`;
  return from === null ? `${name} is set to ${shown(to)}` : `${name} goes from ${shown(from)} to ${shown(to)}`;
}

function list(items: string[]): string {
  return items.map((item) => `- ${item}`).join('\n');
}

function oneLine(words: string): string {
  return words.replace(/[\p{Cc}\p{Zl}\p{Zp}\u202A-\u202E\u2066-\u2069]/gu, ' ').trim();
}

/** No name becomes markup. GitHub makes links and mentions even of escaped text, so those go in code spans. */
function text(words: string): string {
  return oneLine(words)
    .split(/(\S*(?:@|:\/\/|www\.|#\d)\S*)/i)
    .map((part, index) =>
      index % 2 ? code(part) : part.replace(/[\\`*[\]<>&|~#]|\$(?!\d)|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&'),
    )
    .join('')
    .replace(/^[-+=]|(?<=^\d+)[.)]/, '\\$&');
}

function code(words: string): string {
  const line = oneLine(words);
  const fence = '`'.repeat(Math.max(0, ...(line.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  const padding = fence.length > 1 || line === '' ? ' ' : '';
  return `${fence}${padding}${line}${padding}${fence}`;
}
