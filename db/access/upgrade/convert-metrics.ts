// Formats 1 and 2 had a row for each metric, in the order of loading. Deleting them in the order of their packs would
// write every page many times over, so they stay to the end, and the last pack says where to go on.
import { toSnakeCase } from 'drizzle-orm/casing';
import { floorTo } from '@/lib/base/time';
import { STRETCH } from '@/lib/ingest/minutes/minute-pack';
import { FIGURES, MINUTE_KINDS, type MinuteKind, type Sample } from '@/lib/ingest/minutes/sample';
import { reducedFlag } from '../../ingest/minutes/stored-packs';
import { WaitingMinutes } from '../../ingest/minutes/waiting-minutes';
import { recountTotals } from '../../ingest/record-totals';
import { storeMinutes } from '../../ingest/store-minutes';
import type { Store } from '../../store';
import type { Conversion } from './conversion';

const ROWS_PER_STEP = 50_000;

type Place = [clusterId: string, workspaceId: string, minute: number];
type OldRow = [
  loadId: number,
  claims: string,
  ...Place,
  driver: number,
  nodeType: string,
  own: string | number,
  ...(number | null)[],
];

const PLACE = 'cluster_id, workspace_id, minute';

export const METRICS: Conversion = {
  name: 'metrics',
  format: 3,
  tables: MINUTE_KINDS.map(toSnakeCase),
  prepare(store) {
    const steps = stepsOf(store);
    return () => steps.next().value ?? 0;
  },
};

function* stepsOf(store: Store): Generator<number, undefined> {
  const client = store.$client;
  for (const kind of MINUTE_KINDS) {
    const table = `old_${toSnakeCase(kind)}`;
    const lastPack = `select cluster_id, workspace_id, start + ${STRETCH} from minute_packs where reduced = ${reducedFlag(kind)}
      order by cluster_id desc, workspace_id desc, start desc limit 1`;
    let from = client.prepare<[], Place>(lastPack).raw().get() ?? (['', '', -Infinity] satisfies Place);
    const before = client.prepare<Place, number>(`select count(*) from ${table} where (${PLACE}) < (?, ?, ?)`);
    const convertedEarlier = before.pluck().get(...from);
    if (convertedEarlier) yield convertedEarlier;

    const next = `select ${PLACE} from ${table} where (${PLACE}) >= (?, ?, ?) order by ${PLACE} limit ${ROWS_PER_STEP}`;
    const lastOfNext = client
      .prepare<Place, Place>(`select * from (${next}) order by 1 desc, 2 desc, 3 desc limit 1`)
      .raw();
    for (let last = lastOfNext.get(...from); last; last = lastOfNext.get(...from)) {
      const to: Place = [last[0], last[1], floorTo(last[2], STRETCH) + STRETCH];
      yield convert(store, kind, from, to);
      from = to;
    }
  }
  for (const kind of MINUTE_KINDS) {
    client.exec(`delete from old_${toSnakeCase(kind)}; delete from row_claims where kind = '${kind}'`);
    recountTotals(store, kind);
  }
  client.exec(`delete from pending_changes where subject = 'minutes'`);
}

/** Each import's own version comes again, in the order of the imports. Returns the number of old rows. */
function convert(store: Store, kind: MinuteKind, from: Place, to: Place): number {
  const own = kind === 'nodeMinutes' ? 'instanceId' : 'nodes';
  const columns = ['driver', 'nodeType', own, ...FIGURES[kind]].map(toSnakeCase);
  const claims = `select json_group_array(json_array(load_id, version)) from row_claims
    where kind = '${kind}' and row_id = old.rowid`;
  const query = `select load_id, (${claims}), ${PLACE}, ${columns.join()} from old_${toSnakeCase(kind)} old
    where (${PLACE}) >= (?, ?, ?) and (${PLACE}) < (?, ?, ?)`;
  const waiting = new WaitingMinutes();
  let count = 0;
  for (const [loadId, claimed, clusterId, workspaceId, minute, ...stored] of store.$client
    .prepare<unknown[], OldRow>(query)
    .raw()
    .iterate(from, to)) {
    const holders: [load: number, version: string | null][] = [[loadId, null]];
    if (claimed !== '[]') holders.push(...(JSON.parse(claimed) as typeof holders));
    for (const [load, version] of holders.sort(([a], [b]) => a - b)) {
      const values = version === null ? stored : valuesOf(version, columns);
      waiting.add(kind, { clusterId, workspaceId }, sampleOfOld(kind, minute, values, load));
    }
    count += 1;
  }
  storeMinutes(store, waiting);
  return count;
}

function valuesOf(version: string, columns: string[]): unknown[] {
  const byColumn = JSON.parse(version) as Record<string, unknown>;
  return columns.map((column) => byColumn[column]);
}

/** A claim holds whole numbers as text. */
function sampleOfOld(
  kind: MinuteKind,
  minute: number,
  [driver, nodeType, own, ...figures]: unknown[],
  load: number,
): Sample {
  return {
    minute,
    driver: Number(driver) === 1,
    nodeType: nodeType as string,
    instanceId: kind === 'nodeMinutes' ? (own as string) : '',
    nodes: kind === 'nodeMinutes' ? 1 : Number(own),
    figures: figures.map((figure) => Number(figure ?? NaN)),
    loads: [load],
  };
}
