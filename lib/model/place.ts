/** Where a kind of workload is changed. In its sentences and addresses, `{id}` and `{name}` are the workload's. */
export interface Place {
  /** One lower-case word, which also names a shell variable. */
  noun: string;
  /** Its page, after the workspace's host. */
  page: string;
  /** The steps before and after those in its form. */
  open: string;
  save?: string;
  /** What a change interrupts, in a sentence. */
  restarts: string;
  read: ApiRead;
  /** Without it, a change of settings has no CLI snippet. */
  write?: ApiWrite;
  /** A map, or a list of `{key, value}` pairs. `write` is for tags that have a call of their own. */
  tags?: { path: [string, ...string[]]; pairs?: boolean; write?: ApiWrite };
  /** What can be done to it in one call without a body, by name: `stop`, say. */
  actions?: Record<string, ApiCall & { step: string; restarts: string }>;
  /** The type of classic cluster that it is or defines. */
  clusters?: ClusterType;
  terraform?: TerraformType;
  /** Its key under a bundle's `resources`. */
  bundle?: string;
}

export type ClusterType = 'all-purpose' | 'job' | 'pipeline';

export interface ApiRead {
  path: string;
  /** A field that every true answer has. */
  has: string;
  /** The field that holds the settings, where the answer wraps them. */
  settings?: string;
  /** A field that is present when the answer's lists are cut short. */
  cutShort?: { field: string; reason: string };
}

export interface ApiCall {
  method: 'post' | 'put' | 'patch' | 'delete';
  /** In a write, `{mask}` is the dotted paths of what is changed. */
  path: string;
}

export interface ApiWrite extends ApiCall {
  /** Which top-level fields it takes. Each is replaced whole. */
  sends: 'changed' | 'all' | string[];
  /** The call takes only this part of the settings. */
  from?: string;
  /** Fields that stand beside wrapped settings in the answer and go back too: by the request's name, the answer's. */
  beside?: Record<string, string>;
  /** By list, the fields of its entries that a read gives and a write does not take. */
  readOnly?: Record<string, string[]>;
  /** The lists in which it keeps the entries that are left out, so that only those that change are sent. */
  merges?: string[];
  /** Where the request wraps them, its fields for the settings, the id, and the names of those changed or removed. */
  envelope?: { settings: string; id?: string; numericId?: boolean; mask?: string; removed?: string };
}

export interface TerraformType {
  resource: string;
  /** The names of the blocks for a list's entries, where they are not the list's own. */
  blocks?: Record<string, string>;
  /** Fields that are written as objects and not as blocks, besides tags and Spark's maps. */
  objects?: string[];
  /** The provider sends `num_workers = 0` only beside this Spark config, and the cluster autoscales without it. */
  zeroWorkersConf?: Record<string, string>;
}
