import { unpackSamples } from '@/lib/ingest/minutes/minute-pack';
import { MINUTE_KINDS, type MinuteKind, type Sample } from '@/lib/ingest/minutes/sample';
import { mergeSamples, type MergeCounts } from '@/lib/ingest/minutes/versions';
import { inTransaction, type Store } from '../store';
import { readPack, SAMPLES_PER_TRANSACTION, savePack, type PackKey } from './minutes/stored-packs';
import type { WaitingMinutes } from './minutes/waiting-minutes';
import { addToTotals } from './record-totals';

const forEachKind = <Value>(make: () => Value): Record<MinuteKind, Value> => ({
  nodeMinutes: make(),
  clusterMinutes: make(),
});

/** Merges the waiting rows into the packs, in short transactions, and closes them. Needs the data lock. */
export function storeMinutes(
  store: Store,
  waiting: WaitingMinutes,
  onProgress?: (done: number, total: number) => void,
): Record<MinuteKind, MergeCounts> {
  const counts = forEachKind(() => ({ added: 0, repeated: 0, replaced: 0, ignored: 0 }));
  const packs = waiting.byPack();
  let done = 0;
  const storeSome = (): void => {
    const added = forEachKind(() => ({ rows: 0, firstTime: Infinity, lastTime: -Infinity }));
    for (const end = Math.min(waiting.count, done + SAMPLES_PER_TRANSACTION); done < end;) {
      const [key, incoming] = packs.next().value as [PackKey, Sample[]];
      const [stored, before] = [readPack(store, key), counts[key.kind].added];
      const merged = mergeSamples(key.kind, stored ? unpackSamples(stored) : [], incoming, counts[key.kind]);
      savePack(store, key, merged, stored);
      const totals = added[key.kind];
      totals.rows += counts[key.kind].added - before;
      totals.firstTime = Math.min(totals.firstTime, (merged[0] as Sample).minute);
      totals.lastTime = Math.max(totals.lastTime, (merged.at(-1) as Sample).minute);
      done += incoming.length;
    }
    for (const kind of MINUTE_KINDS) addToTotals(store, kind, added[kind]);
  };
  try {
    while (done < waiting.count) {
      inTransaction(store, storeSome);
      onProgress?.(done, waiting.count);
    }
  } finally {
    packs.return(undefined);
    waiting.close();
  }
  return counts;
}
