import { desc, eq } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import type { FindingEvent, TrackedFinding } from '@/lib/findings/life';
import { isAmong } from '../lists';
import { findings } from '../schema/analysis';
import { findingEvents } from '../schema/findings';
import { mayOpenFinding, wholeStore } from '../scope';
import type { Store } from '../store';
import { FINDING_WITH_LIFE, tracked } from './is-open';

export type HistoryEntry = FindingEvent & { about: string[] };

/** Whatever became of it. */
export function readFinding(store: Store, key: string): TrackedFinding | null {
  if (!mayOpenFinding(store, key)) return null;
  const row = wholeStore(store).select(FINDING_WITH_LIFE).from(findings).where(eq(findings.key, key)).get();
  return row ? tracked(store, row) : null;
}

/** Newest first. */
export function readFindingHistory(store: Store, key: string): FindingEvent[] {
  return store
    .select()
    .from(findingEvents)
    .where(eq(findingEvents.findingKey, key))
    .orderBy(desc(findingEvents.id))
    .all();
}

/** Newest first. What happened to several at once is told once, and `about` names them unless it was all. */
export function readHistoryOfFindings(store: Store, of: Pick<TrackedFinding, 'key' | 'title'>[]): HistoryEntry[] {
  const events = store
    .select()
    .from(findingEvents)
    .where(
      isAmong(
        findingEvents.findingKey,
        of.map(({ key }) => key),
      ),
    )
    .orderBy(desc(findingEvents.id))
    .all();
  const together = groupBy(events, ({ at, actor, kind, note }) => JSON.stringify([at, actor, kind, note]));
  return [...together.values()].map((same) => {
    const titles = of.filter(({ key }) => same.some(({ findingKey }) => findingKey === key)).map(({ title }) => title);
    return { ...same[0], about: titles.length < of.length ? titles : [] };
  });
}
