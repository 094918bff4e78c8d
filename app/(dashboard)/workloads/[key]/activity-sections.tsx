import type { ReactNode } from 'react';
import { EndpointSections } from '@/app/(dashboard)/workloads/[key]/kinds/endpoint';
import { PoolSections } from '@/app/(dashboard)/workloads/[key]/kinds/pool';
import { WarehouseSizingSection } from '@/app/(dashboard)/workloads/[key]/kinds/warehouse-sizing';
import { Facts } from '@/app/components/facts';
import { Section } from '@/app/components/section';
import type { Store } from '@/db/store';
import { readLastActivity } from '@/db/workloads/activity';
import { readLiveSettings } from '@/db/workloads/live-settings';
import { readOutline } from '@/db/workloads/read-workload';
import { groupBy } from '@/lib/base/collections';
import { formatCount, formatTime } from '@/lib/base/format';
import type { ClusterEventRecord } from '@/lib/model/activity-records';
import { isClassic } from '@/lib/model/workload';
import { specOf, type Activity } from '@/lib/workloads/estate/activity';
import type { WorkloadOutline } from '@/lib/workloads/kinds';
import { ResizeTimeline } from '../../pipelines/resize-timeline';
import { WarehouseSections } from '../../warehouses/warehouse-sections';
import type { WorkloadSectionProps } from './section-props';

const EVENT_NAMES: Record<ClusterEventRecord['kind'], string> = {
  'nodes-lost': 'Lost nodes',
  'out-of-memory': 'Ran out of memory',
  'garbage-collection': 'Driver stalled, likely in garbage collection',
};

/** What the optional sources say about a workload. */
export function ActivitySections({ store, view, workloadKey }: WorkloadSectionProps): ReactNode {
  const outline = readOutline(store, workloadKey);
  const last = readLastActivity(store);
  if (!outline || !last) return null;
  const props = { store, view, ...last };
  if (outline.kind === 'endpoint') return <EndpointSections {...props} outline={outline} />;
  if (outline.kind === 'pool') return <PoolSections {...props} outline={outline} />;
  if (outline.kind === 'warehouse') {
    return (
      <>
        <WarehouseSizingSection {...props} outline={outline} />
        <WarehouseSections store={store} view={view} outline={outline} />
      </>
    );
  }
  return (
    <>
      {outline.compute === 'pipeline' && (
        <ResizeTimeline
          workloadKey={workloadKey}
          events={last.activity.pipelineEvents(outline.ref)}
          window={last.window}
        />
      )}
      {!outline.gone && <LiveSection store={store} outline={outline} activity={last.activity} />}
    </>
  );
}

function LiveSection({
  store,
  outline,
  activity,
}: {
  store: Store;
  outline: WorkloadOutline;
  activity: Activity;
}): ReactNode {
  const live = activity.liveSettings(outline);
  const classic = isClassic(outline) ? outline : null;
  const spec = classic && specOf(classic, live);
  const { state, startedAt, stopReason } = live?.settings ?? {};
  const named = (resource: 'pool' | 'policy', id: string | null | undefined) =>
    id ? readLiveSettings(store, { resource, id, workspaceId: outline.ref.workspaceId })?.settings : null;
  const pool = named('pool', spec?.poolId ?? classic?.config?.workerPoolId);
  const idleNodes = pool?.idleNodes ? formatCount(pool.idleNodes, 'idle node') : null;
  const facts: [string, ReactNode][] = [
    ['State', inWords(state)],
    ['Last started', startedAt ? formatTime(startedAt) : null],
    ['Stopped because of', inWords(stopReason)],
    ['Policy', named('policy', spec?.policyId ?? classic?.config?.policyId)?.name],
    ['Pool', pool && [pool.name, inWords(pool.availability), idleNodes].filter(Boolean).join(' · ')],
    ...[...groupBy(classic ? activity.clusterEvents(classic) : [], (event) => event.kind)].map(
      ([kind, events]): [string, string] => [
        EVENT_NAMES[kind],
        `${formatCount(events.length, 'time')}, last on ${formatTime(events.at(-1)?.time ?? 0)}`,
      ],
    ),
    ...Object.entries(spec?.sparkConf ?? {}),
  ];
  if (facts.every(([, value]) => !value)) return null;
  return (
    <Section
      title="State and Spark settings"
      description={`From the REST API, ${live?.readAt ? `as read on ${formatTime(live.readAt)}` : 'as saved in a file'}.`}
    >
      <Facts facts={facts} />
    </Section>
  );
}

function inWords(code: string | null | undefined): string | null {
  return code ? code.charAt(0) + code.slice(1).toLowerCase().replaceAll('_', ' ') : null;
}
