// Loads may bring one row with different values. A pack keeps each version once, with the loads that brought it, and
// the one that counts first. So an undo only has to strike its load out.
import { SYNCED } from '@/lib/model/records';
import { ROW_ORDER, type MinuteKind, type Sample } from './sample';

export interface MergeCounts {
  added: number;
  repeated: number;
  /** Of the repeats that an import had stored with other values: how many took over, and how many gave way. */
  replaced: number;
  ignored: number;
}

/** The samples of a pack with new ones, each of one load, settled in the order in which they came. Adds to `counts`. */
export function mergeSamples(kind: MinuteKind, stored: Sample[], incoming: Sample[], counts: MergeCounts): Sample[] {
  const order = ROW_ORDER[kind];
  const merged: Sample[] = [];
  let next = 0;
  for (const sample of incoming.sort(order)) {
    while (next < stored.length && order(stored[next] as Sample, sample) <= 0) merged.push(stored[next++] as Sample);
    let first = merged.length;
    while (first > 0 && order(merged[first - 1] as Sample, sample) === 0) first--;
    if (first === merged.length) {
      counts.added += 1;
      merged.push(sample);
    } else {
      counts.repeated += 1;
      merged.push(...settle(merged.splice(first), sample, counts));
    }
  }
  return merged.concat(stored.slice(next));
}

/** The samples of a pack as if a load had never come. */
export function withoutLoad(kind: MinuteKind, samples: Sample[], load: number): Sample[] {
  return struckOut(samples, load).sort((a, b) => ROW_ORDER[kind](a, b) || byPrecedence(a, b));
}

function settle(versions: Sample[], sample: Sample, counts: MergeCounts): Sample[] {
  const [counted, load] = [versions[0] as Sample, sample.loads[0] as number];
  // A synced row changes only to say more, as when a catalog has more columns than the one before.
  if (counted.loads[0] === SYNCED) return load === SYNCED && detailOf(sample) > detailOf(counted) ? [sample] : versions;
  if (load === SYNCED) return [sample];
  if (!isSame(counted, sample)) counts[detailOf(sample) >= detailOf(counted) ? 'replaced' : 'ignored'] += 1;

  const own = versions.find(({ loads }) => loads.includes(load));
  if (own && detailOf(own) > detailOf(sample)) return versions;
  const others = own ? struckOut(versions, load) : versions;
  const twin = others.find((version) => isSame(version, sample));
  const held = twin ? { ...twin, loads: [...twin.loads, load] } : sample;
  return [...others.filter((version) => version !== twin), held].sort(byPrecedence);
}

function struckOut(samples: Sample[], load: number): Sample[] {
  return samples.flatMap((sample) => {
    if (!sample.loads.includes(load)) return sample;
    return sample.loads.length === 1 ? [] : { ...sample, loads: sample.loads.filter((id) => id !== load) };
  });
}

/** The later import prevails, unless it says less, as from an export of fewer columns. */
function byPrecedence(a: Sample, b: Sample): number {
  return detailOf(b) - detailOf(a) || (b.loads.at(-1) as number) - (a.loads.at(-1) as number);
}

function detailOf({ nodeType, figures }: Sample): number {
  return figures.reduce((known, figure) => known + Number(!Number.isNaN(figure)), Number(nodeType !== ''));
}

function isSame(a: Sample, b: Sample): boolean {
  return (
    a.driver === b.driver &&
    a.nodeType === b.nodeType &&
    a.figures.every((figure, at) => Object.is(figure, b.figures[at]))
  );
}
