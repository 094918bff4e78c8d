import { DAY, floorTo, type Instant } from '@/lib/base/time';
import { failedWith } from './failures/warehouse-error';

/** The start is included, the end is not, and a null leaves that side open. */
export interface ReadWindow {
  start: Instant | null;
  end: Instant | null;
}

/** A little more than Databricks keeps. It bounds a window only where the warehouse refuses an open one. */
const RETENTION_MS = 400 * DAY;

interface Halving {
  unit: number;
  now: Instant;
  read(window: ReadWindow): Promise<void>;
  /** For a window of one unit that is still too much. Without this, the refusal stands. */
  readOtherwise?(window: ReadWindow): Promise<void>;
}

/** Reads a window, or its halves in order, and so on, while the warehouse says that it is too much data. */
export async function readInHalves(window: ReadWindow, halving: Halving): Promise<void> {
  try {
    await halving.read(window);
  } catch (error) {
    if (!failedWith(error, 'too-much-data')) throw error;
    const halves = halvesOf(window, halving);
    for (const half of halves) await readInHalves(half, halving);
    if (halves.length > 0) return;
    if (!halving.readOtherwise) throw error;
    await halving.readOtherwise(window);
  }
}

function halvesOf(window: ReadWindow, { unit, now }: Halving): ReadWindow[] {
  const today = floorTo(now, DAY);
  const start = window.start ?? today - RETENTION_MS;
  const end = window.end ?? Math.max(today + 2 * DAY, start + unit);
  const middle = floorTo((start + end) / 2, unit);
  if (middle <= start) return window.end === null ? [{ start, end }] : [];
  return [
    { start, end: middle },
    { start: middle, end },
  ];
}
