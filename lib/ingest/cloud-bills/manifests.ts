// Which files of an export are to be read: those of the newest complete run of each month.
import { z } from 'zod';
import { groupBy } from '@/lib/base/collections';
import type { Instant } from '@/lib/base/time';
import type { CostKind } from '@/lib/model/cloud-bill';
import {
  commonStart,
  folderOf,
  nameWithoutPacking,
  periodFolderOf,
  runFolderOf,
  segmentsOf,
  stemOf,
} from './part-names';

const text = z.string().optional().catch(undefined);
const count = z.coerce.number().int().nullish().catch(undefined);

/** The legacy report's, CUR 2.0's and Azure's. */
const manifestSchema = z.object({
  reportKeys: z.array(z.string()).optional(),
  assemblyId: text,
  account: text,
  dataFiles: z.array(z.string()).optional(),
  exportArn: text,
  blobs: z.array(z.object({ blobName: z.string(), dataRowCount: count.nullable() })).optional(),
  dataRowCount: count.nullable(),
  exportConfig: z.object({ type: text, resourceId: text }).optional().catch(undefined),
  runInfo: z.object({ submittedTime: text }).optional().catch(undefined),
});

export interface Manifest {
  path: string;
  parts: { key: string; rows: number | null }[];
  rows: number | null;
  costKind: CostKind | null;
  /** The export and month that it is a run of. */
  series: string;
  /** Sorts the runs of a series, oldest first. */
  age: string;
}

/** A manifest with the files that it lists. */
export interface BillRun {
  manifest: Manifest;
  /** By path, with the rows that each should have. */
  parts: Map<string, number | null>;
  /** As the manifest names them. */
  missing: string[];
}

export interface RunChoice {
  chosen: BillRun[];
  /** The newest run of each series that lacks a part, and whether an earlier run stands in for it. */
  incomplete: { run: BillRun; hasStandIn: boolean }[];
  /** Parts of other runs, and parts that their month's manifest does not list. */
  passedOver: Set<string>;
}

export function mayBeManifest(path: string): boolean {
  return /manifest[^\\/]*\.json$/i.test(path);
}

/** Null for JSON that is no manifest of a bill. */
export function manifestOf(path: string, json: unknown, changedAt: Instant): Manifest | null {
  const { data } = manifestSchema.safeParse(json);
  const parts =
    data?.blobs?.map(({ blobName, dataRowCount }) => ({ key: blobName, rows: dataRowCount ?? null })) ??
    (data?.reportKeys ?? data?.dataFiles)?.map((key) => ({ key, rows: null }));
  if (!data || !parts) return null;
  const firstKey = parts[0]?.key ?? '';
  const type = data.exportConfig?.type ?? '';
  const [ownPeriod, listedPeriod] = [periodFolderOf(path), periodFolderOf(firstKey)];
  const owner = [data.account, data.exportArn, data.exportConfig?.resourceId, type];
  const stamp = [data.runInfo?.submittedTime, data.assemblyId, runFolderOf(firstKey), runFolderOf(path)]
    .map((it) => /(?<![a-f\d])20\d\d-?\d\d-?\d\dT?\d\d[:_-]?\d\d([:_-]?\d\d)?/.exec(it ?? '')?.[0].replace(/\D/g, ''))
    .find(Boolean);
  // AWS keeps a copy of the newest run's manifest in the month's own folder.
  const isCurrent = ownPeriod === folderOf(path);
  return {
    path,
    parts,
    rows: data.dataRowCount ?? null,
    costKind: /^amortized/i.test(type) ? 'amortized' : /^(actual|usage)/i.test(type) ? 'actual' : null,
    series: listedPeriod === null ? path : JSON.stringify([ownPeriod, listedPeriod, owner]),
    age: [Number(isCurrent), (stamp ?? '').padEnd(14, '0'), changedAt.toFixed().padStart(14, '0'), path].join(' '),
  };
}

export function chooseRuns(manifests: Manifest[], paths: string[]): RunChoice {
  const byName = groupBy(paths, nameWithoutPacking);
  const runs = manifests.map((manifest) => runOf(manifest, byName, manifests.length === 1));
  const choice: RunChoice = { chosen: [], incomplete: [], passedOver: new Set() };
  for (const series of groupBy(runs, ({ manifest }) => manifest.series).values()) {
    const [newest] = series.sort((a, b) => (a.manifest.age < b.manifest.age ? 1 : -1));
    const complete = series.find(({ missing }) => missing.length === 0);
    if (complete) choice.chosen.push(complete);
    if (newest !== complete) choice.incomplete.push({ run: newest, hasStandIn: complete !== undefined });
  }
  const listed = new Set(runs.flatMap(({ parts }) => [...parts.keys()]));
  const read = new Set(choice.chosen.flatMap(({ parts }) => [...parts.keys()]));
  const familyOf = (path: string): string => `${periodFolderOf(path) ?? folderOf(path)} ${stemOf(path)}`;
  const families = new Set([...listed].filter((path) => periodFolderOf(path) !== null).map(familyOf));
  for (const path of paths) {
    if (!read.has(path) && (listed.has(path) || families.has(familyOf(path)))) choice.passedOver.add(path);
  }
  return choice;
}

/** Every run names its parts alike, so a part must lie in its run's folder, or beside its manifest. */
function runOf(manifest: Manifest, byName: Map<string, string[]>, isAlone: boolean): BillRun {
  const run: BillRun = { manifest, parts: new Map(), missing: [] };
  const home = segmentsOf(manifest.path);
  for (const { key, rows } of manifest.parts) {
    const listed = segmentsOf(folderOf(key)).reverse();
    const [best] = (byName.get(nameWithoutPacking(key)) ?? [])
      .map((path) => ({
        path,
        alike: commonStart(segmentsOf(folderOf(path)).reverse(), listed),
        near: commonStart(segmentsOf(path), home),
      }))
      .filter(({ path, alike }) => {
        const isLoose = isAlone && runFolderOf(path) === null && periodFolderOf(path) === null;
        return alike > 0 || folderOf(path) === folderOf(manifest.path) || isLoose;
      })
      .sort((a, b) => b.alike - a.alike || b.near - a.near);
    if (best) run.parts.set(best.path, rows);
    else run.missing.push(segmentsOf(key).at(-1) ?? key);
  }
  return run;
}
