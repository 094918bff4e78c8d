import type { CallerUse, HourLoad, QueryHourRecord, QueryShapeRecord } from '@/lib/model/query-records';
import { callerSums, fewCallers } from './callers';
import { loadOf, type Execution } from './hour-load';
import { fewShapes, shapeSums } from './hour-shapes';
import { joinSpells } from './hour-sums';
import { packCaller, packShape, unpackCaller, unpackShape, type PackedCaller, type PackedShape } from './packing';
import { Spool } from './spool';

/** Differs from format 2's, so that hours which were stored without callers and load are stored again with them. */
const EMPTY_FINGERPRINT = 3;
/** Most statements have the text of a recent one, which need not be spooled again. */
const RECENT_TEXTS = 2000;

/** One statement of a file, or some that the warehouse has added up. The hour is busy when its callers are. */
export interface HourPart extends QueryHourRecord {
  /** By which a single statement is known if it comes again. */
  identity: number | null;
  callers: CallerUse[];
  /** That of its one entry in `shapes`, if it has one. */
  shape: QueryShapeRecord | null;
  /** Of a single statement, unless it was answered from the result cache. Sums have a `load` in its place. */
  execution: Execution | null;
}

type SpooledPart = [
  identity: number | null,
  fingerprint: number,
  characters: number,
  shapes: PackedShape[],
  callers: PackedCaller[],
  execution: Execution | null,
  load: HourLoad | null,
];

/** Adds parts, in any order, up to one record for each warehouse and hour, holding one hour at a time. Close it when done. */
export class HourFolder {
  private readonly parts: Spool<SpooledPart>;
  /** Each text, and then the ids that some hour names, by the start of the id. */
  private readonly texts: Spool<QueryShapeRecord | string>;
  private recentTexts = new Set<string>();

  constructor(heldCharacters?: number) {
    this.parts = new Spool(heldCharacters);
    this.texts = new Spool(heldCharacters);
  }

  add(part: HourPart): void {
    const { workspaceId, warehouseId, hour, identity, fingerprint, shape, execution, load = null } = part;
    const [shapes, callers] = [part.shapes.map(packShape), part.callers.map(packCaller)];
    const key = JSON.stringify([workspaceId, warehouseId, hour]);
    this.parts.add(key, [identity, fingerprint, shape?.text.length ?? 0, shapes, callers, execution, load]);
    if (!shape || this.recentTexts.has(shape.shapeId + shape.text)) return;
    if (this.recentTexts.size >= RECENT_TEXTS) this.recentTexts = new Set();
    this.recentTexts.add(shape.shapeId + shape.text);
    this.texts.add(shape.shapeId.slice(0, 2), shape);
  }

  *hours(): Generator<QueryHourRecord> {
    for (const key of this.parts.groups()) {
      const [workspaceId, warehouseId, hour] = JSON.parse(key) as [string, string, number];
      const sums = addUp(this.parts.itemsOf(key));
      for (const { shapeId } of sums.shapes) this.texts.add(shapeId.slice(0, 2), shapeId);
      yield { workspaceId, warehouseId, hour, ...sums };
    }
  }

  /** Those that `hours` has named. Of a shape's spellings it takes the same one, whichever came first. */
  *shapes(): Generator<QueryShapeRecord> {
    for (const group of this.texts.groups()) {
      const named = new Map<string, QueryShapeRecord | null>();
      for (const item of this.texts.itemsOf(group)) if (typeof item === 'string') named.set(item, null);
      for (const item of this.texts.itemsOf(group)) {
        if (typeof item === 'string') continue;
        const earlier = named.get(item.shapeId);
        if (earlier === null || (earlier && item.text < earlier.text)) named.set(item.shapeId, item);
      }
      for (const shape of named.values()) if (shape) yield shape;
    }
  }

  close(): void {
    this.parts.close();
    this.texts.close();
  }
}

function addUp(parts: Iterable<SpooledPart>): Omit<QueryHourRecord, 'workspaceId' | 'warehouseId' | 'hour'> {
  const [shapeSum, callerSum] = [shapeSums(), callerSums()];
  const [seen, executions, loads] = [new Set<number>(), [] as Execution[], [] as HourLoad[]];
  let fingerprint = EMPTY_FINGERPRINT;
  try {
    for (const [identity, ownFingerprint, characters, shapes, callers, execution, load] of parts) {
      if (identity !== null && seen.has(identity)) continue;
      if (identity !== null) seen.add(identity);
      fingerprint ^= ownFingerprint;
      for (const shape of shapes) shapeSum.add({ use: unpackShape(shape), characters });
      for (const caller of callers) callerSum.add(unpackCaller(caller));
      if (execution) executions.push(execution);
      if (load) loads.push(load);
    }
    loads.push(loadOf(executions));
    const callers = fewCallers(callerSum);
    const busy = joinSpells(callers.flatMap((caller) => caller.busy));
    const load = { groups: loads.flatMap(({ groups }) => groups), slots: loads.flatMap(({ slots }) => slots) };
    return { fingerprint, busy, shapes: fewShapes(shapeSum), callers, load };
  } finally {
    shapeSum.close();
    callerSum.close();
  }
}
