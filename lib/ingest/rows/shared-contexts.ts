import { copyOf } from '@/lib/base/memoized';
import type { UsageContext } from '@/lib/model/records';
import { Row, type Cells } from './row';

const METADATA = 'usage_metadata';
const fieldsOf = (...names: string[]) => names.map((name) => ({ name, path: `${METADATA}.${name}` }));
const NOTEBOOK = fieldsOf('notebook_id');
const RESOURCES = fieldsOf(
  'job_id',
  'dlt_pipeline_id',
  'warehouse_id',
  'endpoint_name',
  'app_name',
  'branch_id',
  'database_instance_id',
  'table_id',
);
const OF_NO_RESOURCE = ['workspace_id', 'identity_metadata', 'custom_tags'];
/** These bound the memory and the search where a tag differs from run to run. */
const MOST_KNOWN_CHARACTERS = 24_000_000;
const MOST_OF_ONE_HOLDER = 8;
const LONGEST_KNOWN = 20_000;
/** What a context and its patterns take beside their text. */
const CHARACTERS_OF_ONE = 800;
/** Stands for a value that the context does not depend on. */
const ANY = Symbol('any');

/** Names and values in turn. */
type Pattern = unknown[];

interface Known {
  cells: Pattern;
  metadata: Pattern;
  context: UsageContext;
}

/** Gives one context to all the usage rows that agree in its cells. Comparing them is far cheaper than parsing them. */
export class SharedContexts {
  private byHolder = new Map<unknown, Known[]>();
  private characters = 0;

  /** `paths` are all the columns and struct fields that `parse` depends on. */
  constructor(
    private readonly parse: (row: Row) => UsageContext,
    private readonly paths: ReadonlySet<string>,
  ) {}

  contextOf(row: Row): UsageContext {
    const metadata = row.nested(METADATA) ?? {};
    const recent = this.byHolder.get(holderOf(row.cells, metadata)) ?? [];
    for (const known of recent) {
      if (matches(metadata, known.metadata) && matches(row.cells, known.cells)) return known.context;
    }
    return this.learn(row, recent) ?? this.parse(row);
  }

  /** Null for a row that is too large to keep, or whose structs are not text. */
  private learn({ cells }: Row, recent: Known[]): UsageContext | null {
    let length = 0;
    for (const column in cells) {
      const cell = cells[column];
      if (typeof cell === 'string') length += cell.length;
      else if (typeof cell === 'object' && cell !== null && !(cell instanceof Date)) return null;
    }
    if (length > LONGEST_KNOWN) return null;

    const copies = { ...cells };
    for (const column in copies) if (typeof copies[column] === 'string') copies[column] = copyOf(copies[column]);
    const row = new Row(copies);
    const metadata = row.nested(METADATA) ?? {};
    const known = {
      cells: patternOf(copies, (column) => this.paths.has(column)),
      metadata: patternOf(metadata, (field) => this.paths.has(`${METADATA}.${field.toLowerCase()}`)),
      context: this.parse(row),
    };
    if (this.characters > MOST_KNOWN_CHARACTERS) [this.byHolder, this.characters] = [new Map(), 0];
    this.characters += length + CHARACTERS_OF_ONE;
    this.byHolder.set(holderOf(copies, metadata), [known, ...recent.slice(0, MOST_OF_ONE_HOLDER - 1)]);
    return known.context;
  }
}

/** Only narrows the search. */
function holderOf(cells: Cells, metadata: Cells): unknown {
  const [resource, notebook] = [firstOf(RESOURCES, cells, metadata), firstOf(NOTEBOOK, cells, metadata)];
  // A job may run many notebooks.
  if (notebook) return resource + notebook;
  return resource || OF_NO_RESOURCE.map((column) => textOrNothing(cells[column])).join();
}

function firstOf(fields: typeof RESOURCES, cells: Cells, metadata: Cells): string {
  for (const { name, path } of fields) {
    const value = metadata[name] || cells[path];
    if (typeof value === 'number' || (typeof value === 'string' && value !== '' && value !== 'null'))
      return String(value);
  }
  return '';
}

function textOrNothing(cell: unknown): string {
  return typeof cell === 'string' ? cell : '';
}

function patternOf(values: Cells, matters: (name: string) => boolean): Pattern {
  const pattern: Pattern = [];
  for (const name in values) pattern.push(name, matters(name) ? values[name] : ANY);
  return pattern;
}

function matches(values: Cells, pattern: Pattern): boolean {
  let at = 0;
  for (const name in values) {
    if (pattern[at] !== name || (pattern[at + 1] !== ANY && pattern[at + 1] !== values[name])) return false;
    at += 2;
  }
  return at === pattern.length;
}
