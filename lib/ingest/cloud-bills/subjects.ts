// What a row's tags say: whether it is Databricks', and what it ran for.
import { hash } from 'node:crypto';
import { copyOf, memoized } from '@/lib/base/memoized';
import { NO_SUBJECT, type CloudProvider, type CloudSubject } from '@/lib/model/cloud-bill';
import type { Tags } from '@/lib/model/records';
import { tagJoiner, TagSplitter, type TagBase } from '../loads/tag-split';
import { FieldError, quote } from '../rows/row';
import { pairsIn, type TagPair } from './formats/tag-pairs';
import { hashOf } from './row-sketch';

/** A month can have a set for each of 100,000 runs, so each holds only its own values until its lines are written. */
interface TagSet {
  number: number;
  own: string[];
  join(own: string[]): Tags;
}

export interface TaggedSubject {
  /** The same for equal subjects of one import. */
  number: number;
  /** Of its workload alone, which every format spells alike. */
  idHash: number;
  subject: Omit<CloudSubject, 'tags'>;
  tagSet: TagSet;
  isWorkload: boolean;
  /** Which of `NEEDED_TAGS` it was known by. */
  knownBy: readonly string[];
}

export const NEEDED_TAGS = ['Vendor', 'ClusterId', 'SqlEndpointId', 'DatabricksInstancePoolId'];
export const UNTAGGED: TaggedSubject = {
  number: 0,
  idHash: 0,
  subject: NO_SUBJECT,
  tagSet: { number: -1, own: [], join: () => ({}) },
  isWorkload: false,
  knownBy: [],
};

/** Those that Databricks or the cloud sets, without case and punctuation. */
const DEFAULT_TAG = /^(vendor|creator|name|runname|clusterid|clustername|jobid|pipelineid|sqlendpointid|databricks.*)$/;
const MAY_BE_DATABRICKS = /databricks|cluster.?id|sql.?endpoint/i;
/** Other systems have clusters too. */
const CLUSTER_ID = /^\d{4}-\d{6}-[a-z\d]+(-[a-z\d]+)?$/i;
const WAREHOUSE_ID = /^[a-f\d]{16}$/i;
/** An hour of a large bill passes through about this many sets of tags. */
export const TAG_SETS = 20_000;

/** One for all the files of an import, so that their parts can be added up. */
export class Subjects {
  private readonly known = new Map<string, TaggedSubject>();
  private readonly tagSets = new Map<string, TagSet>();
  private readonly splitter = new TagSplitter();
  private readonly joiners = new Map<string, TagSet['join']>();
  private readonly tagLists = new Map<string, string[]>();
  private readonly keyOf = memoized(keyOf);
  private readonly inText = {
    aws: memoized((text) => this.parse(text, 'aws'), TAG_SETS),
    other: memoized((text) => this.parse(text, ''), TAG_SETS),
  };

  /** Null for a row that is not Databricks'. Its tags are not even parsed. */
  ofText(text: string, provider: CloudProvider): TaggedSubject | null {
    if (text.length < 12 || !MAY_BE_DATABRICKS.test(text)) return null;
    return this.inText[provider === 'aws' ? 'aws' : 'other'](text);
  }

  ofPairs(pairs: TagPair[], provider: CloudProvider): TaggedSubject | null {
    const defaults = new Map<string, string>();
    const own: TagPair[] = [];
    for (const [spelt, value] of pairs) {
      const { isDefault, bare, key, awsKey } = this.keyOf(spelt);
      const ownKey = provider === 'aws' ? awsKey : key;
      if (value.trim() === '') continue;
      if (isDefault) defaults.set(bare, value.trim());
      else if (ownKey !== '') own.push([ownKey, value]);
    }
    if (!isDatabricks(defaults)) return null;

    const ids = idsIn(defaults);
    const tagSet = this.tagSetOf(own);
    const knownBy = NEEDED_TAGS.filter((tag) => defaults.has(this.keyOf(tag).bare));
    const key = JSON.stringify([tagSet.number, knownBy.length, ...Object.values(ids)]);
    let known = this.known.get(key);
    if (!known) {
      if (!this.tagLists.has(knownBy.join())) this.tagLists.set(knownBy.join(), knownBy);
      const kept = (id: string | null): string | null => id && copyOf(id);
      const subject = {
        warehouseId: kept(ids.warehouseId),
        poolId: kept(ids.poolId),
        clusterId: kept(ids.clusterId),
        jobId: kept(ids.jobId),
        pipelineId: kept(ids.pipelineId),
        workspaceId: kept(ids.workspaceId),
        clusterName: kept(ids.clusterName),
      };
      const id = ids.warehouseId ?? ids.poolId ?? ids.clusterId ?? ids.jobId ?? ids.pipelineId;
      known = {
        idHash: hashOf(0, id ?? ''),
        number: this.known.size + 1,
        subject,
        tagSet,
        isWorkload: id !== null,
        knownBy: this.tagLists.get(knownBy.join()) ?? knownBy,
      };
      this.known.set(key, known);
    }
    return known;
  }

  private tagSetOf(pairs: TagPair[]): TagSet {
    const tags = Object.fromEntries(pairs.sort(([a], [b]) => (a < b ? -1 : 1)));
    const digest = hash('sha256', JSON.stringify(tags), 'base64');
    let tagSet = this.tagSets.get(digest);
    if (tagSet) return tagSet;
    const { base, own } = this.splitter.split(tags);
    const baseText = JSON.stringify(base);
    let join = this.joiners.get(baseText);
    if (!join) this.joiners.set(baseText, (join = tagJoiner(JSON.parse(baseText) as TagBase)));
    this.tagSets.set(digest, (tagSet = { number: this.tagSets.size, own: own.map(copyOf), join }));
    return tagSet;
  }

  private parse(text: string, provider: CloudProvider): TaggedSubject | null {
    const pairs = pairsIn(text);
    if (pairs) return this.ofPairs(pairs, provider);
    throw new FieldError('tags', `${quote(text)} is not a set of tags. Export the bill again.`);
  }
}

/** `resourceTags/user:ClusterId`, `user_cluster_id` and `clusterid` are one key. AWS's own tags have no `awsKey`. */
function keyOf(spelt: string): { key: string; awsKey: string; bare: string; isDefault: boolean } {
  const key = spelt.trim();
  const ofResource = key.replace(/^resource_?tags[/_.]/i, '');
  const awsKey = /^(aws[:_]|(accountTag|costCategory|userAttribute|iamPrincipal)\/)/.test(ofResource)
    ? ''
    : ofResource.replace(/^user[:_]/, '');
  const bare = awsKey
    .slice(awsKey.lastIndexOf('/') + 1)
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');
  return { key, awsKey, bare, isDefault: DEFAULT_TAG.test(bare) };
}

/** An account may have activated only some of the tags. */
function isDatabricks(defaults: Map<string, string>): boolean {
  return (
    defaults.get('vendor')?.toLowerCase() === 'databricks' ||
    defaults.has('databricksenvironment') ||
    defaults.has('databricksinstancepoolid') ||
    WAREHOUSE_ID.test(defaults.get('sqlendpointid') ?? '') ||
    CLUSTER_ID.test(defaults.get('clusterid') ?? '')
  );
}

/** A warehouse comes before a pool. A pool's VM keeps the tags of its latest cluster, whoever used it before. */
function idsIn(defaults: Map<string, string>): Omit<CloudSubject, 'tags'> {
  const warehouseId = defaults.get('sqlendpointid') ?? null;
  const poolId = (warehouseId === null && defaults.get('databricksinstancepoolid')) || null;
  const ofCluster = (key: string): string | null => (poolId === null && defaults.get(key)) || null;
  const clusterName = ofCluster('clustername');
  // In a column of its own, a spreadsheet may have rounded it.
  const jobId = /^([\w-]+)(?:\.0)?$/.exec(ofCluster('jobid') ?? '')?.[1];
  return {
    warehouseId,
    poolId,
    clusterId: ofCluster('clusterid'),
    jobId: jobId ?? /^job-(\d+)-/.exec(clusterName ?? '')?.[1] ?? null,
    pipelineId: ofCluster('pipelineid') ?? /^dlt-execution-([a-f\d-]{36})/.exec(clusterName ?? '')?.[1] ?? null,
    workspaceId: /^workerenv-(\d+)/.exec(defaults.get('databricksenvironment') ?? '')?.[1] ?? null,
    clusterName,
  };
}
