import { sum } from '@/lib/base/collections';
import { formatCount } from '@/lib/base/format';
import { ONE, type Billionths } from '@/lib/base/money';
import { dayOf, type Day, type Instant } from '@/lib/base/time';
import { Refusal } from './formats/refusal';
import { isBlank, isTotalLabel } from './row-shape';

/** Not all, since a download may end in the middle of a group, and corrections are negative. */
const SHARE_OF_GROUPS = 0.9;
/** Two workloads may be of one size, but hardly of so many sizes together. */
const SIZES_BEYOND_CHANCE = 3;
/** What queries put in the place of the null that ROLLUP leaves. */
const ALL_LABEL = /^\(?all\b/i;
const NULL_TEXT = /^(null|nan|none|\(blank\))$/i;
const REMEDY =
  "Export it without subtotals: no ROLLUP, CUBE or GROUPING SETS. If it has none, fill its empty cells, as with coalesce(team, 'untagged').";

interface Sum {
  rows: number;
  total: number;
  largest: number;
}

/** The rows of one SKU at one time. */
interface Group extends Sum {
  /** The row that names least, and so may stand for the others. */
  broadest: { named: number; quantity: number; isLabelled: boolean; hasGap: boolean };
  mostNamed: number;
}

/**
 * An empty cell may mean "all", as ROLLUP writes it, or "none", as for untagged usage. Only the sums tell which. This
 * refuses a summary in which subtotals would count as usage, or usage would be left out as a subtotal.
 */
export class SubtotalCheck {
  private readonly groups = new Map<string, Group>();
  private readonly counted = new Map<Day, Sum>();
  private readonly withoutSku = new Map<Day, Sum>();
  private grandTotal = 0;

  /** `key` names the row's SKU and time, and the price that it was joined to. */
  addUsage(key: string, start: Instant, billionths: Billionths, cells: unknown[]): void {
    const quantity = Number(billionths) / Number(ONE);
    const texts = cells.flatMap((cell) => (isBlank(cell) ? [] : typeof cell === 'string' ? cell.trim() : 'a value'));
    const labels = texts.filter((text) => isTotalLabel(text) || ALL_LABEL.test(text)).length;
    const named = texts.filter((text) => !NULL_TEXT.test(text)).length - labels;
    const own = { named, quantity, isLabelled: labels > 0, hasGap: named < cells.length };
    const group = this.groups.get(key);
    const { broadest = own, mostNamed = named } = group ?? {};
    const isBroader = named < broadest.named || (named === broadest.named && quantity > broadest.quantity);
    this.groups.set(key, {
      ...withRow(group, quantity),
      broadest: isBroader ? own : broadest,
      mostNamed: Math.max(mostNamed, named),
    });
    this.counted.set(dayOf(start), withRow(this.counted.get(dayOf(start)), quantity));
  }

  /** For a row that was left out as the total of its day. */
  addWithoutSku(start: Instant, billionths: Billionths): void {
    const day = dayOf(start);
    this.withoutSku.set(day, withRow(this.withoutSku.get(day), Number(billionths) / Number(ONE)));
  }

  addGrandTotal(billionths: Billionths): void {
    this.grandTotal = Math.max(this.grandTotal, Number(billionths) / Number(ONE));
  }

  /** Gives a notice where the sums cannot tell. */
  check(file: string): string[] {
    const groups = [...this.groups.values()].filter(({ largest }) => largest > 0);
    const summed = groups.filter((group) => levelsOf(group, group.broadest.quantity) > 1);
    const areAllSummed = summed.length >= SHARE_OF_GROUPS * groups.length;
    const suspects = summed.filter(({ broadest }) => broadest.hasGap);
    // Two workloads of one size, of which one has no tag, are no proof.
    const isProof = (group: Group): boolean =>
      group.mostNamed > group.broadest.named &&
      (this.withoutSku.size > 0 || group.broadest.isLabelled || group.rows > levelsOf(group, group.broadest.quantity));
    const sizes = new Set(suspects.flatMap(({ rows, broadest }) => (rows === 2 ? broadest.quantity : [])));
    const whole = { rows: groups.length, total: sum(groups, ({ total }) => total), largest: 0 };
    const exceedsTotal = suspects.length > 0 && levelsOf(whole, this.grandTotal) > 1;
    if (areAllSummed && (summed.some(isProof) || sizes.size >= SIZES_BEYOND_CHANCE || exceedsTotal)) {
      throw new Refusal(
        { file },
        `each day and SKU has a row that is the sum of its others, so its usage would count twice. ${REMEDY}`,
      );
    }
    for (const [day, left] of this.withoutSku) {
      if (left.largest <= 0 || levelsOf(left, this.counted.get(day)?.total ?? 0) > 0) continue;
      throw new Refusal(
        { file },
        `its rows without a SKU on ${day} are not the total of that day's others, so they may be usage. Give every row the sku_name of billing.usage, and leave subtotals out.`,
      );
    }
    const doubtful = suspects.filter(({ broadest }) => areAllSummed || broadest.isLabelled);
    if (doubtful.length === 0) return [];
    return [
      `it has ${formatCount(doubtful.length, 'row')} that may be a subtotal, being the sum of the others of one day and SKU, but counted as usage. ${REMEDY}`,
    ];
  }
}

function withRow(before: Sum | undefined, quantity: number): Sum {
  const { rows = 0, total = 0, largest = quantity } = before ?? {};
  return { rows: rows + 1, total: total + quantity, largest: Math.max(largest, quantity) };
}

/** How many times the rows add up to `whole`, give or take rounding. 0 if they do not, or if one row is more. */
function levelsOf({ rows, total, largest }: Sum, whole: number): number {
  const levels = Math.round(total / whole);
  const rounding = whole / 1000 + Math.min(rows / 100, whole / 50);
  return whole > 0 && largest <= whole + rounding && Math.abs(total - levels * whole) <= rounding ? levels : 0;
}
