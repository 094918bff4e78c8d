// Most reports tell few things apart. For them each day is also stored as a few sums, however many workloads it has.
import { ONE, type Billionths } from '@/lib/base/money';
import type { CostLine, Trait } from './dimensions';
import { packQuantities, sumByGroup } from './packed-quantities';
import type { Tariff } from './pricing';
import type { Quantities } from './tally-source';
import { hasCustomTag } from './teams/tag-reader';

/** The first that has all that a report reads is taken. */
const SUMMARIES = {
  workspace: ['workspace'],
  team: ['team', 'coverage'],
  teamAndWorkspace: ['team', 'workspace'],
  tagKeys: ['tagKeys', 'team'],
} satisfies Record<string, Trait[]>;

export type SummaryName = keyof typeof SUMMARIES;

export const SUMMARY_NAMES = Object.keys(SUMMARIES) as SummaryName[];

export const SUMMARIES_BY_TEAM = SUMMARY_NAMES.filter((name) => (SUMMARIES[name] as Trait[]).includes('team'));

const VALUE_OF_TRAIT: Record<Trait, (line: CostLine) => unknown> = {
  workspace: ({ group }) => group.workspaceId,
  team: ({ team }) => team && [team.team, team.origin, team.inherited],
  coverage: ({ group, tags }) => [group.owner !== null, hasCustomTag(tags.keys())],
  tagKeys: ({ tags }) => tags.keys(),
};

/** Triples, in which one group stands for all that the summary does not tell apart. */
export interface DaySummary {
  quantities: Int32Array;
  /** Each workload's VMs have a price of their own, so estimates are held as money: billionths, and what is left. */
  money: Int32Array;
  dust: Int32Array;
}

export function summaryWith(traits: Trait[]): SummaryName | undefined {
  return SUMMARY_NAMES.find((name) => traits.every((trait) => (SUMMARIES[name] as Trait[]).includes(trait)));
}

export function quantitiesOfSummary({ quantities, money, dust }: DaySummary): Quantities[] {
  return [{ triples: quantities }, { triples: money, price: ONE }, { triples: dust, price: 1n }];
}

interface Member {
  estimatedAt: Billionths | null;
  /** The group that stands for it in each summary. */
  standIns: Record<SummaryName, number>;
}

/** For any number of days. A `tariffOf` that gives null leaves a group out. */
export function summarizer(
  lineOf: (groupId: number) => CostLine,
  tariffOf: (line: CostLine) => Tariff | null,
): (triples: Int32Array[], names: SummaryName[]) => DaySummary[] {
  const members = new Map<number, Member | null>();
  const firstAlike = new Map<string, number>();

  function memberOf(groupId: number): Member | null {
    const line = lineOf(groupId);
    const tariff = tariffOf(line);
    if (!tariff) return null;
    const { sku, product, unit, cloud, side, measure, correction, price } = line.group;
    const estimatedAt = tariff.basis === 'estimated' ? tariff.price : null;
    const charged = Object.values({ ...tariff, price: estimatedAt === null ? tariff.price : 'money' }).join();
    const terms = [sku, product, unit, cloud, side, measure, correction, price, charged];
    const standInOf = (name: SummaryName): number => {
      const alike = JSON.stringify([name, terms, SUMMARIES[name].map((trait) => VALUE_OF_TRAIT[trait](line))]);
      if (!firstAlike.has(alike)) firstAlike.set(alike, groupId);
      return firstAlike.get(alike) as number;
    };
    const standIns = Object.fromEntries(SUMMARY_NAMES.map((name) => [name, standInOf(name)]));
    return { estimatedAt, standIns: standIns as Member['standIns'] };
  }

  return (triples, names) => {
    const usage = sumByGroup(triples).filter(([, quantity]) => quantity !== 0n);
    // The oldest groups stand in, so that days that are summarized apart mostly choose the same, and readers load few.
    const newIds = usage.map(([id]) => id).filter((id) => !members.has(id));
    for (const id of newIds.sort((a, b) => a - b)) members.set(id, memberOf(id));
    return names.map((name) => {
      const [quantities, exact] = [new Map<number, bigint>(), new Map<number, bigint>()];
      for (const [id, quantity] of usage) {
        const member = members.get(id);
        if (!member) continue;
        const [standIn, price] = [member.standIns[name], member.estimatedAt];
        if (price === null) quantities.set(standIn, (quantities.get(standIn) ?? 0n) + quantity);
        else exact.set(standIn, (exact.get(standIn) ?? 0n) + quantity * price);
      }
      return {
        quantities: packQuantities(quantities),
        money: packQuantities([...exact].map(([id, amount]) => [id, amount / ONE])),
        dust: packQuantities([...exact].map(([id, amount]) => [id, amount % ONE])),
      };
    });
  };
}
