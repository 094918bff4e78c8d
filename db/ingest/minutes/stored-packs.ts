import { MINUTE } from '@/lib/base/time';
import { packSamples, type MinutePack } from '@/lib/ingest/minutes/minute-pack';
import { ROW_ORDER, type MinuteKind, type Sample } from '@/lib/ingest/minutes/sample';
import { preparedOnce } from '../../prepared';
import { inTransaction, type Store } from '../../store';

export interface PackKey extends Pick<MinutePack, 'kind' | 'start'> {
  clusterId: string;
  workspaceId: string;
}

export type StoredPack = PackKey & MinutePack & { rows: number };

/** Few enough that other writers, such as a saved setting, hardly wait. */
export const SAMPLES_PER_TRANSACTION = 50_000;

export const KIND_OF_PACK = "iif(reduced, 'clusterMinutes', 'nodeMinutes')";
export const reducedFlag = (kind: MinuteKind): number => Number(kind === 'clusterMinutes');

const COLUMNS = `cluster_id clusterId, workspace_id workspaceId, start, ${KIND_OF_PACK} kind, rows, loads, names, bytes`;
const HAS_KEY = '(cluster_id, workspace_id, start, reduced) = (?, ?, ?, ?)';
const valuesOf = (key: PackKey) => [key.clusterId, key.workspaceId, key.start, reducedFlag(key.kind)];

const statementsOf = preparedOnce(({ $client }) => ({
  read: $client.prepare<unknown[], StoredPack>(`select ${COLUMNS} from minute_packs where ${HAS_KEY}`),
  remove: $client.prepare(`delete from minute_packs where ${HAS_KEY}`),
  write: $client.prepare('insert or replace into minute_packs values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)'),
}));

export function readPack(store: Store, key: PackKey): StoredPack | undefined {
  return statementsOf(store).read.get(valuesOf(key));
}

export function removePack(store: Store, key: PackKey): void {
  statementsOf(store).remove.run(valuesOf(key));
}

/** Takes the samples in the order of a pack. Writes nothing if they are what is `stored`. */
export function savePack(store: Store, key: PackKey, samples: Sample[], stored?: MinutePack): void {
  if (samples.length === 0) return removePack(store, key);
  const { loads, names, bytes } = packSamples(key.kind, key.start, samples);
  if (stored?.loads === loads && stored.names === names && stored.bytes.equals(bytes)) return;
  const order = ROW_ORDER[key.kind];
  const rows = samples.filter((sample, at) => at === 0 || order(samples[at - 1] as Sample, sample) !== 0).length;
  const minuteAt = (at: number): number => ((samples.at(at) as Sample).minute - key.start) / MINUTE;
  statementsOf(store).write.run(...valuesOf(key), rows, minuteAt(0), minuteAt(-1), loads, names, bytes);
}

/** Visits the packs that meet a condition in SQL, in short transactions. The visitor may save or remove its pack. */
export function visitPacks(
  store: Store,
  condition: string,
  visit: (pack: StoredPack) => void,
  afterEach?: () => void,
): void {
  const rowIds = store.$client.prepare<[], number>(`select rowid from minute_packs where ${condition} order by 1`);
  const read = store.$client.prepare<[number], StoredPack>(`select ${COLUMNS} from minute_packs where rowid = ?`);
  const left = rowIds.pluck().all().reverse();
  while (left.length > 0) {
    inTransaction(store, () => {
      for (let rows = 0; rows < SAMPLES_PER_TRANSACTION && left.length > 0;) {
        const pack = read.get(left.pop() as number) as StoredPack;
        visit(pack);
        rows += pack.rows;
      }
    });
    afterEach?.();
  }
}

/** Scans the packs, but opens none. */
export function countMinutes(store: Store, kind: MinuteKind): { rows: number; firstTime: number; lastTime: number } {
  const query = `select coalesce(sum(rows), 0) rows, min(start + first * ${MINUTE}) firstTime,
    max(start + last * ${MINUTE}) lastTime from minute_packs where reduced = ?`;
  return store.$client.prepare(query).get(reducedFlag(kind)) as ReturnType<typeof countMinutes>;
}
