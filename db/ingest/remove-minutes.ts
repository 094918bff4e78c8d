import type { Instant } from '@/lib/base/time';
import { unpackSamples } from '@/lib/ingest/minutes/minute-pack';
import { MINUTE_KINDS } from '@/lib/ingest/minutes/sample';
import { withoutLoad } from '@/lib/ingest/minutes/versions';
import type { Store } from '../store';
import { removePack, savePack, visitPacks } from './minutes/stored-packs';
import { recountTotals } from './record-totals';

/** Takes out the metrics that only this import holds. Needs the data lock. */
export function removeMinutesOf(store: Store, loadId: number): void {
  const holdsLoad = `instr(loads, '${loadId}') and exists (select 1 from json_tree(loads) where atom = ${loadId})`;
  visitPacks(store, holdsLoad, (pack) => {
    if (pack.loads === `[[${loadId}]]`) removePack(store, pack);
    else savePack(store, pack, withoutLoad(pack.kind, unpackSamples(pack), loadId));
  });
  for (const kind of MINUTE_KINDS) recountTotals(store, kind);
}

/** Deletes the metrics before a midnight, and returns how many rows went. Needs the data lock. */
export function removeMinutesBefore(store: Store, midnight: Instant, onProgress: (done: number) => void): number {
  let removed = 0;
  visitPacks(
    store,
    `start < ${midnight}`,
    (pack) => {
      removePack(store, pack);
      removed += pack.rows;
    },
    () => onProgress(removed),
  );
  for (const kind of MINUTE_KINDS) recountTotals(store, kind);
  return removed;
}
