import type { CostGroup } from './cost-group';
import type { DayRollup, Dependency, DependencyKind } from './day-rollup';
import type { PriceList } from './price-list';

type Line = DayRollup['lines'][number];

/** A line of a rollup whose rows were pruned. */
export type KeptLine = Omit<Line, 'group' | 'quantity'> & { group: string; quantity: string };

export function keepLines(lines: Line[]): KeptLine[] {
  return lines.map((line) => ({ ...line, group: JSON.stringify(line.group), quantity: String(line.quantity) }));
}

/**
 * The lines at the present price list. Where a price has since come to change within a line's hours, the line cannot
 * be split, and takes the price of its middle: the result is then not `exact`.
 */
export function repriceLines(
  kept: KeptLine[],
  prices: PriceList,
  parseGroup: (json: string) => CostGroup,
): { lines: Line[]; exact: boolean } {
  let exact = true;
  const lines = kept.map((line) => {
    const group = parseGroup(line.group);
    const price = prices.priceAt(group, Math.floor((line.firstEnd + line.lastEnd) / 2));
    exact &&= [line.firstEnd, line.lastEnd].every((end) => prices.priceAt(group, end) === price);
    group.price = price?.toString() ?? null;
    return { ...line, group, quantity: BigInt(line.quantity) };
  });
  return { lines, exact };
}

/** A new price must still reach the lines, and a cloud bill must still find the workspace of what they name. */
export function dependenciesOfKept(lines: Line[]): Dependency[] {
  const found = new Map<string, Dependency>();
  const note = (subject: DependencyKind, id: string | null, workspaceId: string): void => {
    if (id) found.set(`${subject}/${workspaceId}/${id}`, { subject, id, workspaceId });
  };
  for (const { group, clusterId, jobId } of lines) {
    const { sku, workspaceId, warehouseId, resource } = group;
    note('sku', sku, '');
    note('cluster', clusterId, workspaceId);
    note('job', jobId, workspaceId);
    note('warehouse', warehouseId, workspaceId);
    if (resource.kind === 'pipeline') note('pipeline', resource.id, workspaceId);
  }
  return [...found.values()];
}
