// A day's lines are stored in columns, so that a reader inflates only the ids and tags that it asks for.
import { deflateSync, inflateSync } from 'node:zlib';
import type { GroupUsage, LineRun } from './day-rollup';
import { bytesOf, packQuantities, triplesOf } from './packed-quantities';

type Values = (string | null)[];

export const TAG_COLUMN = 'tag:';

/** `quantities` holds triples. Each other column has a value for each triple, and is left out where all are null. */
export type RunColumn = 'quantities' | 'clusterId' | 'jobId' | `${typeof TAG_COLUMN}${string}`;

export interface RunLine extends GroupUsage {
  runTags?: Map<string, string>;
}

export interface RunLines {
  triples: Int32Array;
  /** Takes the number of a triple. */
  runAt(place: number): LineRun;
}

/** Ids are random, so more effort saves little. */
const QUICKLY = { level: 2 };

export function packLines(lines: RunLine[]): [RunColumn, Buffer][] {
  // A very large quantity takes several triples, so each is first packed under the place of its line.
  const triples = packQuantities(lines.map(({ quantity }, place) => [place, quantity]));
  const columns = new Map<RunColumn, Values>();
  const set = (name: RunColumn, at: number, value: string | null): void => {
    if (value === null) return;
    if (!columns.has(name)) columns.set(name, new Array<string | null>(triples.length / 3).fill(null));
    (columns.get(name) as Values)[at / 3] = value;
  };
  for (let at = 0; at < triples.length; at += 3) {
    const { groupId, clusterId, jobId, runTags = [] } = lines[triples[at] as number] as RunLine;
    triples[at] = groupId;
    set('clusterId', at, clusterId);
    set('jobId', at, jobId);
    for (const [spelling, value] of runTags) set(`${TAG_COLUMN}${spelling}`, at, value);
  }
  return [
    ['quantities', deflateSync(bytesOf(triples), QUICKLY)],
    ...[...columns].map(([name, values]): [RunColumn, Buffer] => [name, deflateSync(JSON.stringify(values), QUICKLY)]),
  ];
}

/** Takes `quantities`, and any of the other columns. */
export function unpackLines(columns: [RunColumn, Buffer][]): RunLines {
  let triples: Int32Array = new Int32Array();
  let [clusterIds, jobIds]: [Values, Values] = [[], []];
  const tags = new Map<string, Values>();
  for (const [name, packed] of columns) {
    if (name === 'quantities') triples = triplesOf(inflateSync(packed));
    else if (name === 'clusterId') clusterIds = unpackValues(packed);
    else if (name === 'jobId') jobIds = unpackValues(packed);
    else tags.set(name.slice(TAG_COLUMN.length), unpackValues(packed));
  }
  return {
    triples,
    runAt: (place) => ({
      clusterId: clusterIds[place] ?? null,
      jobId: jobIds[place] ?? null,
      tagOf: tags.size === 0 ? undefined : (spelling) => tags.get(spelling)?.[place] ?? null,
    }),
  };
}

export function unpackValues(packed: Buffer): Values {
  return JSON.parse(inflateSync(packed).toString()) as Values;
}
