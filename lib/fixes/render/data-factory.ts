// Data Factory does not pass a cluster's settings through: its linked service has a few fields of its own.
import type { Edit, FieldValue } from '@/lib/model/edit';
import type { FixPlan } from '../plan/fix-plan';
import { inQuotes, quotedName } from '../plan/names';
import { unconditional } from './fragment';

const PROPERTY_OF_FIELD: Record<string, string> = {
  node_type_id: 'newClusterNodeType',
  driver_node_type_id: 'newClusterDriverNodeType',
  num_workers: 'newClusterNumOfWorker',
  spark_version: 'newClusterVersion',
  spark_conf: 'newClusterSparkConf',
  spark_env_vars: 'newClusterSparkEnvVars',
  custom_tags: 'newClusterCustomTags',
  data_security_mode: 'dataSecurityMode',
  instance_pool_id: 'instancePoolId',
  policy_id: 'policyId',
};

export function dataFactorySteps(plans: FixPlan[], runName: string): string[] {
  const all = plans.flatMap(({ edits }) => edits);
  const edits = unconditional(all);
  const valueOf = (path: string) =>
    edits.flatMap((edit) => ('value' in edit && edit.path.join('.') === path ? [edit.value] : []))[0];
  const [min, max, timeout] = ['autoscale.min_workers', 'autoscale.max_workers', 'timeout_seconds'].map(valueOf);
  const moves = plans.some(({ request }) => request?.before);
  const changes = [
    ...(moves ? ['remove existingClusterId, so that each run gets a job cluster'] : []),
    ...(typeof min === 'number' && typeof max === 'number'
      ? [`set newClusterNumOfWorker to "${min}:${max}". With an instancePoolId it takes only a fixed number`]
      : []),
    ...all.flatMap(inWords),
  ];
  const unnamed = edits.flatMap((edit) => {
    const [field] = edit.path;
    const isKnown = field in PROPERTY_OF_FIELD || ['autoscale', 'timeout_seconds'].includes(field);
    return isKnown || !('value' in edit) || edit.value === 'STANDARD'
      ? []
      : `${edit.path.join('.')} to ${valueInWords(edit.value)}`;
  });
  return [
    `In Data Factory, open the Databricks activity whose runs are named ${inQuotes(runName)}. Databricks holds no job to edit for them.`,
    ...(changes.length + unnamed.length > 0
      ? [
          'Open its linked service. Every activity that uses it changes too, so give this one a copy if there are others.',
        ]
      : []),
    ...changes.map((words) => `In the linked service, ${words}.`),
    ...(unnamed.length > 0
      ? [
          `The linked service has no field for the rest. Have an admin make a compute policy that fixes ${unnamed.join(', ')}, and set policyId to its id.`,
        ]
      : []),
    ...(typeof timeout === 'number' ? [`In the activity, set Timeout (policy.timeout) to ${timespan(timeout)}.`] : []),
    ...plans.flatMap(({ request }) => request?.after ?? []),
    'Publish the change.',
  ];
}

function inWords(edit: Edit): string[] {
  if (edit.op === 'replace-text')
    return [`replace ${quotedName(edit.from)} with ${quotedName(edit.to)} in newClusterVersion, if it is there`];
  if (edit.op === 'precondition' || ('when' in edit && edit.when)) return [];
  const [field, ...within] = edit.path;
  const property = PROPERTY_OF_FIELD[field];
  if (!property) return [];
  const name = within.length === 0 ? property : `${quotedName(within.join('.'))} in ${property}`;
  // One field holds both a fixed count and a range.
  if (edit.op === 'remove') return field === 'num_workers' ? [] : [`remove ${name} if it is there`];
  if (edit.op === 'add-word') return [`add ${quotedName(edit.value)} to ${name}`];
  return 'value' in edit ? [`set ${name} to ${valueInWords(edit.value)}`] : [];
}

function valueInWords(value: FieldValue): string {
  return typeof value === 'object' ? value.meaning : quotedName(String(value));
}

/** As D.HH:MM:SS. */
function timespan(seconds: number): string {
  return `${Math.floor(seconds / 86_400)}.${new Date(seconds * 1000).toISOString().slice(11, 19)}`;
}
