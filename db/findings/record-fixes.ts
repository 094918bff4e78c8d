// Every write of a fix: from a finding, from a change of settings, or by a person.
import { eq, inArray, sql } from 'drizzle-orm';
import { sumOf } from '@/lib/base/apportion';
import { sum } from '@/lib/base/collections';
import { UserError } from '@/lib/base/errors';
import { formatDay } from '@/lib/base/format';
import { fromFloat } from '@/lib/base/money';
import { dayOf, isDay, type Day } from '@/lib/base/time';
import { dayOfFix, joinFixes, takesIn, type FixedFinding, type FixRecord } from '@/lib/findings/fix-record';
import { hideOthers, namingOnly } from '@/lib/findings/hide-others';
import type { SettingChange } from '@/lib/findings/notice-changes';
import type { StoredFinding } from '@/lib/model/finding';
import { subjectOf, type Subject } from '@/lib/model/subject';
import { EVERYTHING } from '@/lib/model/viewer';
import type { Window } from '@/lib/model/window';
import { ruleOf } from '@/lib/rules';
import { readUsageSpan } from '../cost/usage-span';
import { findings } from '../schema/analysis';
import { fixes } from '../schema/findings';
import { wholeStore } from '../scope';
import { inTransaction, type Store } from '../store';
import { readWorkloadReport } from '../workloads/read-workload';
import { readAnalysedDay } from '../workloads/window';
import { proveFixes } from './prove-fixes';

type StoredFix = typeof fixes.$inferSelect;

export const LONGEST_FIX_NOTE = 200;

/** Keeps what a resolved finding promised, to hold against the bill. */
export function recordFix(store: Store, finding: StoredFinding, fixedOn: Day, movedTo?: Subject): void {
  const workload = readWorkloadReport(store, finding.workloadKey);
  if (!workload || finding.minor || (finding.lever === null && !ruleOf(finding.rule)?.proof?.unpriced)) return;
  const { key, rule, monthlySaving: promised } = finding;
  if (fixesNear(store, [workload], fixedOn).some((fix) => fix.findings.some((other) => other.key === key))) return;

  // Its title is shown to whoever sees this workload.
  const { title } = namingOnly(finding, (other) => other.key === workload.key);
  const movedJob = [movedTo ?? finding.subject].filter((subject) => subject.ref.kind === 'job');
  const since = ruleOf(rule)?.proof?.faultSince?.(hideOthers(finding, EVERYTHING));
  const seenOn = readAnalysedDay(store) ?? fixedOn;
  addToFix(store, {
    ...{ fixedOn, subjects: [workload, ...movedJob].map(subjectOf), changes: [] },
    findings: [{ key, rule, title, ...(since && { since }), on: fixedOn, seenOn, promised }],
  });
}

/** Replaces what earlier analyses noticed of these days. */
export function saveNoticedChanges(store: Store, noticed: Map<Subject, SettingChange[]>, window: Window): void {
  const isAfresh = ({ setting, from, on }: SettingChange) =>
    setting !== null && from >= dayOf(window.start) && on <= window.asOf;
  for (const fix of store.select().from(fixes).all()) takeFrom(store, fix, { changes: fix.changes.filter(isAfresh) });
  for (const [workload, changes] of noticed) for (const change of changes) addChange(store, workload, change);
}

/** Takes back what rested on data that is no longer stored. `asOf` is the last complete day, and null without usage. */
export function retractFixes(store: Store, asOf: Day | null): void {
  const open = store.select({ key: findings.key, openedOn: findings.openedOn }).from(findings);
  const openSince = new Map(
    open
      .where(eq(findings.state, 'open'))
      .all()
      .map(({ key, openedOn }) => [key, openedOn]),
  );
  const isAhead = (day: Day): boolean => asOf === null || day > asOf;
  for (const fix of store.select().from(fixes).all()) {
    // Waste that returns is found again after its fix was seen. One that is open since before that was never fixed.
    const isUndone = ({ key, on = fix.fixedOn, seenOn = on }: FixedFinding): boolean =>
      isAhead(on) || (openSince.get(key) ?? '9999') <= seenOn;
    const changes = fix.changes.filter(({ setting, on }) => setting !== null && isAhead(on));
    takeFrom(store, fix, { findings: fix.findings.filter(isUndone), changes });
  }
}

/** The workload is one that the store's viewer may see. It is held against the bill at once. */
export function recordOwnFix(store: Store, own: { workloadKey: string; on: string; note: string }, today: Day): void {
  const { on, note } = own;
  const workload = readWorkloadReport(store, own.workloadKey);
  const firstDay = readUsageSpan(store)?.firstDay ?? today;
  if (!workload) throw new UserError('Choose a workload that ran in the last 30 days.');
  if (!isDay(on)) throw new UserError('Write the day of the change as YYYY-MM-DD.');
  if (on > today) throw new UserError('That day is still to come. Record the fix once it is made.');
  if (on < firstDay) throw new UserError(`Choose a later day: usage is stored from ${formatDay(firstDay)}.`);
  if (note === '' || note.length > LONGEST_FIX_NOTE)
    throw new UserError(`Say what was changed, in up to ${LONGEST_FIX_NOTE} characters.`);
  reproving(store, workload, (whole) => addChange(whole, workload, { on, from: on, setting: null, words: note }));
}

/** What was noticed or found stays. */
export function removeOwnFix(store: Store, own: { resourceKey: string; on: string; note: string }): void {
  const isIt = ({ setting, on, words }: SettingChange): boolean =>
    setting === null && on === own.on && words === own.note;
  const seen = store.select().from(fixes).where(eq(fixes.resourceKey, own.resourceKey)).all();
  const fix = seen.find(({ changes }) => changes.some(isIt));
  if (!fix) throw new UserError('That fix has been removed already.');
  reproving(store, fix, (whole) => takeFrom(whole, fix, { changes: fix.changes.filter(isIt) }));
}

function reproving(store: Store, { resourceKey }: Pick<Subject, 'resourceKey'>, write: (whole: Store) => void): void {
  const whole = wholeStore(store);
  inTransaction(whole, () => {
    write(whole);
    const asOf = readAnalysedDay(whole);
    if (asOf) proveFixes(whole, asOf, resourceKey);
  });
}

function addChange(store: Store, workload: Subject, change: SettingChange): void {
  addToFix(store, { fixedOn: change.on, subjects: [subjectOf(workload)], findings: [], changes: [change] });
}

/** Joins the fixes that it lies near, so that no saving is counted twice. */
function addToFix(store: Store, added: FixRecord): void {
  const [own] = added.subjects as [Subject];
  const near = fixesNear(store, added.subjects, added.fixedOn).filter(
    // A job that left two clusters is a fix on each of them.
    (fix) => fix.resourceKey === own.resourceKey || fix.findings.length === 0 || added.findings.length === 0,
  );
  const [lead] = near.filter((fix) => fix.findings.length > 0);
  const joining = near.filter((fix) => !lead || fix.findings.length === 0 || fix.resourceKey === lead.resourceKey);
  const joined = lead
    ? joinFixes([lead, ...joining.filter((fix) => fix !== lead), added])
    : joinFixes([added, ...near]);
  const promised = sumOf(joining.map((fix) => fix.promised)) + fromFloat(sum(added.findings, (it) => it.promised ?? 0));
  const { resourceKey, ref, owner, team } = lead ? { ...lead, ref: lead } : own;
  const ids = joining.map(({ id }) => id);
  store.delete(fixes).where(inArray(fixes.id, ids)).run();
  store
    .insert(fixes)
    .values({
      ...{ id: lead?.id ?? ids[0], resourceKey, workspaceId: ref.workspaceId, name: ref.name, owner, team },
      ...{ ...joined, promised, proof: { outcome: 'too-early' } },
    })
    .run();
}

function fixesNear(store: Store, subjects: Subject[], day: Day): StoredFix[] {
  const keys = JSON.stringify(subjects.map(({ resourceKey }) => resourceKey));
  const among = sql`(select value from json_each(${keys}))`;
  const moved = sql`json_array_length(${fixes.subjects}) > 1
    and exists (select 1 from json_each(${fixes.subjects}) where value ->> 'resourceKey' in ${among})`;
  return store
    .select()
    .from(fixes)
    .where(sql`${fixes.resourceKey} in ${among} or (${moved})`)
    .all()
    .filter((fix) => takesIn(fix, day));
}

function takeFrom(store: Store, fix: StoredFix, taken: Partial<Pick<FixRecord, 'findings' | 'changes'>>): void {
  const { findings: fixed = [], changes = [] } = taken;
  if (fixed.length + changes.length === 0) return;
  const left = {
    ...fix,
    findings: fix.findings.filter((finding) => !fixed.includes(finding)),
    changes: fix.changes.filter((change) => !changes.includes(change)),
  };
  const isIt = eq(fixes.id, fix.id);
  if (left.findings.length + left.changes.length === 0) return void store.delete(fixes).where(isIt).run();
  const promised = left.findings.length > 0 ? fix.promised - fromFloat(sum(fixed, (it) => it.promised ?? 0)) : 0n;
  const subjects = left.findings.length > 0 ? fix.subjects : fix.subjects.slice(0, 1);
  store
    .update(fixes)
    .set({ ...left, subjects, promised, fixedOn: dayOfFix(left), proof: { outcome: 'too-early' } })
    .where(isIt)
    .run();
}
