import { UserError } from '@/lib/base/errors';
import { dayOf, monthOf, type Month } from '@/lib/base/time';
import { INVOICES, isForDatabricks } from '@/lib/cost/close/invoices';
import { selectorOf, type CostSelection } from '@/lib/cost/cost-query';
import { DISCOUNTS, discountSchedule } from '@/lib/cost/discounts';
import { pricedAt } from '@/lib/cost/price-list';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { focusTable, type FocusRow } from '@/lib/reports/export/focus';
import type { ExportTable } from '@/lib/reports/export/table';
import { traceUsage } from '@/lib/workloads/billing/trace-usage';
import { versionAt } from '@/lib/workloads/descriptor/directory';
import { versionsOf } from '@/lib/workloads/kinds';
import { readClosedMonths } from '../cost/close/closes';
import { readCostLines } from '../cost/cost-lines';
import { readNodeCatalog, readPriceList } from '../cost/price-list';
import { readStoredDays } from '../cost/usage-span';
import { readDirectory } from '../ingest/directory';
import { missPrunedDays } from '../ingest/pruned-days';
import { readUsageOfDay } from '../ingest/usage-of-day';
import { wholeStore } from '../scope';
import { readSetting } from '../settings';
import type { Store } from '../store';

/** One row for each row of the bill, read a day at a time as it is written out. Shared cost is not split. */
export function readFocusTable(store: Store, selection: CostSelection, columns?: string[]): ExportTable {
  const pruned = missPrunedDays(store, selection, 'A FOCUS export needs');
  if (pruned) throw new UserError(pruned);
  const prices = readPriceList(store);
  const directory = readDirectory(store);
  const catalog = readNodeCatalog(store);
  const discounts = discountSchedule(readSetting(store, DISCOUNTS));
  const lines = readCostLines(store, readSetting(store, TEAM_SETTINGS));
  const selector = selectorOf(selection.filters ?? [], store.scope, lines.reader);
  const settledMonths = readSettledMonths(wholeStore(store));

  function* charges(): Generator<FocusRow> {
    for (const day of readStoredDays(store, selection)) {
      const settled = settledMonths.get(monthOf(day)) ?? null;
      for (const usage of readUsageOfDay(store, day).sort((a, b) => a.start - b.start)) {
        const { jobId, attributionAt } = traceUsage(usage, directory);
        const correction = usage.recordType !== 'ORIGINAL';
        const price = prices.priceAt(usage.context, pricedAt(usage));
        const group = {
          ...attributionAt(usage.end - 1),
          price: price?.toString() ?? null,
          correction,
          measure: 'billed' as const,
        };
        const line = lines.ofGroup(group, { clusterId: usage.clusterId, jobId });
        if (!selector.keeps(line) || !selector.keepsTeam(line.team?.team ?? null)) continue;
        const cloud = group.cloud ?? catalog.get(group.nodeType ?? '')?.cloud ?? null;
        const { resource } = group;
        const version = resource.submitted ? null : versionAt(versionsOf(resource, directory), usage.end - 1);
        const name = version?.name ?? resource.name;
        const tags = { ...group.tags, ...group.inheritedTags };
        yield { usage, line, tags, price, cloud, name, settled, discount: discounts.rateFor(group, day) };
      }
    }
  }
  return focusTable(charges(), prices.currency, columns);
}

function readSettledMonths(store: Store): Map<Month, FocusRow['settled']> {
  const months = new Map<Month, FocusRow['settled']>();
  for (const { month } of readSetting(store, INVOICES).filter(isForDatabricks)) months.set(month, { on: null });
  for (const [month, { closedAt }] of readClosedMonths(store)) months.set(month, { on: dayOf(closedAt) });
  return months;
}
