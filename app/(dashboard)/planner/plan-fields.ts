import type { View } from '@/app/components/view';
import { WORK_KINDS, type WorkKind } from '@/lib/sizing/planner/plan-request';

export const SOURCES = ['data', 'servers'] as const;

export interface PlanChoices {
  kind: WorkKind;
  source: (typeof SOURCES)[number];
  /** One of the two was just chosen, and nothing has been planned for it yet. */
  changed: boolean;
}

/** A choice is a button of the form, so that what was typed comes along. */
export function choicesOf(view: View): PlanChoices {
  const [toKind, toSource] = [view.choice('toKind', WORK_KINDS), view.choice('toSource', SOURCES)];
  return {
    kind: toKind ?? view.choice('kind', WORK_KINDS) ?? 'etl',
    source: toSource ?? view.choice('from', SOURCES) ?? (view.text('servers') ? 'servers' : 'data'),
    changed: (toKind ?? toSource) !== undefined,
  };
}

/** Whether each field counts. The others are kept for when they do again. */
export function fieldsOf({ kind, source }: PlanChoices): Record<string, boolean> {
  const [migrating, hasRuns] = [source === 'servers', kind === 'etl' || kind === 'ml'];
  return {
    ...{
      dataGb: !migrating,
      servers: migrating,
      serverCores: migrating,
      serverMemoryGb: migrating,
      serverCpuPercent: migrating,
    },
    ...{ deadlineMinutes: hasRuns, runsADay: hasRuns, hoursADay: kind === 'analysis' },
    simple: kind === 'etl' || kind === 'streaming',
  };
}
