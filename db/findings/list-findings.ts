import { and, asc, count, desc, eq, gt, gte, isNull, lte, or, sql, type SQL, type SQLWrapper } from 'drizzle-orm';
import { toAmount } from '@/lib/base/money';
import type { Day, DayRange } from '@/lib/base/time';
import type { Status, TrackedFinding } from '@/lib/findings/life';
import { LEVERS, type Finding, type Lever } from '@/lib/model/finding';
import { RULES } from '@/lib/rules';
import { isAmong, listed, matchSubject, type Ordering, type Paging, type SubjectFilter } from '../lists';
import { findings, workloads } from '../schema/analysis';
import { exactSum } from '../schema/columns';
import { openableFindingKeys, wholeStore } from '../scope';
import { holdsWords } from '../search-functions';
import type { Store } from '../store';
import { FINDING_WITH_LIFE, hasStatus, isOpen, tracked } from './is-open';

export const FINDING_ORDERS = ['saving', 'name', 'owner', 'due'] as const;

const COLUMN_OF_ORDER = {
  saving: findings.monthlySaving,
  name: sql`lower(${findings.name})`,
  owner: findings.owner,
  due: sql`coalesce(${findings.dueOn}, 'never')`,
};

// Not the title, which may name a workload that the viewer must not see.
const RULE_NAME = sql`${JSON.stringify(Object.fromEntries(RULES.map(({ id, name }) => [id, name])))} ->> ('$."' || ${findings.rule} || '"')`;

export interface FindingQuery extends SubjectFilter {
  /** The open ones, acknowledged or not, unless given. */
  status?: Status;
  rule?: string;
  /** Those that are about this workload, or that lower its cost. */
  workloadKey?: string;
  /** Those that are about this alone: one action's. */
  subjectKey?: string;
  /** An address, or null for those that are assigned to nobody. */
  assignee?: string | null;
  /** Those that are assigned to this address, and those that it owns and nobody else is assigned. */
  mine?: string;
  /** The days on which they were found, or last reopened. */
  opened?: Partial<DayRange>;
  /** The latest due date, or null for those without one. */
  dueBy?: Day | null;
  lever?: Lever;
  confidence?: Finding['confidence'];
  minor?: boolean;
  /** A figure of the evidence, whose largest come first. */
  byEvidence?: string;
  /** By money unless given. */
  ordering?: Ordering<(typeof FINDING_ORDERS)[number]>;
}

interface FindingList {
  rows: TrackedFinding[];
  /** These two cover every page of the list. */
  total: number;
  monthlySaving: number;
}

/** A query's finding is looked for by its warehouse's name too. A match on a hidden name would give that name away. */
function isOnWorkloadNamed(store: Store, search: string): SQL {
  const named = store
    .select({ key: workloads.key })
    .from(workloads)
    .where(holdsWords(search, [workloads.name]));
  return isAmong(
    findings.workloadKey,
    named.all().map(({ key }) => key),
  );
}

export function matchFindings(store: Store, query: FindingQuery): SQL | undefined {
  const { rule, workloadKey, subjectKey, assignee, mine, opened, dueBy, lever, confidence, minor } = query;
  return and(
    hasStatus(query.status ?? 'open'),
    matchSubject(store, findings, query, {
      fields: [findings.assignee, findings.link, findings.rule, RULE_NAME],
      found: (search) => isOnWorkloadNamed(store, search),
    }),
    rule ? eq(findings.rule, rule) : undefined,
    workloadKey ? or(eq(findings.workloadKey, workloadKey), eq(findings.subjectKey, workloadKey)) : undefined,
    subjectKey ? eq(findings.subjectKey, subjectKey) : undefined,
    assignee === undefined ? undefined : sql`${findings.assignee} is ${assignee && assignee.toLowerCase()}`,
    mine ? sql`lower(coalesce(${findings.assignee}, ${findings.owner})) = lower(${mine})` : undefined,
    opened?.from ? gte(findings.openedOn, opened.from) : undefined,
    opened?.to ? lte(findings.openedOn, opened.to) : undefined,
    dueBy === undefined ? undefined : dueBy ? lte(findings.dueOn, dueBy) : isNull(findings.dueOn),
    lever ? eq(findings.lever, lever) : undefined,
    confidence ? eq(findings.confidence, confidence) : undefined,
    minor === undefined ? undefined : eq(findings.minor, minor),
  );
}

/** A team lead's own list, and an action's page, also hold what they own or are assigned in other teams. */
export function findingsFor(store: Store, { mine, subjectKey }: FindingQuery): { from: Store; within?: SQL } {
  if (!('lead' in store.scope) || !(mine || subjectKey)) return { from: store };
  return { from: wholeStore(store), within: isAmong(findings.key, openableFindingKeys(store)) };
}

/** Snoozed, and then dismissed. */
export function readSetAsideFindings(store: Store, query: FindingQuery): TrackedFinding[] {
  const all = { limit: Number.MAX_SAFE_INTEGER, offset: 0 };
  return (['snoozed', 'dismissed'] as const).flatMap((status) => listFindings(store, { ...query, status }, all).rows);
}

export function listFindings(store: Store, query: FindingQuery, { limit, offset }: Paging): FindingList {
  const { ordering = { by: 'saving', descending: true } } = query;
  const { from, within } = findingsFor(store, query);
  const match = and(within, matchFindings(store, query));
  const order = [
    ...(query.byEvidence ? [desc(sql`${findings.finding} ->> ${`$.evidence.${query.byEvidence}`}`)] : []),
    (ordering.descending ? desc : asc)(COLUMN_OF_ORDER[ordering.by]),
    findings.key,
  ];
  const sums = from
    .select({ total: count(), saving: exactSum(findings.monthlySaving) })
    .from(findings)
    .where(match)
    .get();
  const rows = from
    .select(FINDING_WITH_LIFE)
    .from(findings)
    .where(listed(findings, query.byEvidence ? listed(findings, match) : match, { order, limit, offset }))
    .orderBy(...order)
    .all();
  return {
    rows: rows.map((row) => tracked(store, row)),
    total: sums?.total ?? 0,
    monthlySaving: toAmount(sums?.saving ?? 0n),
  };
}

/** The rules, teams and assignees that have a finding, for filters. */
export function readFindingChoices(store: Store): Record<'rules' | 'teams' | 'assignees', string[]> {
  const distinct = (column: SQLWrapper) =>
    sql`json_group_array(distinct ${column} order by ${column}) filter (where ${column} is not null)`.mapWith(
      (list: string) => JSON.parse(list) as string[],
    );
  const choices = {
    rules: distinct(findings.rule),
    teams: distinct(findings.team),
    assignees: distinct(findings.assignee),
  };
  return store.select(choices).from(findings).get() ?? { rules: [], teams: [], assignees: [] };
}

export interface LeverSaving {
  lever: Lever;
  measured: number;
  estimated: number;
}

/** A month's savings, minor findings included, in the order in which fixes apply. A lever without any has no row. */
export function readSavingsByLever(store: Store): LeverSaving[] {
  const sums = store
    .select({ lever: findings.lever, confidence: findings.confidence, saving: exactSum(findings.monthlySaving) })
    .from(findings)
    .where(and(isOpen, gt(findings.monthlySaving, 0n)))
    .groupBy(findings.lever, findings.confidence)
    .all();
  const savingOf = (lever: Lever, confidence: string): number =>
    toAmount(sums.find((sum) => sum.lever === lever && sum.confidence === confidence)?.saving ?? 0n);
  return LEVERS.filter((lever) => sums.some((sum) => sum.lever === lever)).map((lever) => ({
    lever,
    measured: savingOf(lever, 'measured'),
    estimated: savingOf(lever, 'estimated'),
  }));
}
