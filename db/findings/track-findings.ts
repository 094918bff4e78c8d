import { eq } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import type { Day, Instant } from '@/lib/base/time';
import { unconfirmed, type Judge } from '@/lib/findings/absence';
import { fixKeyOf } from '@/lib/findings/fix-key';
import { forStore } from '@/lib/findings/hide-others';
import { isSetAside, workOn, type FindingEvent } from '@/lib/findings/life';
import { sharesOfAll } from '@/lib/findings/share-savings';
import type { Finding, StoredFinding } from '@/lib/model/finding';
import type { StoredClaim } from '@/lib/rules/engine/overlap';
import type { Absence } from '@/lib/rules/engine/rule';
import { isRegrouped } from '@/lib/workloads/job/submitted-runs';
import { readDirectory } from '../ingest/directory';
import { subjectColumns } from '../lists';
import { rowWriter } from '../prepared';
import { findings, jobReports } from '../schema/analysis';
import { findingEvents } from '../schema/findings';
import type { Store } from '../store';
import { recordFix } from './record-fixes';

type Stored = typeof findings.$inferSelect;

interface Found {
  asOf: Day;
  judge: Judge;
  found: Finding[];
  claims: Map<string, StoredClaim>;
}

const writeFinding = rowWriter(findings);

const NO_DATA: Absence = { state: 'withdrawn', note: 'The usage behind it is no longer stored.' };
const CANCELLED: Absence = { state: 'resolved', note: 'Its workspace was cancelled.', fixedOn: null };
const REGROUPED: Absence = { state: 'withdrawn', note: 'Its runs are now counted under other workloads.' };

/** Opens, reopens and closes findings after an analysis, whose reports are saved first. Null is an analysis of an empty store. */
export function trackFindings(store: Store, sighting: Found | null, at: Instant): void {
  const log = (findingKey: string, kind: FindingEvent['kind'], note: string | null = null): void =>
    void store.insert(findingEvents).values({ findingKey, at, actor: null, kind, note }).run();
  const update = (key: string, fields: Partial<Stored>): void =>
    void store.update(findings).set(fields).where(eq(findings.key, key)).run();
  const open = store.select().from(findings).where(eq(findings.state, 'open')).all();
  const absent = new Map(open.map((row) => [row.key, row]));
  const byFix = new Map(open.map((row) => [fixKeyOf(row.finding), row]));

  for (const finding of sighting?.found ?? []) {
    const { key } = finding;
    const { asOf, judge, claims } = sighting as Found;
    const seen = {
      ...columnsOf(finding),
      lastSeenOn: asOf,
      unconfirmed: false,
      settings: judge.settingsOf(finding),
      claim: claims.get(key) ?? null,
    };
    const opened = { ...seen, state: 'open', openedOn: asOf, closedOn: null } as const;
    const stillOpen = absent.get(key);
    if (stillOpen) {
      absent.delete(key);
      writeFinding(store, { ...stillOpen, ...seen });
      continue;
    }
    const closed = store.select().from(findings).where(eq(findings.key, key)).get();
    // A dismissal or a snooze outlasts a finding that comes and goes. An acknowledgement was of the earlier waste.
    const decision = closed && isSetAside(closed) ? closed.decision : null;
    const dueOn = closed?.state === 'withdrawn' ? closed.dueOn : null;
    // What was decided about its fix under another finding goes for this one too.
    const same = byFix.get(fixKeyOf(finding));
    const inherited = same && !decision ? workOn(same) : {};
    if (closed) update(key, { ...opened, decision, dueOn, ...inherited });
    else
      store
        .insert(findings)
        .values({ ...opened, ...inherited })
        .run();
    const note = same && !decision && isSetAside(same) ? `It is ${same.decision}, since its fix is.` : null;
    log(key, closed ? 'reopened' : 'found', note);
  }

  const lost = sighting && lostSubjects(store, sighting.asOf);
  const absences = [...absent.values()].map((row) => ({
    row,
    absence: lost?.(row.finding) ?? sighting?.judge.explain(row) ?? NO_DATA,
  }));
  // Where what was set aside is fixed after all, the others no longer promise its money as well.
  const fixedAnyway = absences.filter(({ row, absence }) => isSetAside(row) && absence.state === 'resolved');
  const ofWorkload = groupBy(open, ({ workloadKey }) => workloadKey);
  const promised = new Map(fixedAnyway.flatMap(({ row }) => [...sharesOfAll(ofWorkload.get(row.workloadKey) ?? [])]));
  for (const { row, absence } of absences) {
    if (absence.state === 'open') {
      if (row.unconfirmed) continue;
      update(row.key, { ...columnsOf(unconfirmed(row.finding)), unconfirmed: true });
      log(row.key, 'unconfirmed', 'Its rule lacks the data to check it.');
      continue;
    }
    update(row.key, { state: absence.state, closedOn: sighting?.asOf ?? row.lastSeenOn, unconfirmed: false });
    log(row.key, absence.state, absence.note);
    if (absence.state === 'resolved' && absence.fixedOn)
      recordFix(store, { ...row.finding, ...promised.get(row.key) }, absence.fixedOn, absence.movedTo);
  }
}

/** Where what a finding was about is no longer there to be judged, nobody has fixed anything. */
function lostSubjects(store: Store, asOf: Day): (finding: StoredFinding) => Absence | null {
  const directory = readDirectory(store);
  const reports = store.select({ key: jobReports.resourceKey }).from(jobReports).all();
  const presentJobs = new Set(reports.map(({ key }) => key));
  return ({ subject: { ref, resourceKey } }) => {
    if (directory.isCancelled(ref.workspaceId, asOf)) return CANCELLED;
    if (ref.kind !== 'job' || presentJobs.has(resourceKey)) return null;
    return isRegrouped(resourceKey, directory.submission(ref.workspaceId, ref.id)) ? REGROUPED : null;
  };
}

function columnsOf<Kept extends StoredFinding>(finding: Kept) {
  const { key, rule, subject, workloadKey, lever, confidence, minor, monthlySaving } = finding;
  const own = { key, subjectKey: subject.key, rule, workloadKey, lever, confidence, minor, finding: forStore(finding) };
  return { ...subjectColumns(subject, monthlySaving), ...own };
}
