// Reads the rows of `querySumsStatement` as parts of hours.
import { HOUR } from '@/lib/base/time';
import type { QueryShapeRecord } from '@/lib/model/query-records';
import { NO_WORKSPACE } from '@/lib/model/records';
import type { HourPart } from '../queries/hour-folder';
import { inOrder, slotsOf, type SlotChange } from '../queries/hour-load';
import { joinSpells } from '../queries/hour-sums';
import { unpackGroup, unpackShape, type PackedGroup, type PackedShape } from '../queries/packing';
import { Row } from '../rows/row';
import { callerIn, MOST, queryHistoryTable, shapeIn, spreadOverHours, textShapeIn } from '../tables/query-history';
import { querySumsStatement, SENDER } from './query-statement';
import type { Grouping } from './table-plan';

type Figure = number | null;

export const querySums: Grouping<'queryHours'> = {
  kind: 'queryHours',
  statement: querySumsStatement,
  // Each row may bring a text of 20 kB.
  rowsPerFetch: 1000,
  startParsing() {
    let last: { key: string | null; shape: QueryShapeRecord | null } = { key: null, shape: null };
    return (row) => {
      const [part, key] = [row.text('part'), row.text('text_key')];
      if (part === 'odd') return queryHistoryTable.parse(asStatement(row));
      if (part === 'text') last = { key, shape: textShapeIn(row) };
      if (key !== null && key !== last.key) throw new Error('The warehouse sent the sums of its queries out of order.');
      const warehouseId = row.id('warehouse_id');
      if (warehouseId === null) return [];
      const hourPart: HourPart = {
        workspaceId: row.id('workspace_id') ?? NO_WORKSPACE,
        warehouseId,
        hour: row.need('count', 'hour_number') * HOUR,
        ...{ identity: null, fingerprint: 0, busy: [], shapes: [], callers: [], shape: null, execution: null },
      };
      return [{ ...hourPart, ...(part === 'hour' ? listsIn(row) : shapePart(row, shapeIn(row, last.shape))) }];
    };
  },
};

function figuresOf(text: string | null): Figure[] {
  return (text ?? '').split(',').map((figure) => (figure === '' ? null : Number(figure)));
}

function itemsOf(list: string | null): string[] {
  return list?.split(' ') ?? [];
}

/** The table's own parser says what is wrong with a statement that the warehouse left out. */
function asStatement(row: Row): Row {
  const [start = null, end = null, ...amounts] = figuresOf(row.text('figures'));
  const timeOf = (time: Figure): string | null => (time === null ? null : new Date(time).toJSON());
  return new Row({
    ...Object.fromEntries(Object.keys(MOST).map((column, index) => [column, amounts[index]])),
    ...{ statement_id: row.text('statement_id'), compute: { warehouse_id: row.text('warehouse_id') } },
    ...{ start_time: timeOf(start), end_time: timeOf(end) },
  });
}

/** What shapes and callers both start with. The times are there only for a statement that began in an earlier hour. */
function workIn(figures: string | null) {
  const [runs, taskMs, start, end, ...rest] = figuresOf(figures);
  return { runs: runs ?? 0, taskMs: spreadOverHours(taskMs ?? 0, { start: start ?? 0, end: end ?? 0 }), rest };
}

function shapePart(row: Row, shape: QueryShapeRecord): Pick<HourPart, 'shape' | 'shapes'> {
  const { runs, taskMs, rest } = workIn(row.text('figures'));
  const packed = [shape.shapeId, runs, taskMs, row.text('executed_by'), ...rest];
  return { shape, shapes: [unpackShape(packed as PackedShape)] };
}

function listsIn(row: Row): Pick<HourPart, 'fingerprint' | 'callers' | 'load'> {
  let fingerprint = 0;
  const callers = (JSON.parse(row.text('callers') ?? '[]') as (string | null)[][]).map((cells) => {
    const sender = new Row(Object.fromEntries(SENDER.map((column, index) => [column, cells[index]])));
    const [figures = null, spells = null] = cells.slice(SENDER.length);
    const { runs, taskMs, rest } = workIn(figures);
    fingerprint ^= rest[0] ?? 0;
    const busy = joinSpells(itemsOf(spells).map((spell) => figuresOf(spell) as [number, number]));
    return { ...callerIn(sender), runs, taskMs, busy };
  });
  const groups = inOrder(
    itemsOf(row.text('load_groups'))
      .map(figuresOf)
      .map((figures) => [figures.slice(0, 3).join(), unpackGroup(figures.slice(3) as PackedGroup)]),
  );
  return { fingerprint, callers, load: { groups, slots: slotsOf(itemsOf(row.text('load_slots')).map(slotChange)) } };
}

function slotChange(text: string): SlotChange {
  const [from, first, mostAtOnce, atOnce, rate = '', work = ''] = text.split(',');
  const counts = { from: Number(from), first: Number(first), mostAtOnce: Number(mostAtOnce), atOnce: Number(atOnce) };
  return { ...counts, rate: BigInt(rate), work: BigInt(work) };
}
