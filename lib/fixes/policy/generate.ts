import { groupBy, maximum, sum } from '@/lib/base/collections';
import { formatCount, formatNumber } from '@/lib/base/format';
import { quantile } from '@/lib/base/statistics';
import type { WorkloadReport } from '@/lib/findings/analysis/report';
import type { Change } from '@/lib/model/change';
import { totalOf } from '@/lib/model/charge';
import type { Finding } from '@/lib/model/finding';
import type { ClusterType } from '@/lib/model/place';
import type { Cloud } from '@/lib/model/records';
import { singleNode, type Shape } from '@/lib/model/shape';
import { ATTRIBUTES_OF_CLOUD, policyName } from '../plan/cluster-settings';
import { workerTypeOf } from '../plan/shape';
import { POLICY_KINDS, type Policy, type PolicyDefinition } from './policy';
import { reasonsToRefuse } from './refusals';

export interface PolicyBasis {
  workloads: WorkloadReport[];
  findings: Pick<Finding, 'workloadKey' | 'change'>[];
  requiredTags: string[];
  /** In minutes. */
  longestTimeout: number;
}

/** The least that Databricks accepts. Without it, 0 would pass, and 0 means never. */
const SHORTEST_TIMEOUT = 10;

const CLUSTER_TYPES: Record<ClusterType, string> = { 'all-purpose': 'all-purpose', job: 'job', pipeline: 'dlt' };

const SAFE_MARKETS: Record<Cloud, { onDemand: string; spot: string }> = {
  AWS: { onDemand: 'ON_DEMAND', spot: 'SPOT_WITH_FALLBACK' },
  AZURE: { onDemand: 'ON_DEMAND_AZURE', spot: 'SPOT_WITH_FALLBACK_AZURE' },
  GCP: { onDemand: 'ON_DEMAND_GCP', spot: 'PREEMPTIBLE_WITH_FALLBACK_GCP' },
};

interface Limit {
  rules: PolicyDefinition;
  words: [name: string, limit: string];
}

/** The tightest policies that still allow every cluster's size once its findings are fixed. */
export function generatePolicies(basis: PolicyBasis): Policy[] {
  const findings = groupBy(basis.findings, ({ workloadKey }) => workloadKey);
  const changesOf = ({ key }: WorkloadReport): Change[] =>
    findings.get(key)?.flatMap(({ change }) => change ?? []) ?? [];
  const current = basis.workloads.filter(({ gone }) => !gone).sort((a, b) => totalOf(b.cost) - totalOf(a.cost));

  return [...groupBy(current, ({ cloud }) => cloud)].flatMap(([cloud, onCloud]) =>
    POLICY_KINDS.flatMap((kind) => {
      const clusters = onCloud.filter(({ compute }) => compute === kind);
      if (clusters.length === 0) return [];
      const changes = clusters.flatMap(changesOf);
      const shapes = [
        ...clusters.flatMap((cluster) => shapesToAllow(cluster, changesOf(cluster))),
        ...(kind === 'job' ? onCloud.flatMap(changesOf).flatMap(newJobCluster) : []),
      ];
      const limits = [
        ...(kind === 'all-purpose' ? [timeoutLimit(changes, basis.longestTimeout)] : []),
        ...(shapes.length > 0 ? [sizeLimit(shapes), nodeLimit(shapes)] : []),
        ...(cloud ? [marketLimit(cloud)] : []),
        ...(basis.requiredTags.length > 0 ? [tagLimit(basis.requiredTags)] : []),
      ];
      const definition: PolicyDefinition = {
        cluster_type: { type: 'fixed', value: CLUSTER_TYPES[kind] },
        ...Object.fromEntries(limits.flatMap(({ rules }) => Object.entries(rules))),
      };
      const checked = sum(clusters, ({ config }) => (config ? 1 : 0));
      const refused = clusters.flatMap(({ key, resourceKey, ref, owner, team, config }) => {
        const reasons = config ? reasonsToRefuse(definition, config) : [];
        return reasons.length > 0 ? [{ key, resourceKey, ref, owner, team, reasons }] : [];
      });
      const counts = { checked, unchecked: clusters.length - checked };
      return [
        {
          name: policyName(kind),
          kind,
          cloud,
          definition,
          limits: limits.map(({ words }) => words),
          ...counts,
          refused,
        },
      ];
    }),
  );
}

/** A cluster keeps its present shape unless a finding says to change it. */
function shapesToAllow({ sizing }: WorkloadReport, changes: Change[]): Shape[] {
  const advised = changes.flatMap((change) => (change.kind === 'shape' ? [change.to] : []));
  const others = changes.flatMap((change) => {
    if (change.kind === 'pool') return [singleNode(change.nodeType)];
    if (change.kind !== 'pipeline-autoscaling' || !sizing?.current) return [];
    return [{ ...sizing.current, minWorkers: change.minWorkers, maxWorkers: change.maxWorkers }];
  });
  return [...advised, ...others, sizing?.proposed, advised.length === 0 && sizing?.current].flatMap(
    (shape) => shape || [],
  );
}

function newJobCluster(change: Change): Shape[] {
  return change.kind === 'job-cluster' && change.shape ? [change.shape] : [];
}

function timeoutLimit(changes: Change[], longestTimeout: number): Limit {
  const advised = changes.flatMap((change) => (change.kind === 'auto-termination' ? [change.minutes] : []));
  const maxValue = Math.floor(maximum([longestTimeout, ...advised]) ?? longestTimeout);
  const defaultValue = Math.round(quantile(advised, 0.5) ?? maxValue);
  return {
    rules: { autotermination_minutes: { type: 'range', minValue: SHORTEST_TIMEOUT, maxValue, defaultValue } },
    words: [
      'Auto-termination',
      `${SHORTEST_TIMEOUT} to ${formatNumber(maxValue)} minutes, ${formatNumber(defaultValue)} by default`,
    ],
  };
}

/** Both are optional, since a cluster has one or the other. */
function sizeLimit(shapes: Shape[]): Limit {
  const maxValue = maximum(shapes.map(({ maxWorkers }) => maxWorkers)) ?? 0;
  const rule = { type: 'range', maxValue, isOptional: true } as const;
  return {
    rules: { num_workers: rule, 'autoscale.max_workers': rule },
    words: ['Size', `Up to ${formatCount(maxValue, 'worker')}, the most that any of them needs`],
  };
}

/** Optional, since a cluster from a pool names no type. */
function nodeLimit(shapes: Shape[]): Limit {
  const values = [...new Set(shapes.flatMap((shape) => [shape.driverNodeType, workerTypeOf(shape)]))].sort();
  const rule = { type: 'allowlist', values, isOptional: true } as const;
  return { rules: { node_type_id: rule, driver_node_type_id: rule }, words: ['Node types', values.join(', ')] };
}

/** Spot is allowed but not the default: streams and long runs must stay off it, and a policy cannot tell them apart. */
function marketLimit(cloud: Cloud): Limit {
  const attributes = ATTRIBUTES_OF_CLOUD[cloud];
  const { onDemand, spot } = SAFE_MARKETS[cloud];
  return {
    rules: {
      [`${attributes}.availability`]: { type: 'allowlist', values: [onDemand, spot], isOptional: true },
      [`${attributes}.first_on_demand`]: { type: 'range', minValue: 1, defaultValue: 1, isOptional: true },
    },
    words: ['Spot', 'Only with fall back to on demand, and never for the driver'],
  };
}

function tagLimit(keys: string[]): Limit {
  return {
    rules: Object.fromEntries(keys.map((key) => [`custom_tags.${key}`, { type: 'regex', pattern: '.+' }])),
    words: ['Required tags', keys.join(', ')],
  };
}
