import { and, between, eq, or, type SQL } from 'drizzle-orm';
import { groupBy, sum } from '@/lib/base/collections';
import { roundToCents, sumInCents } from '@/lib/base/money';
import { addDays, type Day } from '@/lib/base/time';
import { actionsOf } from '@/lib/findings/actions';
import type { TrackedFinding } from '@/lib/findings/life';
import { workloadLabel } from '@/lib/model/subject';
import { seesEverything } from '@/lib/model/viewer';
import { NEXT_REVIEW } from '@/lib/reports/review/next-review';
import type { FindingGroup, ReviewedFinding, ReviewWork } from '@/lib/reports/review/review';
import { progressByStage } from '@/lib/reports/review/stages';
import { listFixes } from '../../findings/fixes';
import { FINDING_WITH_LIFE, hasStatus, isOpen, tracked } from '../../findings/is-open';
import { listSavings, type FindingSaving } from '../../findings/list-savings';
import { readNetSavings, type NetSavings } from '../../findings/net-savings';
import { isAmong } from '../../lists';
import { findings } from '../../schema/analysis';
import { readSetting } from '../../settings';
import type { Store } from '../../store';
import { actionSummariser } from './summarise-action';

const MOST_LISTED = 5;
const AGEING_DAYS = 14;
/** A proof keeps changing for four weeks, so a fix stays in the review for five. */
const DAYS_A_FIX_IS_NEWS = 35;

const NO_FINDINGS: FindingGroup = { count: 0, monthlySaving: 0, netMonthlySaving: 0, top: [] };

/** Only today's findings are kept, so a week that passed without being issued has none to show. */
export const UNKNOWN_WORK: ReviewWork = {
  workUntil: null,
  findings: { new: NO_FINDINGS, ageing: NO_FINDINGS, fixed: NO_FINDINGS },
  savings: { promised: 0, realised: 0, netRealised: 0, recorded: 0, fixes: [] },
  actions: [],
  workloadActions: [],
  actionsChosenByHand: false,
  stages: [],
};

/** New and fixed findings are of the as-of days from `since` to `until`. The rest is as it stands. */
export function readReviewWork(store: Store, sunday: Day, since: Day, until: Day): ReviewWork {
  const net = readNetSavings(store);
  const read = (match: SQL | undefined): TrackedFinding[] =>
    store
      .select(FINDING_WITH_LIFE)
      .from(findings)
      .where(match)
      .all()
      .map((row) => tracked(store, row));
  const major = (some: FindingSaving[]) => some.filter(({ minor }) => !minor);
  const open = listSavings(store, isOpen).sort(largestFirst);
  const resolved = eq(findings.state, 'resolved');
  const isPastOpen = or(resolved, hasStatus('snoozed'), hasStatus('dismissed'));
  const savingOf = (some: FindingSaving[]) => ({
    monthlySaving: roundToCents(sum(some, ({ monthlySaving }) => monthlySaving)),
    netMonthlySaving: sumInCents(some, net.of),
  });
  const group = (some: FindingSaving[]): FindingGroup => {
    const counted = major(some).sort(largestFirst);
    const top = read(
      isAmong(
        findings.key,
        counted.slice(0, MOST_LISTED).map(({ key }) => key),
      ),
    );
    return {
      count: counted.length,
      ...savingOf(counted),
      top: top.sort(largestFirst).map((finding) => reviewedFinding(finding, net)),
    };
  };
  const fixedRules = store
    .select({ rule: findings.rule })
    .from(findings)
    .where(and(resolved, eq(findings.minor, false)))
    .all();
  const agedOn = addDays(until, -AGEING_DAYS);
  const actionsOn = (keys: string[]) => actionsOf(read(and(isOpen, isAmong(findings.subjectKey, keys))));
  const chosenKeys = seesEverything(store.scope) ? readSetting(store, NEXT_REVIEW).actions : [];
  const chosen = actionsOn(chosenKeys);
  const best = actionsOn(subjectsWorthMost(open)).slice(0, MOST_LISTED);
  return {
    workUntil: until,
    findings: {
      new: group([
        ...open.filter(({ openedOn }) => openedOn >= since && openedOn <= until),
        ...listSavings(store, and(isPastOpen, between(findings.openedOn, since, until))),
      ]),
      ageing: group(open.filter(({ openedOn }) => openedOn <= agedOn)),
      fixed: group(listSavings(store, and(resolved, between(findings.closedOn, since, until)))),
    },
    savings: readSavings(store, sunday, until),
    actions: group(open.filter(({ monthlySaving }) => monthlySaving > 0)).top,
    workloadActions: (chosen.length > 0 ? chosen : best).map(actionSummariser(store)),
    actionsChosenByHand: chosen.length > 0,
    stages: progressByStage([
      ...[...groupBy(major(open), ({ rule }) => rule)].map(([rule, own]) => ({
        rule,
        open: own.length,
        fixed: 0,
        ...savingOf(own),
      })),
      ...fixedRules.map(({ rule }) => ({ rule, open: 0, fixed: 1, ...savingOf([]) })),
    ]),
  };
}

function largestFirst(a: Pick<FindingSaving, 'key' | 'monthlySaving'>, b: typeof a): number {
  return b.monthlySaving - a.monthlySaving || (a.key < b.key ? -1 : 1);
}

/** Of the actions that are not minor. Those that tie with the last come too, since their findings settle the order. */
function subjectsWorthMost(open: FindingSaving[]): string[] {
  const actions = [...groupBy(open, ({ subjectKey }) => subjectKey)]
    .filter(([, own]) => own.some(({ minor }) => !minor))
    .map(([key, own]) => ({ key, monthlySaving: sumInCents(own, ({ monthlySaving }) => monthlySaving) }))
    .sort(largestFirst);
  const least = actions[MOST_LISTED - 1]?.monthlySaving ?? 0;
  return actions.filter(({ monthlySaving }) => monthlySaving > 0 && monthlySaving >= least).map(({ key }) => key);
}

function reviewedFinding(finding: TrackedFinding, net: NetSavings): ReviewedFinding {
  const { key, rule, subject, title, action, monthlySaving, life } = finding;
  return {
    ...{ key, rule, name: workloadLabel(subject.ref), title, action, monthlySaving, openedOn: life.openedOn },
    owner: life.assignee ?? subject.owner,
    netMonthlySaving: net.of(finding),
  };
}

function readSavings(store: Store, sunday: Day, until: Day): ReviewWork['savings'] {
  const fixes = listFixes(store, { to: until });
  const measured = fixes.filter(({ proof }) => 'realised' in proof);
  return {
    promised: sumInCents(measured, (fix) => fix.promised),
    realised: sumInCents(measured, (fix) => fix.realised),
    netRealised: sumInCents(measured, (fix) => fix.netRealised),
    recorded: sumInCents(measured, (fix) => (fix.origin === 'recorded' ? fix.realised : 0)),
    fixes: fixes
      .filter(({ fixedOn }) => fixedOn > addDays(sunday, -DAYS_A_FIX_IS_NEWS))
      .map(({ name, fixedOn, findings, promised, realised, netRealised, origin, changes, proof }) => ({
        name,
        fixedOn,
        findings,
        promised,
        realised,
        netRealised,
        origin,
        changes,
        proof,
      })),
  };
}
