import { ByWorkspace } from '@/lib/base/collections';
import type { Charge } from '@/lib/model/charge';
import type { ClusterRecord, UsageContext } from '@/lib/model/records';
import { resourceKey, type Resource } from '@/lib/model/subject';
import { isClassic, type Compute } from '@/lib/model/workload';
import { cluesOf, cluesOfUsage, isAllPurposeSource, type Clues } from '../descriptor/clues';
import type { Directory } from '../descriptor/directory';
import type { WorkloadKind } from '../descriptor/kind';
import type { ResourceId } from '../descriptor/unbilled';
import { findKind, identifyResource, WORKLOAD_KINDS } from '../kinds';
import { apartFromNamesakes } from '../service/namesakes';
import type { BilledUsage } from './billed-usage';
import { NONE, PackedBill, type Chain } from './packed-bill';

/** One cluster of a resource, or its usage without a cluster. */
export interface Part extends Chain {
  compute: Compute;
  /** Not its compute but upkeep that Databricks sizes, or storage and network. */
  aside: boolean;
  clusterId: string | null;
  /** From a legacy bill. */
  clusterName: string | null;
  /** Its charges at list price. */
  list: Charge['list'];
  dbus: number;
  /** Of its latest line. */
  context: UsageContext | null;
}

export interface Account {
  resource: Resource;
  kind: WorkloadKind;
  parts: Map<string, Part>;
}

/** The usage that draws on an unbilled resource, by the key of the resource that it belongs to. */
export interface Drawing {
  resource: ResourceId;
  chains: Map<string, Chain>;
}

interface PartPlace extends Pick<Part, 'compute' | 'aside' | 'clusterId'> {
  resource: Resource;
  partKey: string;
}

/** Where the lines of one context and cluster go. */
interface Posting extends Pick<Part, 'clusterId' | 'clusterName' | 'aside'> {
  resource: Resource;
  account: Account;
  part: Part;
  drawsOn: Drawing[];
}

const COMPUTE_OF_SOURCE: Record<string, Compute> = { JOB: 'job', PIPELINE: 'pipeline' };

/** Sorts a window's bill and clusters by the resource that they belong to. Add the bill a day at a time, in order. */
export class Ledger {
  /** A job's is under the job's own key. */
  readonly accounts = new Map<string, Account>();
  readonly drawings = new Map<string, Drawing>();
  readonly bill = new PackedBill();
  /** Of the latest line of each context. The next is mostly of the same cluster, or of none. */
  private readonly postings = new WeakMap<UsageContext, Posting>();
  private readonly knownClusters = new ByWorkspace<true>();
  private readonly jobIdentities = new ByWorkspace<string>();

  constructor(
    private readonly directory: Directory,
    private readonly sharedKeys: ReadonlySet<string>,
  ) {}

  addUsage(usage: BilledUsage): void {
    const { line, context, clusterName } = usage;
    let posting = this.postings.get(context);
    if (posting?.clusterId !== line.clusterId || posting.clusterName !== clusterName) {
      this.postings.set(context, (posting = this.postingOf(usage)));
    }
    if (context.jobId && context.identity) this.jobIdentities.set(context.workspaceId, context.jobId, context.identity);
    const { account, part } = posting;
    if (!posting.aside) account.resource = posting.resource;
    this.bill.add(part, line);
    for (const { chains } of posting.drawsOn) {
      const chain = chains.get(posting.resource.key) ?? { last: NONE };
      chains.set(posting.resource.key, chain);
      this.bill.add(chain, line);
    }
    part.list += usage.charge.list;
    part.dbus += line.dbus;
    part.context = context;
    part.clusterName = clusterName;
  }

  /** For a cluster that has metrics, but may not be billed yet. Add the bill first. */
  addCluster({ workspaceId, clusterId }: Pick<ClusterRecord, 'workspaceId' | 'clusterId'>): void {
    if (this.knownClusters.get(workspaceId, clusterId)) return;
    const source = this.directory.cluster(workspaceId, clusterId).findLast((version) => version.source)?.source;
    const compute = isAllPurposeSource(source) ? 'all-purpose' : COMPUTE_OF_SOURCE[source ?? ''];
    const resource = identifyResource(cluesOf({ workspaceId, clusterId }, this.directory), this.directory);
    if (!compute || !resource) return;
    this.partOf({ resource, compute, aside: false, clusterId, partKey: clusterId });
  }

  /** Who the bill says that a job runs as. */
  identityOf(workspaceId: string, jobId: string): string | null {
    return this.jobIdentities.get(workspaceId, jobId) ?? null;
  }

  private postingOf({ line: { clusterId }, context, clusterName }: BilledUsage): Posting {
    if (clusterId) this.knownClusters.set(context.workspaceId, clusterId, true);
    const clues = cluesOfUsage({ context, clusterId, clusterName }, this.directory);
    const resource = apartFromNamesakes(identifyResource(clues, this.directory) as Resource, this.sharedKeys);
    const kind = findKind(resource.kind);
    const own = kind?.computeOf && (context.unit === 'DBU' && !isMaintenance(clues) ? kind.computeOf(clues) : null);
    const [aside, compute] = [own === null, own ?? (clues.serverless ? 'serverless' : 'other')];
    const ownPart = kind?.isPooled?.(resource) ? JSON.stringify([context.identity, context.tags]) : null;
    const partKey = aside ? 'aside' : (ownPart ?? (isClassic({ compute }) ? clusterId : null) ?? compute);
    const { account, part } = this.partOf({ resource, compute, aside, clusterId, partKey });
    return { resource, account, part, aside, clusterId, clusterName, drawsOn: this.drawingsOf(clues) };
  }

  private drawingsOf(clues: Clues): Drawing[] {
    return WORKLOAD_KINDS.flatMap(({ id: kind, unbilled }) => {
      const id = unbilled?.drawnOn(clues, this.directory);
      if (!id) return [];
      const key = resourceKey(kind, clues.workspaceId, id);
      const resource = { kind, workspaceId: clues.workspaceId, id };
      const drawing = this.drawings.get(key) ?? { resource, chains: new Map<string, Chain>() };
      this.drawings.set(key, drawing);
      return drawing;
    });
  }

  private partOf({ resource, compute, aside, clusterId, partKey }: PartPlace): Pick<Posting, 'account' | 'part'> {
    const key = accountKeyOf(resource);
    let account = this.accounts.get(key);
    if (!account) {
      account = { resource, kind: findKind(resource.kind) as WorkloadKind, parts: new Map() };
      this.accounts.set(key, account);
    }
    // The latest name and, for submitted runs, the latest job id stand for it.
    if (!aside) account.resource = resource;
    let part = account.parts.get(partKey);
    if (!part) {
      const own = isClassic({ compute }) ? clusterId : null;
      account.parts.set(
        partKey,
        (part = { compute, aside, clusterId: own, clusterName: null, list: 0n, dbus: 0, last: NONE, context: null }),
      );
    }
    return { account, part };
  }
}

/** An endpoint's capacity and its charges for each use share a key. */
function accountKeyOf({ key, kind, product }: Resource): string {
  return kind === 'job' ? key : `${key} ${kind} ${product ?? ''}`;
}

function isMaintenance({ pipelineMaintenance, cluster, clusterName }: Clues): boolean {
  return Boolean(
    pipelineMaintenance || cluster?.source === 'PIPELINE_MAINTENANCE' || clusterName?.startsWith('dlt-maintenance-'),
  );
}
