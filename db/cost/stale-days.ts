import { and, eq, gt, sql } from 'drizzle-orm';
import { DAY, startOfDay, type Day } from '@/lib/base/time';
import type { DependencyKind } from '@/lib/cost/day-rollup';
import { dependencyHash, matchingPlaces } from '@/lib/cost/packed-dependencies';
import type { PriceBasis } from '@/lib/cost/price-list';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { recognitionFingerprint } from '@/lib/workloads/billing/recognition';
import { fingerprintOf } from '@/lib/workloads/billing/watched-directory';
import type { Directory } from '@/lib/workloads/descriptor/directory';
import { readDependencyFacts, readDependencyHashes, readSettledDays } from '../ingest/day-dependencies';
import { pendingChanges } from '../schema/loads';
import { readSetting, saveSetting } from '../settings';
import { inTransaction, type Store } from '../store';
import { refreshOneOffRuns } from './one-off-runs/refresh-runs';
import { isRecognitionOutdated, ROLLUP_RECOGNITION, ROLLUP_STATE } from './rollup-state';
import { forgetSummaries } from './stored-sums';
import { readStoredDays } from './usage-span';

const OWN_PRICE = `select 1 from context_shapes where instr(context, '"ownPrice":')`;

const CHANGES_AT_A_TIME = 100_000;

/** Turns every pending change into the days that it touches. They stay pending until each has been redone. */
export function markStaleDays(store: Store, { currency, builtIn }: PriceBasis, directory: Directory): Day[] {
  const state = readSetting(store, ROLLUP_STATE);
  const newBasis = state.currency !== currency || state.builtIn !== builtIn || isRecognitionOutdated(store);
  const ownPrices = builtIn && store.$client.prepare(OWN_PRICE).get() !== undefined;
  inTransaction(store, () => {
    if (newBasis) markDays(store, readStoredDays(store));
    const conditions = readSetting(store, TEAM_SETTINGS).rules.flatMap((rule) => rule.conditions);
    if (conditions.some(({ field }) => field === 'name')) forgetSummaries(store, 'on names');
    saveSetting(store, ROLLUP_RECOGNITION, recognitionFingerprint());
    // Saved even if it is the same: the new revision brings the names and node types of a load into cached answers.
    saveSetting(store, ROLLUP_STATE, { currency, builtIn, ...(ownPrices && { ownPrices }) });
  });
  for (const subject of ['sku', 'cluster', 'pipeline', 'warehouse', 'endpoint'] as const)
    settleChanges(store, subject, directory);
  // Other runs and the team rules can move a job id, though no row of its own has changed.
  refreshOneOffRuns(store, readPendingDays(store), directory);
  settleChanges(store, 'job', directory);
  return readPendingDays(store);
}

function readPendingDays(store: Store): Day[] {
  const days = store.select({ day: pendingChanges.id }).from(pendingChanges).where(eq(pendingChanges.subject, 'day'));
  return days
    .orderBy(sql`1`)
    .all()
    .map(({ day }) => day);
}

function markDays(store: Store, days: Day[]): void {
  for (const id of days)
    store.insert(pendingChanges).values({ subject: 'day', id, since: 0 }).onConflictDoNothing().run();
}

function settleChanges(store: Store, subject: DependencyKind, directory: Directory): void {
  const { id, since } = pendingChanges;
  const ofSubject = eq(pendingChanges.subject, subject);
  for (let days = readSettledDays(store), after = ''; days.length > 0; days = readSettledDays(store)) {
    const next = store
      .select({ id, since })
      .from(pendingChanges)
      .where(and(ofSubject, after ? gt(id, after) : undefined));
    const changes = next.orderBy(id).limit(CHANGES_AT_A_TIME).all();
    const stale = changes.length > 0 ? days.filter(stalenessTest(store, subject, changes, directory)) : [];
    inTransaction(store, () => markDays(store, stale));
    if (changes.length < CHANGES_AT_A_TIME) break;
    after = changes.at(-1)?.id as string;
  }
  store.delete(pendingChanges).where(ofSubject).run();
}

function stalenessTest(
  store: Store,
  subject: DependencyKind,
  changes: { id: string; since: number }[],
  directory: Directory,
): (day: Day) => boolean {
  const sorted = changes
    .map(({ id, since }) => ({
      id,
      since,
      hash: dependencyHash({ subject, id }),
      inWorkspaces: new Map<string, number[]>(),
    }))
    .sort((a, b) => a.hash - b.hash);
  const hashes = Float64Array.from(sorted, ({ hash }) => hash);
  const fingerprintsOf = (id: string, workspaceId: string): number[] =>
    [false, true].map((ofJob) => fingerprintOf({ subject, id, workspaceId, ofJob }, directory));
  return (day) => {
    // A row belongs to the day on which it starts, but is attributed when it ends.
    const lastTouching = startOfDay(day) + 2 * DAY - 1;
    let factsAt: ReturnType<typeof readDependencyFacts> | undefined;
    for (const [place, changed] of matchingPlaces(readDependencyHashes(store, day), hashes)) {
      const { id, since, inWorkspaces } = sorted[changed] as (typeof sorted)[number];
      if (subject === 'sku' || since <= lastTouching) return true;
      const { workspaceId, fingerprint } = (factsAt ??= readDependencyFacts(store, day))(place);
      // A lasting job has changes every day, and usage on every day before.
      if (!inWorkspaces.has(workspaceId)) inWorkspaces.set(workspaceId, fingerprintsOf(id, workspaceId));
      if (!inWorkspaces.get(workspaceId)?.includes(fingerprint)) return true;
    }
    return false;
  };
}
