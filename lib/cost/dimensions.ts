import { monthOf, type Day } from '@/lib/base/time';
import type { BareGroup } from './cost-group';
import type { RunIds } from './day-rollup';
import { fiscalPeriodOf } from './fiscal-year';
import type { LineTags } from './group-tags';
import type { Assignment } from './teams/assign-team';
import type { TagReader } from './teams/tag-reader';

/** A group as the admin's present rules see it. Its run ids are filled only for reports that group or filter by them. */
export interface CostLine extends RunIds {
  group: BareGroup;
  tags: LineTags;
  team: Assignment | null;
  workloadKey: string | null;
  /** The workload's key, before it was told from its namesakes. */
  billedKey: string;
  name(): string | null;
  poolName(): string | null;
  workspaceName: string | null;
  /** On a share of shared cost: the team that ran it up. */
  sharedFrom?: string | null;
}

/**
 * What a summary may tell apart, beside the SKU, product, unit, cloud, side, measure and price of a group and whether
 * it is a correction. `coverage` is whether it has an owner, and whether it has any tag.
 */
export type Trait = 'workspace' | 'team' | 'coverage' | 'tagKeys';

export interface Facet {
  keyOf(line: CostLine): string | null;
  /** Another key under which a filter finds it. */
  aliasOf?(line: CostLine): string;
  /** A name for a key that is an id. */
  nameOf?(line: CostLine): string | null;
  /** Whether the key rests on a tag that the bill lacks. */
  inherited?(line: CostLine): boolean;
}

interface NamedFacet extends Facet {
  title: string;
  /** The label of usage that has no key. */
  without?: string;
  runId?: keyof RunIds;
  /** Where a summary can answer for it. */
  traits?: Trait[];
}

const nameIfA = (kind: string) => (line: CostLine) => (line.group.resource?.kind === kind ? line.name() : null);
const ofKind = (kind: string): Facet => ({
  keyOf: ({ group: { resource } }) => (resource.kind === kind ? resource.id : null),
  nameOf: (line) => line.name(),
});
const ofRun = (runId: keyof RunIds) => ({ runId, keyOf: (line: CostLine) => line[runId] });

/** A new dimension is one entry here, or in `FACETS`. */
const STEPS = {
  day: { title: 'Day', periodOf: (day: Day) => day },
  month: { title: 'Month', periodOf: monthOf },
  quarter: {
    title: 'Quarter',
    periodOf: (day: Day, firstMonth: number) => fiscalPeriodOf(day, 'quarter', firstMonth).key,
  },
};

const FACETS = {
  sku: { title: 'SKU', traits: [], keyOf: ({ group }) => group.sku },
  product: { title: 'Product', traits: [], keyOf: ({ group }) => group.product },
  workspace: {
    title: 'Workspace',
    without: 'No workspace',
    traits: ['workspace'],
    keyOf: ({ group }) => group.workspaceId || null,
    nameOf: (line) => line.workspaceName,
  },
  cluster: { title: 'Cluster', without: 'No cluster', ...ofRun('clusterId'), nameOf: (line) => line.name() },
  job: { title: 'Job', without: 'No job', ...ofRun('jobId'), nameOf: nameIfA('job') },
  warehouse: {
    title: 'Warehouse',
    without: 'No warehouse',
    keyOf: ({ group }) => group.warehouseId,
    nameOf: nameIfA('warehouse'),
  },
  endpoint: { title: 'Endpoint', without: 'No endpoint', ...ofKind('endpoint') },
  app: { title: 'App', without: 'No app', ...ofKind('app') },
  notebook: { title: 'Notebook', without: 'No notebook', ...ofKind('notebook') },
  pool: {
    title: 'Pool',
    without: 'No pool',
    keyOf: ({ group }) => group.poolId ?? null,
    nameOf: (line) => line.poolName(),
  },
  owner: { title: 'Owner', without: 'No owner', keyOf: ({ group }) => group.owner },
  team: {
    title: 'Team',
    without: 'No team',
    traits: ['team'],
    keyOf: ({ team }) => team?.team ?? null,
    inherited: ({ team }) => team?.inherited ?? false,
  },
  workload: {
    title: 'Workload',
    without: 'No workload',
    keyOf: (line) => line.workloadKey,
    aliasOf: (line) => line.billedKey,
    nameOf: (line) => line.name(),
  },
} satisfies Record<string, NamedFacet>;

export type Step = keyof typeof STEPS;

/** What usage can be filtered by. */
export type Attribute = keyof typeof FACETS | `tag:${string}`;

/** What it can be grouped by. */
export type Dimension = Step | Attribute;

const NAMED: Record<Exclude<Dimension, `tag:${string}`>, Omit<NamedFacet, keyof Facet>> = { ...STEPS, ...FACETS };

export const NAMED_DIMENSIONS = Object.keys(NAMED) as Dimension[];

const isTag = (dimension: string): dimension is `tag:${string}` => dimension.startsWith('tag:');
const tagKeyOf = (dimension: string) => dimension.slice('tag:'.length);

export function isDimension(text: string): text is Dimension {
  return isTag(text) ? tagKeyOf(text).trim() !== '' : Object.hasOwn(NAMED, text);
}

export function isStep(dimension: Dimension): dimension is Step {
  return Object.hasOwn(STEPS, dimension);
}

/** The day, month or fiscal quarter that a day belongs to. Empty without a step. */
export function periodKey(step: Step | undefined, day: Day, firstMonth: number): string {
  return step ? STEPS[step].periodOf(day, firstMonth) : '';
}

/** The id of a run that an attribute reads, if it reads one. */
export function runIdOf(attribute: Attribute | undefined): keyof RunIds | undefined {
  return attribute === undefined || isTag(attribute) ? undefined : NAMED[attribute].runId;
}

/** All that these attributes read. Undefined where one of them needs each group. */
export function traitsOf(attributes: Attribute[]): Trait[] | undefined {
  const traits = attributes.map((attribute) => (isTag(attribute) ? undefined : NAMED[attribute].traits));
  return traits.every((its) => its !== undefined) ? traits.flat() : undefined;
}

/** The keys of the tags among them, after merges. */
export function tagKeysAmong(attributes: Attribute[], reader: TagReader): string[] {
  return attributes.filter(isTag).map((attribute) => reader.keyOf(tagKeyOf(attribute)));
}

export function titleOf(dimension: Dimension): string {
  return isTag(dimension) ? `Tag ${tagKeyOf(dimension)}` : NAMED[dimension].title;
}

/** The label of the row whose key is null. */
export function labelWithout(dimension: Dimension): string {
  return isTag(dimension) ? 'Untagged' : (NAMED[dimension].without ?? '');
}

export function facetOf(attribute: Attribute, reader: TagReader): Facet {
  if (!isTag(attribute)) return FACETS[attribute];
  const key = reader.keyOf(tagKeyOf(attribute));
  return {
    keyOf: ({ tags }) => tags.get(key)?.value ?? null,
    inherited: ({ tags }) => tags.get(key)?.inherited ?? false,
  };
}
