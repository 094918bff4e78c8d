import type { Period } from '@/lib/base/time';
import { warehouseNodes, warehouseSizeNamed } from '@/lib/cost/nodes/warehouses';
import { shapeOf } from '@/lib/ingest/queries/shape';
import type { Cells } from '@/lib/ingest/rows/row';
import { ownerOf, placeOf, tagsOf } from '../simulation/account';
import { addUse, usageRows, type HourlyUse, type Meter } from '../simulation/bill';
import { createdAt, lifeOf, startTimes, timestamp, type Calendar, type Schedule } from '../simulation/calendar';
import { machineDays, MACHINES, type MachineDay } from '../simulation/machines';
import { SKUS } from '../simulation/prices';
import { hexId } from '../simulation/random';
import { expectation, type Description, type Expectations, type Scenario } from '../simulation/scenario';
import { statementRows, warehouseEventRows, type Query, type Spell } from '../simulation/statements';
import { officeWork, uptime } from '../simulation/uptime';

const SIZES = {
  '2X_SMALL': { dbusPerHour: 4, cores: 8, nodeType: 'db.2xsmall' },
  X_SMALL: { dbusPerHour: 6, cores: 16, nodeType: 'db.xsmall' },
  SMALL: { dbusPerHour: 12, cores: 32, nodeType: 'db.small' },
  MEDIUM: { dbusPerHour: 24, cores: 64, nodeType: 'db.medium' },
  LARGE: { dbusPerHour: 40, cores: 128, nodeType: 'db.large' },
  X_LARGE: { dbusPerHour: 80, cores: 256, nodeType: 'db.xlarge' },
};

/** Of the cores, while a query runs. Half the size would be noticeably slower. */
const BUSY_SHARE = 0.45;

const SKUS_BY_TYPE = { CLASSIC: SKUS.classicSql, PRO: SKUS.proSql, SERVERLESS: SKUS.serverlessSql };

interface Warehouse extends Description {
  type: keyof typeof SKUS_BY_TYPE;
  size: keyof typeof SIZES;
  /** One by default. It is billed for the fewest. */
  clusters?: { min: number; max: number };
  /** 0 is never. */
  autoStopMinutes: number;
  /** Spells of queries in office hours. */
  queries?: { from: number; to: number; busyMinutes: number; pauseMinutes: number };
  statements?: (Query & Expectations)[];
  /** What a dashboard, an alert or a job sends, whether or not people are at work. `seconds` is for all its statements. */
  scheduled?: { schedule: Schedule; seconds: number; statements: Query[] }[];
}

export function warehouse(about: Warehouse): Scenario {
  const id = hexId(16, 'warehouse', about.name);
  return {
    name: about.name,
    expectations: [
      expectation(about, { kind: 'warehouse', id }, about),
      ...(about.statements ?? [])
        .filter(({ plants }) => plants)
        .map((query) =>
          expectation(
            about,
            { kind: 'query', id: shapeOf(query.text.replaceAll('DAY', "''")).shapeId, name: query.text },
            query,
          ),
        ),
    ],
    simulate(calendar) {
      const life = lifeOf(calendar, about);
      const spells = spellsOf(about, life);
      const use: HourlyUse = new Map();
      const stretches = uptime(
        spells.map(({ start, end }) => ({ start, end, phase: null })),
        () => about.autoStopMinutes,
        life,
      );
      for (const stretch of stretches) {
        addUse(use, stretch, SIZES[about.size].dbusPerHour * (about.clusters?.min ?? 1));
      }
      return {
        'billing.usage': () => usageRows(about, meterOf(about, id), use, calendar),
        [MACHINES]: () => machinesOf(about, id, stretches),
        'compute.warehouses': () => [warehouseRow(about, id, calendar)],
        'compute.warehouse_events': () => warehouseEventRows(about, id, stretches, calendar),
        'query.history': () => statementRows(about, id, spells, calendar),
      };
    },
  };
}

function machinesOf(about: Warehouse, id: string, stretches: Period[]): MachineDay[] {
  const size = about.type === 'SERVERLESS' ? null : warehouseSizeNamed(about.size);
  const runs = (size ? warehouseNodes(size, about.workspace.cloud ?? 'AWS') : []).flatMap(({ nodeType, nodes }) =>
    stretches.map(({ start, end }) => ({ start, end, nodeType, nodes: nodes * (about.clusters?.min ?? 1) })),
  );
  return machineDays(about, { SqlEndpointId: id }, runs);
}

function spellsOf({ name, size, queries, statements = [], scheduled = [] }: Warehouse, life: Period): Spell[] {
  const withCores = (query: Query) => ({ cores: (BUSY_SHARE * SIZES[size].cores) / (query.atOnce ?? 1), ...query });
  // Warehouses report no node metrics, so only the length of a spell matters.
  const byPeople = queries
    ? officeWork(name, { ...queries, phases: [{ minutes: queries.busyMinutes, cpu: 0, memory: 0 }] }, life)
    : [];
  return [
    ...byPeople.map(({ start, end }) => ({ start, end, queries: statements.map(withCores) })),
    ...scheduled.flatMap(({ schedule, seconds, statements: sent }) =>
      startTimes(schedule, life).map((start) => ({ start, end: start + seconds * 1000, queries: sent.map(withCores) })),
    ),
  ];
}

function meterOf(about: Warehouse, id: string): Meter {
  const serverless = about.type === 'SERVERLESS';
  return {
    sku: SKUS_BY_TYPE[about.type],
    product: 'SQL',
    metadata: { warehouse_id: id, node_type: SIZES[about.size].nodeType },
    identity: { owned_by: ownerOf(about) },
    features: { sql_tier: about.type === 'CLASSIC' ? 'CLASSIC' : 'PRO', is_serverless: serverless, is_photon: true },
  };
}

function warehouseRow(about: Warehouse, id: string, calendar: Calendar): Cells {
  return {
    ...placeOf(about),
    warehouse_id: id,
    warehouse_name: about.name,
    warehouse_type: about.type,
    warehouse_channel: 'CURRENT',
    warehouse_size: about.size,
    min_clusters: about.clusters?.min ?? 1,
    max_clusters: about.clusters?.max ?? 1,
    auto_stop_minutes: about.autoStopMinutes,
    tags: tagsOf(about),
    change_time: timestamp(createdAt(calendar, about)),
    delete_time: null,
    created_by: ownerOf(about),
  };
}
