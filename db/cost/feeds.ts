// Where a tally gets its quantities: Databricks' usage, and the cloud's charge for the same days.
import { between } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import { memoized } from '@/lib/base/memoized';
import { fromFloat } from '@/lib/base/money';
import { monthOf, type Day, type DayRange } from '@/lib/base/time';
import type { BareGroup, CostGroup } from '@/lib/cost/cost-group';
import type { RollupSource, RunIds } from '@/lib/cost/day-rollup';
import { idleVmTariff } from '@/lib/cost/idle-vms';
import { ESTIMATE_CURRENCY } from '@/lib/cost/nodes/catalog';
import { packQuantities, triplesOf } from '@/lib/cost/packed-quantities';
import { cloudTariff, listTariff, runsOnOwnMachines, vmPrices, type Tariff } from '@/lib/cost/pricing';
import { quantitiesOfSummary, type SummaryName } from '@/lib/cost/summaries';
import type { Feed, Quantities } from '@/lib/cost/tally-source';
import type { TeamSettings } from '@/lib/cost/teams/team-settings';
import { cloudDays } from '../schema/cost';
import type { Store } from '../store';
import { machineUseReader } from './machine-uses';
import { readNodeCatalog } from './price-list';
import { readRunTagKeys, runLinesReader } from './run-lines';
import { dayQuantitiesReader, READ_FOR_SOURCE, summaryFingerprint } from './stored-sums';

/** What a tally must tell apart, from which follow the coarsest sums that it can read. */
export interface Detail {
  range: DayRange;
  ids: (keyof RunIds)[];
  /** Whether it reads the value of a tag, by its key as it is spelled. */
  readsTag(spelling: string): boolean;
  /** One that has all that it reads, under these teams. */
  summary: SummaryName | undefined;
  teams: TeamSettings;
}

export interface CloudFeed extends Feed {
  /** Those that may have a cloud charge without usage. */
  days: Day[];
  /** The estimated idle VMs of pools are in no rollup, so their groups have ids below zero. */
  idleGroupOf(id: number): CostGroup;
}

const SUMMARY = `
  select quantities, money, dust from cost_summaries where source = ? and name = ? and day = ? and fingerprint = ?`;

const MONTH = 'select quantities from cost_months where source = ? and month = ? and first_day >= ? and last_day <= ?';

const IDLE_DAYS = 'select day, idle_hours, attributes from idle_vm_days where day between ? and ?';

export function databricksFeed(whole: Store, detail: Detail, tariffOf = listTariff): Feed {
  return { usageOf: rollupReader(whole, 'usage', detail), tariffOf };
}

/** With `unpriced`, only the VMs that have no known price, which are otherwise left out. */
export function cloudFeed(whole: Store, detail: Detail, unpriced: boolean): CloudFeed {
  const { day, billedPools } = cloudDays;
  const billed = whole
    .select({ day, billedPools })
    .from(cloudDays)
    .where(between(day, detail.range.from, detail.range.to))
    .all();
  const idle = readIdleEstimates(whole, detail.range, new Map(billed.map((its) => [its.day, its.billedPools])));
  const usageOf = rollupReader(whole, 'cloud', detail);
  const tariffOf = readCloudTariffs(whole);
  return {
    days: [...billed.map((its) => its.day), ...idle.byDay.keys()],
    idleGroupOf: (id) => idle.groups[-1 - id] as CostGroup,
    *usageOf(days) {
      yield [{ triples: packQuantities(days.flatMap((its) => idle.byDay.get(its) ?? [])) }];
      yield* usageOf(days);
    },
    tariffOf(group) {
      const tariff = tariffOf(group);
      return tariff && (tariff.price === null) === unpriced ? tariff : null;
    },
  };
}

export function readCloudTariffs(whole: Store): (group: BareGroup) => Tariff | null {
  const catalog = readNodeCatalog(whole);
  const useOf = machineUseReader(whole);
  return (group) => {
    if (group.cloudBill) return cloudTariff(group, catalog, undefined);
    if (group.resource.kind === 'pool') return idleVmTariff(group, vmPrices(catalog, ESTIMATE_CURRENCY));
    return cloudTariff(group, catalog, runsOnOwnMachines(group) ? useOf(group.resource.key) : undefined);
  };
}

/** Usage comes together with what the bills take back of it, so that the two cancel before anything is rounded. */
function rollupReader(whole: Store, source: RollupSource, detail: Detail): Feed['usageOf'] {
  const readers = READ_FOR_SOURCE[source].map((its) => sourceReader(whole, its, detail));
  const needsLines = (day: Day) => readers.some((reader) => reader.needsLines(day));
  const summaryOf = summaryReader(whole, source, detail);
  return function* (days) {
    for (const ofMonth of groupBy(days, monthOf).values()) {
      const summaries = ofMonth.map((day) => (needsLines(day) ? null : summaryOf(day)));
      if (!ofMonth.some(needsLines) && summaries.every((summary) => summary === null)) {
        yield readers.flatMap((reader) => reader.ofMonth(ofMonth));
        continue;
      }
      for (const [place, day] of ofMonth.entries())
        yield summaries[place] ?? readers.flatMap((reader) => reader.ofDay(day));
    }
  };
}

interface SourceReader {
  needsLines(day: Day): boolean;
  ofDay(day: Day): Quantities[];
  /** Takes a run of days of one month, none of which needs its lines. */
  ofMonth(days: [Day, ...Day[]]): Quantities[];
}

function sourceReader(whole: Store, source: RollupSource, { range, ids, readsTag }: Detail): SourceReader {
  const runTagKeys = readRunTagKeys(whole, source, range);
  const tagsOn = (day: Day) => runTagKeys.get(day)?.filter(readsTag) ?? [];
  const needsLines = (day: Day) => ids.length > 0 || tagsOn(day).length > 0;
  const [linesOf, quantitiesOf] = [runLinesReader(whole, source), dayQuantitiesReader(whole, source)];
  const wholeMonth = whole.$client.prepare<unknown[], Buffer>(MONTH).pluck();
  const ofDay = (day: Day): Quantities[] =>
    needsLines(day) ? [linesOf(day, ids, tagsOn(day))] : quantitiesOf(day).map((triples) => ({ triples }));
  return {
    needsLines,
    ofDay,
    ofMonth(days) {
      const sums = wholeMonth.get(source, monthOf(days[0]), days[0], days.at(-1));
      return sums ? [{ triples: triplesOf(sums) }] : days.flatMap(ofDay);
    },
  };
}

function summaryReader(
  whole: Store,
  source: RollupSource,
  { summary, teams }: Detail,
): (day: Day) => Quantities[] | null {
  if (!summary) return () => null;
  const fingerprint = summaryFingerprint(whole, source, summary, teams);
  const stored = whole.$client.prepare<unknown[], [Buffer, Buffer, Buffer]>(SUMMARY).raw();
  return (day) => {
    const row = stored.get(source, summary, day, fingerprint);
    if (!row) return null;
    return quantitiesOfSummary({ quantities: triplesOf(row[0]), money: triplesOf(row[1]), dust: triplesOf(row[2]) });
  };
}

function readIdleEstimates(
  whole: Store,
  { from, to }: DayRange,
  billedPools: Map<Day, string[]>,
): { groups: CostGroup[]; byDay: Map<Day, [groupId: number, hours: bigint][]> } {
  const groups: CostGroup[] = [];
  const placeOf = memoized((json) => groups.push(JSON.parse(json) as CostGroup) - 1);
  const byDay = new Map<Day, [number, bigint][]>();
  const rows = whole.$client.prepare<[Day, Day], [Day, number, string]>(IDLE_DAYS).raw().all(from, to);
  for (const [day, hours, attributes] of rows) {
    const place = placeOf(attributes);
    if (billedPools.get(day)?.includes((groups[place] as CostGroup).resource.id.toLowerCase())) continue;
    if (!byDay.has(day)) byDay.set(day, []);
    byDay.get(day)?.push([-1 - place, fromFloat(hours)]);
  }
  return { groups, byDay };
}
