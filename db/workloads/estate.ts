import { sql } from 'drizzle-orm';
import { toFloat } from '@/lib/base/money';
import { dayOf, daysIn, type Day } from '@/lib/base/time';
import type { NodeCatalog } from '@/lib/cost/nodes/catalog';
import type { PriceList } from '@/lib/cost/price-list';
import { tagReader } from '@/lib/cost/teams/tag-reader';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import type { Window } from '@/lib/model/window';
import type { Estate } from '@/lib/rules/engine/rule';
import { netUsage } from '@/lib/workloads/estate/billed-usage';
import { Ledger } from '@/lib/workloads/estate/ledger';
import { outlineAccounts, outlineUnbilled, type Outlined } from '@/lib/workloads/estate/outlines';
import { joinTimelines } from '@/lib/workloads/estate/timelines';
import { readCostReport } from '../cost/cost-report';
import { readJobShare } from '../cost/job-share';
import { readPriceList } from '../cost/price-list';
import { readRequiredTags, readTeamResolvers } from '../cost/teams';
import { readCancellations } from '../ingest/cancelled-workspaces';
import { readDirectory } from '../ingest/directory';
import { readSharedKeys } from '../ingest/shared-keys';
import { readUnreadBefore } from '../ingest/unread-history';
import { readUsageOfDay, type ContextCache } from '../ingest/usage-of-day';
import { workspaces } from '../schema/sources';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readAccountCatalog, type LearntCatalog } from './account-catalog';
import { readActivity } from './activity';
import { readJobSlices } from './job-slices';
import { readMeasuredClusters } from './measured-clusters';
import { readOwnerOverrides } from './owner-overrides';
import { readUnbilled } from './unbilled';

export type StoredEstate = Estate & { catalog: LearntCatalog };

/** Every workload of the window, without its metrics. */
export function readEstate(store: Store, window: Window): StoredEstate {
  const prices = readPriceList(store);
  const catalog = readAccountCatalog(store, window.asOf);
  const isCancelled = readCancellations(store, window.asOf);
  const named = store
    .select()
    .from(workspaces)
    .orderBy(sql`rowid`)
    .all();
  return {
    window,
    catalog,
    currency: prices.currency,
    ...readWorkloads(store, window, prices, catalog),
    readDailyCost(key, range) {
      if (readUnreadBefore(store, range.from)) return null;
      const { rows } = readCostReport(store, { ...range, unshared: true, filters: [{ by: 'workload', keys: [key] }] });
      return new Map(rows.map((row) => [row.key as Day, row.cost]));
    },
    workspaces: new Map(named.map((workspace) => [workspace.workspaceId, workspace])),
    sides: readJobShare(store, { from: dayOf(window.start), to: window.asOf }).filter(
      ({ workspaceId }) => !isCancelled(workspaceId),
    ),
    requiredTags: readRequiredTags(store),
    tagReader: tagReader(readSetting(store, TEAM_SETTINGS)),
    activity: readActivity(store, window),
    priceOf(sku, cloud) {
      const price = prices.priceAt({ sku, cloud, unit: 'DBU' }, window.end - 1);
      return price === null ? null : toFloat(price);
    },
  };
}

function readWorkloads(
  store: Store,
  window: Window,
  prices: PriceList,
  catalog: NodeCatalog,
): Pick<Estate, 'workloads' | 'jobs' | 'readHistory' | 'readConfigHistory'> {
  const lookups = {
    window,
    directory: readDirectory(store),
    ownerOverrides: readOwnerOverrides(store),
    ...readTeamResolvers(store),
  };
  const ledger = new Ledger(lookups.directory, readSharedKeys(store));
  const contexts: ContextCache = new Map();
  for (const day of daysIn({ from: dayOf(window.start), to: window.asOf })) {
    const billed = netUsage(
      // A summary has no hours, and a rule must not be given made-up ones.
      readUsageOfDay(store, day, contexts).filter(({ context }) => context.origin !== 'summary'),
      prices,
    );
    for (const usage of billed.sort((a, b) => a.line.start - b.line.start)) ledger.addUsage(usage);
    // A context that a day lacks was most likely of one run.
    const used = new Set(billed.map(({ context }) => context));
    for (const [id, context] of contexts) if (!used.has(context)) contexts.delete(id);
  }
  for (const cluster of readMeasuredClusters(store, window)) ledger.addCluster(cluster);
  const timelines = joinTimelines(readJobSlices(store, window), ledger, lookups);
  const sources = { ...lookups, catalog, timelines, bill: ledger.bill };
  const billed = outlineAccounts(ledger.accounts.values(), sources);
  const inUse = new Set(billed.map(({ outline }) => outline.ref.workspaceId));
  const unbilled = { ...lookups, catalog, currency: prices.currency, ...readUnbilled(store, window, inUse) };
  const outlined = [...billed, ...outlineUnbilled(ledger, billed, unbilled)];
  const workloads = outlined.map(({ outline }) => outline).sort((a, b) => a.key.localeCompare(b.key));
  return { workloads, jobs: timelines.jobs, ...historiesOf(outlined) };
}

function historiesOf(outlined: Outlined[]): Pick<Estate, 'readHistory' | 'readConfigHistory'> {
  const byKey = new Map(outlined.map((own) => [own.outline.key, own]));
  return {
    readHistory: ({ key }, ofItsJob) => (byKey.get(key) as Outlined).readHistory(ofItsJob),
    readConfigHistory: ({ key }) => (byKey.get(key) as Outlined).readConfigHistory(),
  };
}
