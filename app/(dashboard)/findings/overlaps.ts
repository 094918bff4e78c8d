import { groupBy } from '@/lib/base/collections';
import { fixKeyOf } from '@/lib/findings/fix-key';
import type { Finding, StoredFinding } from '@/lib/model/finding';

type Amounts = Pick<Finding, 'monthlySaving' | 'standaloneSaving'>;

/** An earlier fix of the same workload leaves it nothing to save. */
export function isCountedElsewhere({ monthlySaving, standaloneSaving }: Amounts): boolean {
  return monthlySaving === 0 && standaloneSaving > 0;
}

/** The rows of a list, in its order. A finding that is counted elsewhere goes beneath another with its fix. */
export function foldOverlaps<Row extends StoredFinding>(findings: Row[]): Map<Row, Row[]> {
  const rows = new Map(findings.map((finding): [Row, Row[]] => [finding, []]));
  const overlaps = findings.filter(isCountedElsewhere);
  const hosts = groupBy([...findings.filter(({ monthlySaving }) => monthlySaving > 0), ...overlaps], fixKeyOf);
  for (const finding of overlaps) {
    const host = hosts.get(fixKeyOf(finding))?.[0] ?? finding;
    if (host === finding) continue;
    rows.get(host)?.push(finding);
    rows.delete(finding);
  }
  return rows;
}

/** What stands in place of a saving of zero. */
export function whyNoSaving(finding: Amounts & Pick<Finding, 'lever'>): string {
  if (finding.lever === null) return 'Not priced';
  return isCountedElsewhere(finding) ? 'Counted under another finding' : 'No saving';
}
