import { and, desc, eq, isNotNull, lte, ne } from 'drizzle-orm';
import { UserError } from '@/lib/base/errors';
import { dayOf, type Instant } from '@/lib/base/time';
import { checkVersion } from '@/lib/base/version';
import { covers, decide, type LifeChange } from '@/lib/findings/decide';
import { fixKeyOf } from '@/lib/findings/fix-key';
import { EVENT_NAMES, workOn, type ChosenFinding } from '@/lib/findings/life';
import { workloadLabel } from '@/lib/model/subject';
import { findings } from '../schema/analysis';
import { findingEvents } from '../schema/findings';
import { mayOpenFinding, wholeStore } from '../scope';
import { inTransaction, type Store } from '../store';
import { shareAgain } from './share-again';

type Row = typeof findings.$inferSelect;

/** The actor is a person's address, or null for Brickwatch itself. */
interface Author {
  actor: string | null;
  at: Instant;
}

export function actOnFinding(store: Store, key: string, change: LifeChange, by: Author): void {
  actOnFindings(store, [{ key }], change, by);
}

/** Changes all of them, and every other finding with the same fix, or none. Returns how many it changed. */
export function actOnFindings(store: Store, chosen: ChosenFinding[], change: LifeChange, by: Author): number {
  const { fields, event } = decide(change, dayOf(by.at));
  if (chosen.length === 0) throw new UserError('Nothing is selected. Tick at least one row.');
  const whole = wholeStore(store);
  return inTransaction(whole, () => {
    const rows = chosen.map(({ key, version }) => {
      const row = mayOpenFinding(store, key) && whole.select().from(findings).where(eq(findings.key, key)).get();
      if (!row || row.state !== 'open') {
        const which = chosen.length > 1 ? 'One of these findings' : 'This finding';
        throw new UserError(`${which} is no longer open, so nothing was changed. Reload to see what became of it.`);
      }
      if (version && change.kind !== 'comment') checkVersion(version, workOn(row), lastChangeOf(whole, row));
      return row;
    });
    const covered = new Map(rows.flatMap((row) => withSameFix(whole, row, change)).map((row) => [row.key, row]));
    for (const key of covered.keys()) {
      if (fields) whole.update(findings).set(fields).where(eq(findings.key, key)).run();
      whole
        .insert(findingEvents)
        .values({ findingKey: key, ...by, ...event })
        .run();
    }
    if (fields && 'decision' in fields) {
      shareAgain(
        whole,
        [...covered.values()].map(({ workloadKey }) => workloadKey),
      );
    }
    return covered.size;
  });
}

/** Itself included. */
function withSameFix(whole: Store, row: Row, change: LifeChange): Row[] {
  const others = whole
    .select()
    .from(findings)
    .where(and(eq(findings.subjectKey, row.subjectKey), eq(findings.state, 'open'), ne(findings.key, row.key)))
    .all();
  const fix = fixKeyOf(row.finding);
  return [row, ...others.filter((other) => fixKeyOf(other.finding) === fix && covers(change, row, other))];
}

function lastChangeOf(whole: Store, { key, finding }: Row): string {
  const last = whole
    .select()
    .from(findingEvents)
    .where(and(eq(findingEvents.findingKey, key), ne(findingEvents.kind, 'commented')))
    .orderBy(desc(findingEvents.id))
    .get();
  const what = last ? `: ${EVENT_NAMES[last.kind].toLowerCase()} by ${last.actor ?? 'Brickwatch'}` : '';
  return `A finding of ${workloadLabel(finding.subject.ref)} has changed meanwhile${what}.`;
}

/** Brings back the findings whose snooze has run out. It writes only when there are some. */
export function wakeSnoozed(store: Store, at: Instant): void {
  const ended = and(isNotNull(findings.snoozedUntil), lte(findings.snoozedUntil, dayOf(at)));
  const due = (): ChosenFinding[] =>
    store
      .select({ key: findings.key })
      .from(findings)
      .where(and(ended, eq(findings.state, 'open'), eq(findings.decision, 'snoozed')))
      .all();
  if (due().length === 0) return;
  inTransaction(store, () => {
    const still = due();
    if (still.length > 0) actOnFindings(store, still, { kind: 'restore' }, { actor: null, at });
  });
}

/** For a reader, which must neither wait for a job that is writing nor fail on a full disk. The next one tries again. */
export function wakeSnoozedUnlessBusy(store: Store, at: Instant): void {
  const client = store.$client;
  const timeout = client.pragma('busy_timeout', { simple: true }) as number;
  client.pragma('busy_timeout = 0');
  try {
    wakeSnoozed(store, at);
  } catch (error) {
    // By its code, since each of the server's bundles may have its own copy of the driver's class.
    if (!/^SQLITE_(BUSY|FULL|READONLY|IOERR)/.test(String((error as { code?: unknown }).code))) throw error;
  } finally {
    client.pragma(`busy_timeout = ${timeout}`);
  }
}
