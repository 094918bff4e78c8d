// What a tally reads, and how it divides that up.
import type { Billionths } from '@/lib/base/money';
import type { Day, Month } from '@/lib/base/time';
import type { BareGroup } from './cost-group';
import type { Selector } from './cost-query';
import type { Counting } from './counting';
import type { Conversion } from './currencies';
import type { LineRun } from './day-rollup';
import type { Attribute, CostLine, Step, Trait } from './dimensions';
import type { DiscountSchedule } from './discounts';
import type { Tariff } from './pricing';
import type { Share } from './teams/shared-cost';

/** How a report divides usage up. */
export interface Grouping<Key> {
  keyOf(line: CostLine, tariff: Tariff): Key;
  /** What `keyOf` reads, if that may be the team, the value of a tag, the cluster id or the job id. */
  by?: Attribute | Attribute[];
  /** Says that a line is read for nothing but `by` and these, here or in the answer. A summary may then stand in for the groups. */
  reads?: Trait[];
  /** Keeps each period apart. */
  step?: Step;
  inherited?(line: CostLine): boolean;
}

/** Packed by `packQuantities`. */
export interface Quantities {
  triples: Int32Array;
  /** In place of that of each group. */
  price?: Billionths;
  /** Where the triples are lines, and not the sums of groups. */
  runAt?(place: number): LineRun;
}

/** Quantities of one biller, and their prices. */
export interface Feed {
  /** The usage of a run of days, the latest last. What comes together is added up before anything is rounded. */
  usageOf(days: Day[]): Iterable<Quantities[]>;
  /** Null leaves a group out. */
  tariffOf(group: BareGroup): Tariff | null;
}

export interface TallySource {
  /** In order. */
  days: Day[];
  /** The last one names a row that several have. */
  feeds: Feed[];
  lineOf(groupId: number, run?: LineRun): CostLine;
  /** Where a filter shows which stored groups it can keep, the others are not read. */
  candidates?: ReadonlySet<number>;
  selector: Selector;
  discounts: DiscountSchedule;
  /** For each shared team, who bears its cost in a month. */
  shared: Map<string | null, (month: Month) => Share[]>;
  counting: Counting;
  conversionOf(tariff: Tariff, month: Month): Conversion | null;
  /** Of the fiscal year. */
  firstMonth: number;
}
