// Which settings of a workload were changed in the window, whether or not a finding asked for it.
import { groupBy } from '@/lib/base/collections';
import { addDays, dayOf, type Day, type Instant } from '@/lib/base/time';
import type { BillLine } from '@/lib/model/charge';
import type { ClusterRecord } from '@/lib/model/records';
import type { Window } from '@/lib/model/window';
import { isClassic } from '@/lib/model/workload';
import { clusterTunables } from '@/lib/workloads/classic/cluster-tunables';
import type { Directory } from '@/lib/workloads/descriptor/directory';
import { switchWords, type Tunables } from '@/lib/workloads/descriptor/tunables';
import type { RecordedWorkload } from '@/lib/workloads/estate/complete-workload';
import { findKind, versionsOf } from '@/lib/workloads/kinds';

/** What is undone within this many days, or comes round every week, is no change. */
const SETTLING_DAYS = 8;

export interface SettingChange {
  on: Day;
  words: string;
  /** The label of what was noticed. Null for a fix that somebody recorded. */
  setting: string | null;
  /** The earliest day that it was noticed from. While that is in the window, each analysis notices it afresh. */
  from: Day;
}

interface Sighting {
  time: Instant;
  tunables: Tunables;
}

export function noticeChanges(workload: RecordedWorkload, directory: Directory, window: Window): SettingChange[] {
  const kind = findKind(workload.kind);
  if (kind?.isPooled?.({ ...workload.ref, key: workload.resourceKey })) return [];
  const versions = versionsOf(workload.ref, directory)
    .filter(({ deleteTime, changeTime }) => deleteTime === null && changeTime < window.end)
    .map((version) => ({ time: version.changeTime, tunables: kind?.tunablesOf?.(version) ?? {} }));
  const edits = changesIn(versions).filter(({ on }) => on >= dayOf(window.start));

  // Each run has a new cluster, and only the window's runs are known. Its first days cannot show what came before.
  const clusters = isClassic(workload) && workload.kind !== 'cluster' ? workload.configHistory : [];
  const ofClusters = changesIn(
    endsOfStretches(clusters, isSetAlike).map((config) => ({ time: config.changeTime, tunables: runTunables(config) })),
  );
  const part = workload.ref.clusterKey ? ` (${workload.ref.clusterKey})` : '';
  const ofRuns = [...ofClusters, ...changesIn(billedTunables(workload))]
    .filter(({ on }) => on >= addDays(dayOf(window.start), SETTLING_DAYS))
    .filter(({ setting }) => !edits.some((edit) => edit.setting === setting))
    .map((change) => ({ ...change, words: change.words + part, from: earliestNeeded(change) }));
  return [...edits.map((edit) => ({ ...edit, from: edit.on })), ...ofRuns];
}

/** The first and the last of each stretch of like items, which say all that the stretch does. */
function endsOfStretches<Item>(items: Item[], isLike: (one: Item, other: Item) => boolean): Item[] {
  const goesOn = items.map((item, at) => at > 0 && isLike(item, items[at - 1] as Item));
  return items.filter((_, at) => !goesOn[at] || !goesOn[at + 1]);
}

/** What differs from one run's cluster to the next though nobody changed anything. */
const OF_ONE_RUN = new Set(['loadId', 'clusterId', 'name', 'changeTime', 'createTime', 'deleteTime', 'tags']);

function isSetAlike(one: ClusterRecord, other: ClusterRecord): boolean {
  return (Object.keys(one) as (keyof ClusterRecord)[]).every(
    (field) => one[field] === other[field] || OF_ONE_RUN.has(field),
  );
}

function runTunables(config: Parameters<typeof clusterTunables>[0]): Tunables {
  return { ...clusterTunables(config), 'Auto-termination': null };
}

function earliestNeeded({ on, from }: SettingChange): Day {
  const settled = addDays(on, -SETTLING_DAYS);
  return from < settled ? from : settled;
}

/** No table but the bill has these. */
function billedTunables(workload: RecordedWorkload): Sighting[] {
  const tunablesOf = ({ photon, performanceTarget }: BillLine): Tunables =>
    isClassic(workload)
      ? { Photon: switchWords(photon) }
      : { 'Performance mode': performanceTarget?.toLowerCase().replaceAll('_', ' ') };
  const isLike = (line: BillLine, other: BillLine): boolean =>
    line.photon === other.photon && line.performanceTarget === other.performanceTarget;
  return endsOfStretches(workload.bill, isLike).map((line) => ({ time: line.start, tunables: tunablesOf(line) }));
}

function changesIn(sightings: Sighting[]): SettingChange[] {
  const known = sightings.flatMap(({ time, tunables }) =>
    Object.entries(tunables).flatMap(([setting, value]) => (value ? { setting, value, time } : [])),
  );
  return [...groupBy(known, ({ setting }) => setting)].flatMap(([setting, seen]) => {
    const spells = spellsOf(seen);
    return spells.flatMap((spell, index) => {
      const before = spells[index - 1];
      if (!before) return [];
      const on = dayOf(spell.start);
      const [since, until] = [addDays(on, -SETTLING_DAYS), addDays(on, SETTLING_DAYS)];
      const returns = spells.some((it, at) => at > index && it.value === before.value && dayOf(it.start) <= until);
      // A spell lasts until the next one starts.
      const wasThere = spells.some(
        (it, at) => at < index - 1 && it.value === spell.value && dayOf((spells[at + 1] ?? it).start) >= since,
      );
      if (returns || wasThere) return [];
      return { on, setting, words: `${setting}: from ${before.value} to ${spell.value}`, from: dayOf(before.lastSeen) };
    });
  });
}

function spellsOf(seen: { value: string; time: Instant }[]): { value: string; start: Instant; lastSeen: Instant }[] {
  const spells: ReturnType<typeof spellsOf> = [];
  for (const { value, time } of seen) {
    const last = spells.at(-1);
    if (last?.value === value) last.lastSeen = time;
    else spells.push({ value, start: time, lastSeen: time });
  }
  return spells;
}
