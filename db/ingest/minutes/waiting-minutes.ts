import Database from 'better-sqlite3';
import { messageOf, UserError } from '@/lib/base/errors';
import { copyOf } from '@/lib/base/memoized';
import { floorTo } from '@/lib/base/time';
import { PackWriter, STRETCH, unpackSamples } from '@/lib/ingest/minutes/minute-pack';
import type { MinuteKind, Sample } from '@/lib/ingest/minutes/sample';
import type { PackKey } from './stored-packs';

/** What is gathered in memory at a time: some 30 MB. */
const MOST = { samples: 200_000, pieces: 10_000 };

interface Piece extends PackKey {
  writer: PackWriter;
}

type OfCluster = Pick<PackKey, 'clusterId' | 'workspaceId'>;
type PieceRow = [clusterId: string, workspaceId: string, start: number, MinuteKind, string, string, Buffer];

/**
 * Sorts the metric rows of a load by their pack, so that each pack is written once whatever the order of a file. They
 * wait in a temporary database, which SQLite keeps in memory while it is small, and which no kill leaves behind.
 */
export class WaitingMinutes {
  count = 0;
  private readonly client = new Database('');
  private pieces = new Map<string, Piece>();
  private gathered = 0;
  private last: Piece | undefined;

  constructor() {
    this.client.exec(`pragma journal_mode = OFF;
      create table pieces (cluster_id, workspace_id, start, kind, names, loads, bytes); begin`);
  }

  add(kind: MinuteKind, cluster: OfCluster, sample: Sample): void {
    this.pieceFor(kind, cluster, floorTo(sample.minute, STRETCH)).writer.add(sample);
    this.count += 1;
    if (++this.gathered >= MOST.samples || this.pieces.size >= MOST.pieces) this.putAway();
  }

  /** The samples of each pack, in the order in which they came. */
  *byPack(): Generator<[PackKey, Sample[]]> {
    this.putAway();
    const sorted = this.client.prepare<[], PieceRow>('select * from pieces order by 1, 2, 3, 4, rowid').raw();
    let key: PackKey | undefined;
    let samples: Sample[] = [];
    try {
      for (const [clusterId, workspaceId, start, kind, names, loads, bytes] of sorted.iterate()) {
        if (!isOf(key, clusterId, workspaceId, start, kind)) {
          if (key) yield [key, samples];
          [key, samples] = [{ clusterId, workspaceId, start, kind }, []];
        }
        unpackSamples({ kind, start, names, loads, bytes }, samples);
      }
    } catch (error) {
      throw explained(error);
    }
    if (key) yield [key, samples];
  }

  close(): void {
    this.client.close();
  }

  private pieceFor(kind: MinuteKind, { clusterId, workspaceId }: OfCluster, start: number): Piece {
    if (isOf(this.last, clusterId, workspaceId, start, kind)) return this.last as Piece;
    const name = `${kind[0]}${start / STRETCH} ${clusterId.length} ${clusterId}${workspaceId}`;
    this.last = this.pieces.get(name);
    if (this.last) return this.last;
    const writer = new PackWriter(kind, start);
    this.last = { clusterId: copyOf(clusterId), workspaceId: copyOf(workspaceId), start, kind, writer };
    this.pieces.set(name, this.last);
    return this.last;
  }

  private putAway(): void {
    const insert = this.client.prepare<PieceRow>('insert into pieces values (?, ?, ?, ?, ?, ?, ?)');
    try {
      for (const { clusterId, workspaceId, start, kind, writer } of this.pieces.values()) {
        const { names, loads, bytes } = writer.finish();
        insert.run(clusterId, workspaceId, start, kind, names, loads, bytes);
      }
    } catch (error) {
      throw explained(error);
    }
    [this.pieces, this.gathered, this.last] = [new Map(), 0, undefined];
  }
}

function isOf(key: PackKey | undefined, clusterId: string, workspaceId: string, start: number, kind: MinuteKind) {
  return key?.start === start && key.clusterId === clusterId && key.workspaceId === workspaceId && key.kind === kind;
}

/** Otherwise the store's own disk would be blamed. */
function explained(error: unknown): unknown {
  if (!(error instanceof Database.SqliteError)) return error;
  return new UserError(
    `Metrics could not be sorted in the temporary folder: ${messageOf(error)}. Free some space there, or set SQLITE_TMPDIR to another folder, and run the command again.`,
    { cause: error },
  );
}
