import type { Scalar } from '@/lib/model/edit';
import { GROUP, type Data, type Definition, type Fields, type Layer, type Setting } from './code/definition';
import { Doubt, orDoubt, type Spot } from './code/doubt';
import type { Sources } from './code/sources';

/** Into a field, or into one entry of a list. */
export type Step = string | { list: string; index: number };

/** Null where it is absent. */
export type Held = Scalar | null | typeof GROUP;

export interface Written {
  path: Step[];
  from: Held;
  to: Held;
  at: Spot;
}

/** More than a bundle can have places that define one setting. */
const MOST_LAYERS = 10;

/** One resource while it is being changed. Each change is written into its file, parsed again and read back. */
export class Draft {
  readonly written: Written[] = [];
  /** What the changes rest on. */
  readonly consulted: Step[][] = [];
  private root: Setting;

  constructor(
    private readonly definition: Definition,
    public sources: Sources,
    private readonly layer: Layer = 'target',
  ) {
    this.root = definition.open(sources);
  }

  read(path: Step[]): Held {
    this.consulted.push(path);
    return this.find(path)?.value() ?? null;
  }

  /** The fields of a group. */
  namesIn(path: Step[]): string[] {
    return this.find(path)?.names() ?? [];
  }

  /** Without following its value. */
  has(path: Step[]): boolean {
    const found = this.find(path);
    return found !== null && orDoubt(() => found.value()) !== null;
  }

  passesVariable(path: Step[]): boolean {
    return path.some((_, depth) => this.find(path.slice(0, depth + 1))?.isVariable());
  }

  /** Where it is written, or else the nearest thing that would hold it. */
  spotOf(path: Step[]): Spot {
    const found = path.length > 0 ? orDoubt(() => this.find(path)) : null;
    if (found && !(found instanceof Doubt)) return found.at();
    return path.length > 1 ? this.spotOf(path.slice(0, -1)) : this.definition.at;
  }

  /** `more` is set where the list has entries that cannot be read. */
  entries(holder: Step[], list: string): { paths: Step[][]; more: Doubt | null } {
    const found = this.find(holder);
    const { entries = [], more = null } = found && found.value() !== null ? found.entries(list) : {};
    return { paths: entries.map((_, index) => [...holder, { list, index }]), more };
  }

  set(path: Step[], value: Scalar): void {
    const found = this.find(path);
    const from = found?.value() ?? null;
    if (isSame(from, value)) return;
    if (found) this.commit(found.replace(value));
    else this.add(path, value);
    this.confirm(path, from, value);
  }

  append(holder: Step[], list: string, entry: Fields): Step[] {
    const { paths, more } = this.entries(holder, list);
    if (more) throw more;
    this.add([...holder, list], [entry]);
    const path = [...holder, { list, index: paths.length }];
    for (const [name, value] of Object.entries(entry)) this.confirm([...path, name], null, value as Scalar);
    return path;
  }

  remove(path: Step[]): void {
    if (!this.has(path)) return;
    const from = orDoubt(() => this.find(path)?.value() ?? null);
    const at = this.spotOf(path);
    this.drop(path);
    this.written.push({ path, from: from instanceof Doubt ? GROUP : from, to: null, at });
  }

  /** Takes sources in which the same changes are made in other places, and reads them back. */
  movedTo(sources: Sources): this {
    this.reopen(sources);
    for (const { path, from, to } of this.written.splice(0)) this.confirm(path, from, to as Scalar);
    return this;
  }

  /** A map goes with its last entry, where that can be done. */
  private drop(path: Step[]): void {
    const holder = path.slice(0, -1);
    if (typeof holder.at(-1) === 'string' && this.find(holder)?.names().length === 1) {
      const before = this.sources;
      if (!(orDoubt(() => this.dropField(holder)) instanceof Doubt)) return;
      this.reopen(before);
    }
    this.dropField(path);
  }

  private dropField(path: Step[]): void {
    for (let turn = 0; turn < MOST_LAYERS; turn += 1) {
      const holder = this.find(path.slice(0, -1));
      if (!holder || !this.find(path)) return;
      this.commit(holder.remove(String(path.at(-1))));
    }
    throw new Doubt(`${pathText(path)} could not be removed`, this.spotOf(path));
  }

  private add(path: Step[], data: Data): void {
    const [above, name] = [path.slice(0, -1), path.at(-1)];
    if (typeof name !== 'string') throw new Doubt(`${pathText(path)} is missing`, this.spotOf(above));
    // A key without a value is written anew.
    if (orDoubt(() => this.find(path)?.value()) === null) this.dropField(path);
    const holder = this.find(above);
    if (!holder || holder.value() === null) return this.add(above, { [name]: data });
    this.commit(holder.add(name, data, this.layer));
  }

  private confirm(path: Step[], from: Held, to: Scalar): void {
    if (!isSame(this.find(path)?.value() ?? null, to)) {
      throw new Doubt(`${pathText(path)} would not take the new value`, this.spotOf(path));
    }
    this.written.push({ path, from, to, at: this.spotOf(path) });
  }

  private commit(file: { path: string; text: string }): void {
    this.reopen(this.sources.with(file));
  }

  private reopen(sources: Sources): void {
    this.root = this.definition.open(sources);
    this.sources = sources;
  }

  private find(path: Step[]): Setting | null {
    return path.reduce<Setting | null>((holder, step) => {
      if (!holder || holder.value() === null) return null;
      return typeof step === 'string' ? holder.field(step) : (holder.entries(step.list).entries[step.index] ?? null);
    }, this.root);
  }
}

/** Both formats take `"8"` for `8`, and the other way round. */
export function isSame(a: Held, b: Held): boolean {
  return a === b || (a !== null && b !== null && String(a) === String(b));
}

export function pathText(path: Step[]): string {
  return path.map((step) => (typeof step === 'string' ? step : `${step.list}[${step.index}]`)).join('.');
}
