import { isBillColumn } from '../../cloud-bills/layout';
import type { ColumnType, SourceTable } from '../../rows/source-table';
import { IMPORT_TABLES } from '../../tables';
import { isOwnQueryColumn } from '../../tables/own-query-names';
import { usageQueryTable } from '../../tables/usage-query';
import { LIMITS } from './limits';

/** Where a file's column goes in a row. */
export interface Target {
  /** A column of the table, or a struct field. */
  path: string;
  type: ColumnType;
  /** For one key of a map that was spread over columns, such as `custom_tags.team`. */
  key?: string;
  /** Named by its last part alone, as `SELECT usage_metadata.*` names it. */
  bare?: boolean;
}

const MAP_KEY = /^(?:\[['"]?(.+?)['"]?\]|(?:__|[._/:])(.+))$/s;
/** Unrelated tables share this many columns by chance, such as `workspace_id`, `event_type` and `event_time`. */
const COMMON_COLUMNS = 3;
/** These say nothing of which table it is, however many of them a file has. */
const EVERY_TABLES = ['workspace_id', 'cluster_id', 'event_type', 'event_time', 'state'];
const TARGETS = new Map([...IMPORT_TABLES, usageQueryTable].map((table) => [table, targetsOf(table)]));
const MAP_COLUMNS = new Map([...TARGETS.keys()].map((table) => [table, mapColumnsOf(table)]));

/** Letter case, spaces, underscores and quotes do not tell columns apart. */
function squash(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

function targetsOf(table: SourceTable): Map<string, Target> {
  const fields = Object.entries(table.fields ?? {}).flatMap(([path, type]): Target[] => {
    const parent = path.slice(0, path.lastIndexOf('.'));
    return parent.includes('.')
      ? [
          { path, type },
          { path: parent, type: 'nested' },
        ]
      : [{ path, type }];
  });
  const columns = Object.entries(table.columns).map(([path, type]) => ({ path, type }));
  const targets = new Map<string, Target>([...columns, ...fields].map((target) => [squash(target.path), target]));
  for (const field of fields) {
    const parts = field.path.split('.');
    for (const name of [parts.slice(1).join(''), parts.at(-1) ?? ''].map(squash)) {
      if (!targets.has(name)) targets.set(name, { ...field, bare: true });
    }
  }
  return targets;
}

/** The nested columns that are no structs. */
function mapColumnsOf({ columns, fields = {} }: SourceTable): string[] {
  const isStruct = (path: string): boolean => Object.keys(fields).some((field) => field.startsWith(`${path}.`));
  return Object.keys(columns).filter((path) => columns[path] === 'nested' && !isStruct(path));
}

export function targetOf(table: SourceTable, header: string): Target | undefined {
  return targetFinder(header)(table);
}

/** Every cell of a file's first rows is tried on every table, in the search for its header. */
function targetFinder(header: string): (table: SourceTable) => Target | undefined {
  const [squashed, name] = [squash(header), header.trim()];
  const lowerName = name.toLowerCase();
  return (table) => {
    const target = TARGETS.get(table)?.get(squashed);
    if (target) return target;
    for (const path of MAP_COLUMNS.get(table) ?? []) {
      if (!lowerName.startsWith(path.toLowerCase())) continue;
      const [, bracketed, dotted] = MAP_KEY.exec(name.slice(path.length)) ?? [];
      if (bracketed ?? dotted) return { path, type: 'nested', key: bracketed ?? dotted };
    }
    return undefined;
  };
}

/** Whether any table or cloud bill reads this column or struct field. */
export function isKnownColumn(header: string): boolean {
  return header.length < 300 && (isBillColumn(header) || IMPORT_TABLES.some(targetFinder(header)));
}

export interface TableMatch {
  table: SourceTable;
  /** The required columns that the file lacks. */
  missing: string[];
}

/** The table that these columns come from, perhaps with some missing. Null when they are like none. */
export function recognize(headers: string[]): TableMatch | null {
  const matches = IMPORT_TABLES.map((table) => {
    const targets = headers.flatMap((header) => targetOf(table, header) ?? []);
    const present = new Set(targets.map(({ path }) => path.split('.')[0]));
    const missing = table.required.filter((name) => !present.has(name));
    return {
      table,
      missing,
      shared: present.size,
      isTelling: [...present].some((name = '') => !EVERY_TABLES.includes(name)),
    };
  }).sort((a, b) => b.shared - a.shared || b.table.required.length - a.table.required.length);

  const whole = matches.find(({ missing }) => missing.length === 0);
  const near = matches.find(
    ({ table, missing, shared, isTelling }) =>
      (isTelling && shared > Object.keys(table.columns).length / 2 && shared > COMMON_COLUMNS) ||
      (missing.length <= 2 && shared >= Math.max(3, headers.length * 0.8)),
  );
  // Usage that was joined to workspace names, but lacks a column, is broken usage and no list of workspaces.
  return near && (!whole || near.shared > whole.shared * 1.5) ? near : (whole ?? null);
}

/** Of the first rows, the one that names the most columns that we know; failing that, the first with several cells. */
export function findHeader<Candidate extends { cells: string[] }>(candidates: Candidate[]): Candidate | undefined {
  let best: Candidate | undefined;
  let bestScore = -1;
  for (const candidate of candidates) {
    const cells = [...new Set(candidate.cells.slice(0, LIMITS.columns))].filter((cell) => cell.trim() !== '');
    const score =
      cells.filter((cell) => isKnownColumn(cell) || isOwnQueryColumn(cell)).length * 3 + Math.min(cells.length, 2);
    if (score > bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}

/** Spreadsheets leave nameless columns at the end. */
export function columnNames(cells: string[]): string[] {
  const names = cells.map((cell) => cell.trim());
  while (names.at(-1) === '') names.pop();
  return names;
}
