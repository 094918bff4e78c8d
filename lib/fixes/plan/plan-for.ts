import { formatCount } from '@/lib/base/format';
import type { Change, ChangeOf } from '@/lib/model/change';
import { joinEdits, precondition, setFields, withSeen, type FieldValue } from '@/lib/model/edit';
import { photonEdits, policyEdits, runtimeEdits, sparkConfEdits, spotEdits } from './cluster-settings';
import type { FixPlan } from './fix-plan';
import { jobClusterPlan } from './job-cluster';
import { identifier, inQuotes } from './names';
import { onCluster } from './on-cluster';
import { poolPlan } from './pool';
import { ENHANCED_MODE, rangeEdits, shapeEdits } from './shape';
import type { FixTarget } from './target';

/** Null where the change does not apply to the target. */
export function planFor(change: Exclude<Change, { kind: 'sql' | 'action' }>, target: FixTarget): FixPlan | null {
  const type = target.place?.clusters;
  switch (change.kind) {
    case 'settings':
      return change;
    case 'auto-termination': {
      const steps = [`Tick Terminate after, and set it to ${change.minutes} minutes of inactivity.`];
      const set = { steps, edits: setFields({ autotermination_minutes: change.minutes }) };
      const seen = { autotermination_minutes: target.config?.autoTerminationMinutes };
      return type === 'all-purpose' ? withSeen(set, seen) : null;
    }
    case 'warehouse-auto-stop': {
      const steps = [`Turn on Auto stop, and set it to ${change.minutes} minutes.`];
      return { steps, edits: setFields({ auto_stop_mins: change.minutes }) };
    }
    case 'shape':
      return onCluster(shapeEdits(change.from, change.to, target), target);
    case 'spot':
      return onCluster(spotEdits(change, target), target);
    case 'photon': {
      const set = photonEdits(change.enabled);
      return type === 'pipeline' ? { ...set, edits: setFields({ photon: change.enabled }) } : onCluster(set, target);
    }
    case 'runtime':
      // Databricks chooses a pipeline's runtime.
      return type === 'pipeline' ? null : onCluster(runtimeEdits(change), target);
    case 'spark-conf':
      return onCluster(sparkConfEdits(change), target, change.pipelineLabel);
    case 'pipeline-autoscaling':
      return onCluster(joinEdits(ENHANCED_MODE, rangeEdits(change)), target, change.label);
    case 'policy':
      return type ? onCluster(policyEdits(type), target) : null;
    case 'tags':
      return tagsPlan(change.tags, target);
    case 'job-cluster':
      return jobClusterPlan(change, target);
    case 'job-timeout':
      return timeoutPlan(change.seconds);
    case 'schedule':
      return schedulePlan(change);
    case 'pool':
      return type === 'job' ? poolPlan(change, target) : null;
  }
}

function timeoutPlan(seconds: number): FixPlan {
  const length = seconds % 60 === 0 ? formatCount(seconds / 60, 'minute') : formatCount(seconds, 'second');
  return {
    steps: [`Under Duration and streaming backlog thresholds, set the run duration's Timeout to ${length}.`],
    edits: setFields({ timeout_seconds: seconds }),
    restarts: 'Restarts nothing, but it applies to runs in progress too: one already past it is stopped.',
  };
}

function schedulePlan({ from, to, timeZone }: ChangeOf<'schedule'>): FixPlan {
  const path: [string, string] = ['schedule', 'quartz_cron_expression'];
  return {
    steps: [
      'Under Schedules & Triggers, choose Edit trigger, and show the cron syntax.',
      `Replace ${inQuotes(from)} with ${inQuotes(to)}.${timeZone ? ` Keep the time zone ${timeZone}.` : ''}`,
      'Choose Save.',
    ],
    edits: [
      precondition({ is: 'on', path: ['triggers'] }, 'it has several triggers, so follow the steps'),
      precondition({ is: 'none-of', path, values: [from] }, 'its schedule has changed since'),
      { op: 'set', path, value: to, seen: from },
    ],
  };
}

function tagsPlan(given: Record<string, string | null>, target: FixTarget): FixPlan | null {
  const steps = Object.entries(given).map(
    ([key, value]) =>
      `Under Tags, add ${inQuotes(key)} with ${value === null ? 'the right value' : `the value ${inQuotes(value)}`}.`,
  );
  const tags = withBlanks(given);
  if (target.submitted) return onCluster({ steps, edits: setFields(tags, ['custom_tags']) }, target);
  if (!target.place?.tags) {
    const policy =
      'If it has no Tags of its own, as with most serverless products, ask an admin for a usage policy with these tags, and choose that policy for it.';
    return { steps: [...steps, policy], edits: [], restarts: 'Only later usage carries the tags.' };
  }
  const { path, pairs, write } = target.place.tags;
  const entries = Object.entries(tags).map(([key, value]) => ({ key, value }));
  return { steps, write, edits: pairs ? [{ op: 'put-entries', path, key: 'key', entries }] : setFields(tags, path) };
}

function withBlanks(tags: Record<string, string | null>): Record<string, FieldValue> {
  const names = Object.keys(tags).map((key) => identifier(`tag ${key}`, 'tag'));
  return Object.fromEntries(
    Object.entries(tags).map(([key, value], index) => {
      const name = names[index] ?? '';
      const unique = names.indexOf(name) === index ? name : `${name}__${index}`;
      return [key, value ?? { name: unique, meaning: 'the right value' }];
    }),
  );
}
