import { groupBy } from '@/lib/base/collections';
import { monthOf, type Day, type DayRange } from '@/lib/base/time';
import { mapAmounts, type ExactAmounts } from '@/lib/cost/amounts';
import { selectorOf, type CostSelection } from '@/lib/cost/cost-query';
import { CURRENCIES, exchangeOf, UNCONVERTED } from '@/lib/cost/currencies';
import { runIdOf, tagKeysAmong, traitsOf, type Attribute, type CostLine, type Trait } from '@/lib/cost/dimensions';
import { DISCOUNTS, discountSchedule } from '@/lib/cost/discounts';
import { FISCAL_YEAR } from '@/lib/cost/fiscal-year';
import { summaryWith } from '@/lib/cost/summaries';
import { tally } from '@/lib/cost/tally';
import type { TallyRows } from '@/lib/cost/tally-rows';
import type { Feed, Grouping, TallySource } from '@/lib/cost/tally-source';
import { teamTagKeys } from '@/lib/cost/teams/assign-team';
import { presentSplits, sharesOf } from '@/lib/cost/teams/shared-cost';
import { teamDirectory, withPresentTeams } from '@/lib/cost/teams/team-directory';
import { TEAM_SETTINGS, type TeamSettings } from '@/lib/cost/teams/team-settings';
import type { Scope } from '@/lib/model/viewer';
import { atOneMoment, cachedQuery } from '../cache';
import { wholeStore } from '../scope';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readCostLines } from './cost-lines';
import { cloudFeed, databricksFeed, type Detail } from './feeds';
import { ROLLUP_STATE } from './rollup-state';
import { readGroupIdsOf } from './stored-groups';
import { readStoredDays } from './usage-span';

interface TallyOptions<Key> extends Grouping<Key> {
  /** In place of the saved ones, for a preview. */
  teams?: TeamSettings;
  /** With a step of a day: only these of the selection's days. */
  days?: Day[];
  /** In place of the list price. Null leaves a group out, and the cloud's charge is left out too. */
  tariffOf?: Feed['tariffOf'];
  /** Adds up what a total cannot count: money without a rate, in its own currency, or VMs without a price. */
  leftOut?: 'unconverted' | 'unpriced-vms';
}

interface Tallied<Key> {
  /** The day, month or quarter, or empty without a step. */
  period: string;
  key: Key;
  amounts: ExactAmounts;
  /** That of its latest usage, for its name. */
  line: CostLine;
}

export const ALL_TIME: DayRange = { from: '0000-01-01', to: '9999-12-31' };

/** Exact amounts from the rollups, within the store's scope, under today's rules and discounts, all of one moment. */
export function tallyCost<Key>(store: Store, selection: CostSelection, options: TallyOptions<Key>): Tallied<Key>[] {
  const { tallied, lineOf } = readTally(store, selection, options);
  return tallied.used().map((row) => ({
    period: tallied.periods[row] as string,
    key: tallied.keys[row] as Key,
    amounts: mapAmounts((measure) => tallied.amount(row, measure)),
    line: Object.assign(lineOf(tallied.groupIds[row] as number), tallied.bearers.get(row)),
  }));
}

/** The same in columns, for reports that may have very many rows. */
export function readTally<Key>(
  store: Store,
  { from = ALL_TIME.from, to = ALL_TIME.to, filters = [], unshared, partOf }: CostSelection,
  options: TallyOptions<Key>,
): { tallied: TallyRows<Key>; lineOf: TallySource['lineOf'] } {
  // The rollups hold everybody's usage, and the selector keeps the viewer's.
  const whole = wholeStore(store);
  return atOneMoment(whole, () => {
    const teams = options.teams ?? readSetting(whole, TEAM_SETTINGS);
    const { reader, ofGroupId, ofGroup } = readCostLines(store, teams);
    const directory = teamDirectory(teams);
    const origin = partOf && directory.unmerged(partOf).id;
    const selector = selectorOf(withPresentTeams(filters, directory), store.scope, reader, origin);
    const filtered = filters.map(({ by }) => by);
    const attributes = [options.by ?? [], filtered].flat();
    const sharing = !unshared && (attributes.includes('team') || 'teams' in store.scope);
    const { counting } = store;
    const traits = traitsRead(options, filtered, store.scope, origin !== undefined);
    const readsTeam = traits?.includes('team') ?? true;
    const tagKeys = new Set([...tagKeysAmong(attributes, reader), ...(readsTeam ? teamTagKeys(teams) : [])]);
    const detail: Detail = {
      range: { from, to },
      ids: [...new Set(attributes.flatMap((attribute) => runIdOf(attribute) ?? []))],
      readsTag: (spelling) => tagKeys.has(reader.keyOf(spelling)),
      summary: traits && summaryWith(traits),
      teams,
    };
    const databricks = databricksFeed(whole, detail, options.tariffOf);
    const unpriced = options.leftOut === 'unpriced-vms';
    const cloud = counting.cloud && !options.tariffOf ? cloudFeed(whole, detail, unpriced) : null;
    const ofWorkloads = filters.find(({ by }) => by === 'workload');
    const source: TallySource = {
      days: [...new Set([...readStoredDays(whole, { from, to }), ...(cloud?.days ?? [])])]
        .filter((day) => options.days?.includes(day) ?? true)
        .sort(),
      feeds: [cloud ?? [], unpriced ? [] : databricks].flat(),
      lineOf: (id, run) => (cloud && id < 0 ? ofGroup(cloud.idleGroupOf(id)) : ofGroupId(id, run)),
      candidates: ofWorkloads && readGroupIdsOf(whole, ofWorkloads.keys),
      selector,
      discounts: discountSchedule(readSetting(whole, DISCOUNTS)),
      shared: sharing ? readShares(whole, teams, { from, to }) : new Map(),
      counting,
      conversionOf: readConversions(store, options.leftOut === 'unconverted'),
      firstMonth: readSetting(whole, FISCAL_YEAR).firstMonth,
    };
    return { tallied: tally(source, options), lineOf: source.lineOf };
  });
}

/** Undefined where each group must be seen. */
function traitsRead<Key>(
  { by = [], reads }: Grouping<Key>,
  filtered: Attribute[],
  scope: Scope,
  ofOrigin: boolean,
): Trait[] | undefined {
  const named = traitsOf([by, filtered].flat());
  if (!reads || !named || 'owner' in scope) return undefined;
  return [...reads, ...named, ...(ofOrigin || 'teams' in scope ? ['team' as const] : [])];
}

/** The currency of a store's cost figures. */
export function readCountedCurrency(store: Store): string {
  return store.counting.currency ?? readSetting(store, ROLLUP_STATE).currency;
}

function readConversions(store: Store, onlyUnconverted: boolean): TallySource['conversionOf'] {
  const [listed, counted] = [readSetting(store, ROLLUP_STATE).currency, readCountedCurrency(store)];
  const exchange = exchangeOf(readSetting(store, CURRENCIES).rates);
  return ({ currency = listed }, month) => {
    const conversion = exchange(currency, counted, month);
    return onlyUnconverted ? (conversion ? null : UNCONVERTED) : conversion;
  };
}

/** Shares rest on whole months and on all spend, so that a day's split is the same in every view that includes it. */
function readShares(whole: Store, teams: TeamSettings, { from, to }: DayRange): TallySource['shared'] {
  const splits = presentSplits(teams);
  if (splits.length === 0) return new Map();
  const own = readOwnSpend(whole, teams, { from: `${monthOf(from)}-01`, to: `${monthOf(to)}-31` });
  const months = [...groupBy(own, ({ month }) => month)].map(
    ([month, rows]) => [month, new Map(rows.map(({ team, cost }) => [team, cost]))] as const,
  );
  return new Map(
    splits.map((split) => {
      const byMonth = new Map(months.map(([month, spend]) => [month, sharesOf(split, splits, spend)]));
      return [split.from, (month) => byMonth.get(month) ?? sharesOf(split, splits, new Map())];
    }),
  );
}

const readOwnSpend = cachedQuery('own spend', (whole: Store, teams: TeamSettings, months: DayRange) =>
  tallyCost(whole, months, { teams, step: 'month', reads: ['team'], keyOf: ({ team }) => team?.team ?? null }).flatMap(
    ({ period, key, amounts }) => (key === null ? [] : [{ month: period, team: key, cost: amounts.cost }]),
  ),
);
