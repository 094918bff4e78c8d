import { eq, ne, sql } from 'drizzle-orm';
import { addDays, dayOf, type Day, type Instant } from '@/lib/base/time';
import type { Dependency } from '@/lib/cost/day-rollup';
import type { PriceBasis } from '@/lib/cost/price-list';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { recognitionFingerprint } from '@/lib/workloads/billing/recognition';
import { fingerprintOf } from '@/lib/workloads/billing/watched-directory';
import type { Directory } from '@/lib/workloads/descriptor/directory';
import { costDays } from '../schema/cost';
import { pendingChanges } from '../schema/loads';
import { readSetting, saveSetting } from '../settings';
import { inTransaction, type Store } from '../store';
import { isRecognitionOutdated, ROLLUP_RECOGNITION, ROLLUP_STATE } from './rollup-state';
import { forgetSummaries } from './stored-sums';

type NotedDependency = Dependency & { firstDay: Day; lastDay: Day; fingerprint: string };
type ChangedDependency = NotedDependency & { since: Instant };

const CHANGED_DEPENDENCIES = `
  select subject, id, since, workspace_id workspaceId, first_day firstDay, last_day lastDay, fingerprint
  from pending_changes cross join cost_dependencies using (subject, id)`;

const JOB_DEPENDENCIES = `
  select subject, id, workspace_id workspaceId, first_day firstDay, last_day lastDay, fingerprint
  from cost_dependencies where subject = 'job'`;

const OWN_PRICE = `select 1 from context_shapes where instr(context, '"ownPrice":')`;

const NOTE_FINGERPRINT = `update cost_dependencies set fingerprint = ? where subject = 'job' and id = ? and workspace_id = ?`;

/** Turns every pending change into the days that it touches. They stay pending until each has been redone. */
export function markStaleDays(store: Store, { currency, builtIn }: PriceBasis, directory: Directory): Day[] {
  const state = readSetting(store, ROLLUP_STATE);
  const rolledUp = store.select({ day: costDays.day }).from(costDays).all();
  const touched = new Map<Day, Day>();
  for (const change of store.$client.prepare<[], ChangedDependency>(CHANGED_DEPENDENCIES).iterate()) {
    const from = firstDayTouched(change, directory);
    if (change.lastDay > (touched.get(from) ?? '')) touched.set(from, change.lastDay);
  }
  const regrouped = readRegroupedJobs(store, directory);
  for (const { firstDay, lastDay } of regrouped)
    if (lastDay > (touched.get(firstDay) ?? '')) touched.set(firstDay, lastDay);
  const ranges = [...touched];
  const newBasis = state.currency !== currency || state.builtIn !== builtIn || isRecognitionOutdated(store);
  const stale = rolledUp.filter(({ day }) => newBasis || ranges.some(([from, to]) => from <= day && day <= to));
  const ownPrices = builtIn && store.$client.prepare(OWN_PRICE).get() !== undefined;
  inTransaction(store, () => {
    for (const { day } of stale) {
      store.insert(pendingChanges).values({ subject: 'day', id: day, since: 0 }).onConflictDoNothing().run();
    }
    store.delete(pendingChanges).where(ne(pendingChanges.subject, 'day')).run();
    // Noted here too, since a job whose usage is no longer stored is not saved with any day.
    const note = store.$client.prepare(NOTE_FINGERPRINT);
    for (const { fingerprint, id, workspaceId } of regrouped) note.run(fingerprint, id, workspaceId);
    const conditions = readSetting(store, TEAM_SETTINGS).rules.flatMap((rule) => rule.conditions);
    if (conditions.some(({ field }) => field === 'name')) forgetSummaries(store, 'on names');
    saveSetting(store, ROLLUP_RECOGNITION, recognitionFingerprint());
    // Saved even if it is the same: the new revision brings the names and node types of a load into cached answers.
    saveSetting(store, ROLLUP_STATE, { currency, builtIn, ...(ownPrices && { ownPrices }) });
  });
  const days = store.select({ day: pendingChanges.id }).from(pendingChanges).where(eq(pendingChanges.subject, 'day'));
  return days
    .orderBy(sql`1`)
    .all()
    .map(({ day }) => day);
}

/** With their new fingerprints. Other runs and the team rules can move a job id, though no row of its own has changed. */
function readRegroupedJobs(store: Store, directory: Directory): NotedDependency[] {
  return store.$client
    .prepare<[], NotedDependency>(JOB_DEPENDENCIES)
    .all()
    .flatMap((job) => {
      const fingerprint = fingerprintOf(job, directory);
      return fingerprint === job.fingerprint ? [] : { ...job, fingerprint };
    });
}

function firstDayTouched(change: ChangedDependency, directory: Directory): Day {
  if (change.subject === 'sku' || change.fingerprint !== fingerprintOf(change, directory)) return change.firstDay;
  // A row belongs to the day on which it starts, but is attributed when it ends.
  const since = addDays(dayOf(change.since), -1);
  return since > change.firstDay ? since : change.firstDay;
}
