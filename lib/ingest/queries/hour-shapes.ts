// Which shapes an hour names. The others are added up as one, so its totals stay exact.
import { sum } from '@/lib/base/collections';
import type { ShapeTotals, ShapeUse } from '@/lib/model/query-records';
import { Foremost, Sums } from './crowd';
import { addHourly } from './hour-sums';

const COSTLIEST_SHAPES = 100;
/** Of the rest. A cheap statement that never stops can outweigh any that comes once. */
const COMMONEST_SHAPES = 20;
/** Beyond this much text, a crowded hour names no shape that ran once and did less than this share of its work. */
const CROWDED = { characters: 40_000, share: 0.01 };

export interface SizedUse {
  use: ShapeUse;
  /** Of its text. */
  characters: number;
}

export function shapeSums(): Sums<SizedUse> {
  return new Sums<SizedUse>(
    ({ use }) => use.shapeId,
    (a, b) => ({ use: addUses(a.use, b.use), characters: Math.min(a.characters, b.characters) }),
  );
}

export function fewShapes(shapes: Sums<SizedUse>): ShapeUse[] {
  const others: ShapeUse[] = [];
  const leaveOut = ({ use }: SizedUse): void => {
    others[0] = others[0] ? addUses(others[0], use) : use;
  };
  const commonest = new Foremost(COMMONEST_SHAPES, (a, b) => b.use.runs - a.use.runs || byWork(a, b), leaveOut);
  const costliest = new Foremost(COSTLIEST_SHAPES, byWork, (one) =>
    one.use.runs > 1 ? commonest.add(one) : leaveOut(one),
  );
  let work = 0;
  for (const one of shapes.values()) {
    work += workOf(one);
    costliest.add(one);
  }
  const room = shapes.hasMoreThan(COSTLIEST_SHAPES) ? CROWDED.characters : Infinity;
  const named: ShapeUse[] = [];
  let characters = 0;
  for (const one of [...costliest.finish(), ...commonest.finish()]) {
    characters += one.characters;
    if (characters <= room || one.use.runs > 1 || workOf(one) > CROWDED.share * work) named.push(one.use);
    else leaveOut(one);
  }
  return [...named, ...others.map((use) => ({ ...use, shapeId: '' }))];
}

function workOf({ use }: SizedUse): number {
  return sum(use.taskMs, Number);
}

function byWork(a: SizedUse, b: SizedUse): number {
  return workOf(b) - workOf(a) || (a.use.shapeId < b.use.shapeId ? -1 : 1);
}

function addUses(a: ShapeUse, b: ShapeUse): ShapeUse {
  const own = { shapeId: a.shapeId, taskMs: addHourly(a.taskMs, b.taskMs), user: a.user === b.user ? a.user : null };
  return Object.assign(addTotals(a, b), own);
}

export function addTotals(a: ShapeTotals, b: ShapeTotals): ShapeTotals {
  const add = (left: number | null, right: number | null) => (left === null ? right : left + (right ?? 0));
  return {
    runs: a.runs + b.runs,
    readBytes: add(a.readBytes, b.readBytes),
    readFiles: add(a.readFiles, b.readFiles),
    prunedFiles: add(a.prunedFiles, b.prunedFiles),
    spilledBytes: add(a.spilledBytes, b.spilledBytes),
    shuffledBytes: add(a.shuffledBytes, b.shuffledBytes),
  };
}
