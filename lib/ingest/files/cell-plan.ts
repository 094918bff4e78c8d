import type { Cells } from '../rows/row';
import type { SourceTable } from '../rows/source-table';
import { targetOf, type Target } from './formats/columns';
import { isBlank } from './row-shape';
import type { Spelling } from './spelling';

/** Partition values, from the names of the folders above a file. */
export type Constants = Record<string, string | null>;

/** Turns a file's rows into cells under the table's own column names. */
export class CellPlan {
  /** Columns that stand twice. The first is read. */
  readonly repeatedHeaders: string[] = [];
  private readonly steps: (Target & { index: number; header: string; shared: boolean })[] = [];
  private readonly constants: Cells = {};
  /** Has every column already, since an object that gains many fields one by one becomes slow to read. */
  private blank: Cells = {};
  private planned = 0;

  constructor(
    private readonly table: SourceTable,
    private readonly headers: readonly string[],
    constants: Constants,
    /** Where the file has its own name for a column. */
    private readonly names: ReadonlyMap<string, string> = new Map(),
  ) {
    for (const [name, value] of Object.entries(constants)) {
      const target = targetOf(table, names.get(name) ?? name);
      if (target) this.constants[target.path] = value;
    }
    this.blank = this.constants;
    this.planNewHeaders();
  }

  teach(spelling: Spelling, values: unknown[]): void {
    this.planNewHeaders();
    for (const { path, type, index } of this.steps) spelling.learn(path, type, values[index]);
  }

  cellsOf(values: unknown[], spelling: Spelling): Cells {
    this.planNewHeaders();
    const cells = { ...this.blank };
    let maps: Record<string, Cells> | undefined;
    for (const { path, type, key, index, shared } of this.steps) {
      const value = values[index];
      if (key === undefined) {
        // Two spellings of one name may each hold the value in some of the rows.
        if (!shared || isBlank(cells[path]))
          cells[path] = type === 'nested' ? value : spelling.respell(path, type, value);
      } else if (!isBlank(value) && value !== 'null') {
        ((maps ??= {})[path] ??= Object.create(null) as Cells)[key] = typeof value === 'string' ? value.trim() : value;
      }
    }
    for (const path in maps) if (isBlank(cells[path])) cells[path] = maps[path];
    return cells;
  }

  has(column: string): boolean {
    return column in this.constants || this.steps.some(({ path }) => path.split('.')[0] === column);
  }

  /** The columns, struct fields and map keys that the file has. */
  get paths(): string[] {
    const own = this.steps.map(({ path, key }) => (key === undefined ? path : `${path}.${key}`));
    return [...own, ...Object.keys(this.constants)];
  }

  typeAt(index: number): Target['type'] | undefined {
    return this.steps.find((step) => step.index === index)?.type;
  }

  /** The file's own name for a column, for messages. */
  headerOf(path: string): string {
    return this.steps.find((step) => step.path === path && step.key === undefined)?.header ?? path;
  }

  private planNewHeaders(): void {
    if (this.planned === this.headers.length) return;
    for (; this.planned < this.headers.length; this.planned += 1) {
      const header = this.headers[this.planned] ?? '';
      const target = targetOf(this.table, this.names.get(header) ?? header);
      if (!target) continue;
      if (this.steps.some((step) => step.header === header)) this.repeatedHeaders.push(header);
      else
        this.steps.push({
          ...target,
          header,
          index: this.planned,
          shared: target.path in this.constants || this.steps.some(({ path }) => path === target.path),
        });
    }
    // A bare name, such as job_id, may come from a joined table. It only fills in for a struct that is not there.
    const structs = new Set(this.steps.filter(({ bare }) => !bare).map(({ path }) => path));
    const kept = this.steps.filter(
      ({ bare, path }) => !bare || !(structs.has(path) || structs.has(path.split('.')[0] ?? '')),
    );
    this.steps.splice(0, Infinity, ...kept);
    const columns = kept.flatMap(({ path, key }) => (key === undefined ? [[path, null]] : []));
    this.blank = JSON.parse(JSON.stringify({ ...Object.fromEntries(columns), ...this.constants })) as Cells;
  }
}
