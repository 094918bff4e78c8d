import { formatCount, formatNumber } from '@/lib/base/format';
import type { Implausible } from '../rows/plausible';
import { Refusal } from './formats/refusal';

export const MOST_NAMED = 5;
/** With more rows than both of these set aside, the rest would give a false picture. */
const MOST_SET_ASIDE = { rows: 10, share: 0.01 };

/** The rows of one sheet that cannot be true. */
export class SetAsideRows {
  count = 0;
  private readonly named: { row: number; problem: string }[] = [];

  constructor(private readonly file: string) {}

  add(row: number, { message }: Implausible): void {
    if ((this.count += 1) <= MOST_NAMED) this.named.push({ row, problem: message });
  }

  /** `kept` is the number of rows that were read. Throws where too few are left. */
  notices(kept: number): string[] {
    const { named, count, file } = this;
    const [first] = named;
    if (first && (kept === 0 || count > Math.max(MOST_SET_ASIDE.rows, MOST_SET_ASIDE.share * kept))) {
      const others = count > 1 ? ` ${formatNumber(count)} of its rows cannot be true.` : '';
      throw new Refusal({ file, row: first.row }, `${first.problem}${others} Export the table again.`);
    }
    return [
      ...named.map(({ row, problem }) => `row ${row} was set aside: ${problem}`),
      ...(count > MOST_NAMED
        ? [`${formatCount(count - MOST_NAMED, 'more row')} that cannot be true were set aside.`]
        : []),
    ];
  }
}
