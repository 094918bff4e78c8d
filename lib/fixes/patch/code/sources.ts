import { Doubt } from './doubt';
import type { SourceFile } from './text';

/** The folder to patch. Every path is from the repository's root, with forward slashes. */
export interface Folder {
  /** Its own path with a final slash, or nothing where it is the root. */
  root: string;
  /** Its files and its symbolic links, in order. */
  paths: string[];
  /** Throws a doubt for a link, and for whatever else cannot be read as text. */
  read(path: string): string;
  isLink(path: string): boolean;
  /** A link that leads to this file, or to a folder above it. */
  linkTo(path: string): string | null;
  /** A `.tfvars` file that is kept out of git, as Terraform's usual `.gitignore` does, since it may hold secrets. */
  isUntrackedVariables(path: string): boolean;
}

/** Enough for the versions of a file that one fix goes through. */
const VERSIONS_KEPT = 8;

type Parses = Map<string, { text: string; parse: unknown; result: unknown }[]>;

/** A folder with the changes made so far. A change gives new sources, so one that fails is simply dropped. */
export class Sources {
  constructor(
    readonly folder: Folder,
    readonly changed: ReadonlyMap<string, string> = new Map(),
    private readonly parses: Parses = new Map(),
  ) {}

  text(path: string): string {
    return this.changed.get(path) ?? this.folder.read(path);
  }

  with({ path, text }: SourceFile): Sources {
    return new Sources(this.folder, new Map(this.changed).set(path, text), this.parses);
  }

  parsed<Parsed>(path: string, parse: (file: SourceFile) => Parsed | Doubt): Parsed {
    const text = this.text(path);
    const known = this.parses.get(path) ?? [];
    const entry = known.find((it) => it.text === text && it.parse === parse) ?? {
      ...{ text, parse },
      result: parse({ path, text }),
    };
    this.parses.set(path, [entry, ...known.filter((it) => it !== entry)].slice(0, VERSIONS_KEPT));
    if (entry.result instanceof Doubt) throw entry.result;
    return entry.result as Parsed;
  }

  /** The files that differ from those of earlier sources. */
  changedSince(earlier: Sources): string[] {
    return [...this.changed].flatMap(([path, text]) => (text === earlier.text(path) ? [] : path)).sort();
  }
}
