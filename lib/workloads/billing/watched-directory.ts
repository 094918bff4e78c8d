import { hash } from 'node:crypto';
import type { Dependency, DependencyKind } from '@/lib/cost/day-rollup';
import { isAllPurposeSource } from '../descriptor/clues';
import type { Directory } from '../descriptor/directory';

/** A directory that notes the few things that one trace asks about, whether it knows it or not. */
export function watchDirectory(directory: Directory): Directory & { asked: Dependency[] } {
  const asked: Dependency[] = [];
  const watch =
    <Result>(subject: DependencyKind, lookUp: (workspaceId: string, id: string) => Result) =>
    (workspaceId: string, id: string) => {
      if (!asked.some((one) => one.id === id && one.subject === subject && one.workspaceId === workspaceId))
        asked.push({ subject, id, workspaceId });
      return lookUp(workspaceId, id);
    };
  return {
    ...directory,
    cluster: watch('cluster', directory.cluster),
    job: watch('job', directory.job),
    pipeline: watch('pipeline', directory.pipeline),
    warehouse: watch('warehouse', directory.warehouse),
    endpoint: watch('endpoint', directory.endpoint),
    submission: watch('job', directory.submission),
    asked,
  };
}

/** While this stays the same, a new version of the thing changes no usage from before that version. */
export function fingerprintOf(dependency: Dependency, directory: Directory): number {
  return parseInt(hash('sha1', JSON.stringify(factsForAllTime(dependency, directory))).slice(0, 8), 16);
}

/** The first version stands for earlier times, and the latest says which workload a cluster belongs to. */
function factsForAllTime({ subject, id, workspaceId, ofJob }: Dependency, directory: Directory): unknown[] {
  if (subject === 'sku') return [];
  if (subject === 'job') {
    const [first] = directory.job(workspaceId, id);
    return [first?.tags, first?.runAsName, first?.creatorName];
  }
  if (subject === 'endpoint') {
    // A name can pass to a new endpoint, whose first version then stands for earlier times.
    const versions = directory.endpoint(workspaceId, id);
    return [...new Set(versions.map(({ entities, owner }) => `${entities[0]?.endpointId} ${owner}`))];
  }
  const [first] = directory[subject](workspaceId, id);
  const latest = subject === 'cluster' ? directory.cluster(workspaceId, id).at(-1) : undefined;
  const forItsRun = ofJob && [latest?.owner, latest?.tags === first?.tags || latest?.tags];
  return [
    first?.tags,
    first?.owner,
    isAllPurposeSource(latest?.source) || [latest?.name, latest?.owner],
    forItsRun || null,
  ];
}
