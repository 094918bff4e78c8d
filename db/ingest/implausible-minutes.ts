import { toSnakeCase } from 'drizzle-orm/casing';
import { messageOf } from '@/lib/base/errors';
import { formatCount } from '@/lib/base/format';
import type { Instant } from '@/lib/base/time';
import { PackReader, unpackSamples } from '@/lib/ingest/minutes/minute-pack';
import { FIGURES, ROW_ORDER, type MinuteKind, type Sample } from '@/lib/ingest/minutes/sample';
import { BOUNDS, checkPlausible, latestTime, type Bound } from '@/lib/ingest/rows/plausible';
import { setAsideRows } from '../schema/loads';
import type { Store } from '../store';
import { reducedFlag, savePack, visitPacks, type PackKey } from './minutes/stored-packs';
import { recountTotals } from './record-totals';

type Reading = Omit<Sample, 'loads'>;

/** Sets aside the metrics of one kind that cannot be true, and says what went. */
export function removeImplausibleMinutes(store: Store, kind: MinuteKind, now: Instant): string | null {
  const checks = (BOUNDS[kind] as Bound[]).map(({ field, least, most, is }) => {
    const at = (FIGURES[kind] as readonly string[]).indexOf(field);
    return { field, at, least, most: most === 'present' ? latestTime(now) : most, isPercent: is === 'percent' };
  });
  const fails = (row: Reading, { field, at, least, most }: (typeof checks)[number]): boolean => {
    const value = at >= 0 ? (row.figures[at] as number) : field === 'minute' ? row.minute : row.nodes;
    return value < least || value > most;
  };
  const isOut = (row: Reading): boolean => checks.some((check) => fails(row, check));
  let [count, example] = [0, ''];

  const mended = (pack: PackKey, sample: Sample): Sample[] => {
    const record = recordOf(pack, sample);
    const columns = Object.entries(record).map(([field, value]) => [toSnakeCase(field), value]);
    store
      .insert(setAsideRows)
      .values({ kind, row: JSON.stringify(Object.fromEntries(columns)) })
      .run();
    count += 1;
    example ||= describe(kind, record, now);
    if (checks.some((check) => !check.isPercent && fails(sample, check))) return [];
    // Without its workers' row, a minute would pass for one in which they were not needed.
    const isPercent = (at: number): boolean => checks.some((check) => check.at === at && check.isPercent);
    return [{ ...sample, figures: sample.figures.map((figure, at) => (isPercent(at) ? NaN : figure)) }];
  };
  visitPacks(store, `reduced = ${reducedFlag(kind)}`, (pack) => {
    const row = new PackReader(pack);
    do if (!row.next()) return;
    while (!isOut(row));
    // The other versions of such a row go with it. Those behind a sound row could otherwise come back by an undo.
    let counted: Sample | undefined;
    const kept = unpackSamples(pack).flatMap((sample) => {
      if (counted && ROW_ORDER[kind](counted, sample) === 0) return isOut(counted) || isOut(sample) ? [] : sample;
      counted = sample;
      return isOut(sample) ? mended(pack, sample) : sample;
    });
    savePack(store, pack, kept);
  });
  if (count === 0) return null;
  recountTotals(store, kind);
  return `Set aside ${formatCount(count, 'stored row')} of ${toSnakeCase(kind)} that cannot be true, such as ${example}`;
}

function recordOf({ kind, workspaceId, clusterId }: PackKey, sample: Sample): Record<string, unknown> {
  const { minute, driver, nodeType, instanceId, nodes, figures } = sample;
  const named = FIGURES[kind].map((name, at) => [name, Number.isNaN(figures[at]) ? null : figures[at]]);
  const own = kind === 'nodeMinutes' ? { instanceId } : { nodes };
  return { workspaceId, clusterId, minute, driver: Number(driver), nodeType, ...own, ...Object.fromEntries(named) };
}

function describe(kind: MinuteKind, record: Record<string, unknown>, now: Instant): string {
  const ids = Object.keys(record).filter((field) => field.endsWith('Id') && record[field] !== '');
  const name = `that with ${ids.map((field) => `${toSnakeCase(field)} ${record[field]}`).join(', ')}`;
  try {
    checkPlausible(kind, record, now);
    return `${name}.`;
  } catch (error) {
    return `${name.replace(/\p{Cc}/gu, ' ')}: ${messageOf(error)}`;
  }
}
