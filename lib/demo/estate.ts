import { DAY, floorTo, type Instant } from '@/lib/base/time';
import type { Cells } from '@/lib/ingest/rows/row';
import { IMPORT_TABLES } from '@/lib/ingest/tables';
import { cloudBillFiles } from './cloud-bills/bill-files';
import { SCENARIOS } from './scenarios';
import { nodeTypeRows, workspaceRows } from './simulation/account';
import { MACHINES, type MachineDay } from './simulation/machines';
import { priceRows } from './simulation/prices';
import type { Expectation, SimulatedFile, Scenario, TableRows } from './simulation/scenario';

export interface EstateOptions {
  now: Instant;
  /** Whole days of bill before the anchor's day. */
  days?: number;
  metricDays?: number;
  /** Names from the registry, or scenarios of the caller's own. By default, the whole registry. */
  scenarios?: (string | Scenario)[];
  /**
   * The time from which the first day and events such as "fixed three weeks ago" are counted back: by default `now`.
   * Keep it while `now` moves on, and the estate only gains rows.
   */
  anchor?: Instant;
}

interface Estate {
  /** Rows in Databricks' own columns, by table name. They are made as they are read, and can be read again. */
  tables: Record<string, Iterable<Cells>>;
  eventLogs(): SimulatedFile[];
  cloudBills(): SimulatedFile[];
  expectations: Expectation[];
}

const BILL_DAYS = 90;
/** Node minutes are most of the rows, and the demo must load in seconds. */
const METRIC_DAYS = 14;

export function demoEstate(options: EstateOptions): Estate {
  const { now, days = BILL_DAYS, metricDays = METRIC_DAYS } = options;
  const anchor = floorTo(options.anchor ?? now, DAY);
  const calendar = { now, anchor, start: anchor - days * DAY, metricsStart: anchor - metricDays * DAY };
  const scenarios = options.scenarios?.map(scenarioOf) ?? SCENARIOS;
  const simulated = scenarios.map((scenario) => scenario.simulate(calendar));
  const sources: TableRows[] = [
    {
      'billing.list_prices': () => priceRows(calendar),
      'access.workspaces_latest': workspaceRows,
      'compute.node_types': nodeTypeRows,
    },
    ...simulated,
  ];
  const rowsOf = (table: string): Iterable<Cells> => ({
    *[Symbol.iterator]() {
      for (const source of sources) yield* source[table]?.() ?? [];
    },
  });
  // A scenario lies in one workspace, so its first row tells.
  const usageOnAzure = (): Cells[] =>
    simulated.flatMap(({ 'billing.usage': usage = () => [] }) => {
      const [first] = usage();
      return first?.cloud === 'AZURE' ? [...usage()] : [];
    });
  const names = IMPORT_TABLES.map(({ name }) => name).filter((name) => sources.some((source) => name in source));
  return {
    tables: Object.fromEntries(names.map((name) => [name, rowsOf(name)])),
    eventLogs: () => scenarios.flatMap((scenario) => scenario.eventLogs?.(calendar) ?? []),
    cloudBills: () => cloudBillFiles(calendar, [...rowsOf(MACHINES)] as MachineDay[], usageOnAzure()),
    expectations: scenarios.flatMap((scenario) => scenario.expectations),
  };
}

function scenarioOf(wanted: string | Scenario): Scenario {
  const scenario = typeof wanted === 'string' ? SCENARIOS.find(({ name }) => name === wanted) : wanted;
  if (!scenario) throw new Error(`The demo estate has no scenario named ${String(wanted)}.`);
  return scenario;
}
