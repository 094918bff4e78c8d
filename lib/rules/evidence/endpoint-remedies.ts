// What can be done about a serving endpoint that is paid for and little used.
import { sentences } from '@/lib/base/sentences';
import type { Change } from '@/lib/model/change';
import { precondition, setFields, type Edit } from '@/lib/model/edit';
import type { Deployment } from './environment';
import type { Remedy } from './round-the-clock';

export function scaleToZero({ is }: Deployment): Remedy {
  const lowerToZero = (field: string): Edit => ({
    op: 'set',
    path: [field],
    value: 0,
    when: { is: 'on', path: [field] },
  });
  return {
    action: 'Let it scale to zero, and delete it if nobody needs it.',
    risk: sentences(
      'The first request after 30 quiet minutes waits for a cold start: usually 10 to 20 seconds, and longer for a large model. A caller may time out.',
      is === 'production' &&
        'It is in production, where Databricks advises against that: do it only if its callers can wait and try again.',
      is === 'unknown' &&
        'If it is in production, Databricks advises against that, unless its callers can wait and try again.',
    ),
    change: onEveryEntity('tick Scale to zero', [
      precondition(
        { is: 'on', path: ['provisioned_model_units'] },
        'it reserves model units, so pay per token or delete it instead',
      ),
      ...setFields({ scale_to_zero_enabled: true }),
      lowerToZero('min_provisioned_concurrency'),
      lowerToZero('min_provisioned_throughput'),
    ]),
  };
}

export const SMALL_SIZE: Remedy = {
  action: 'Set its size to Small.',
  risk: 'Small works on 4 requests at once. More than that have to wait, or are refused.',
  change: onEveryEntity(
    'set Compute scale-out to Small',
    setFields({ workload_size: 'Small', min_provisioned_concurrency: null, max_provisioned_concurrency: null }),
  ),
};

export const PAY_PER_TOKEN: Remedy = {
  action: "Send its requests to Databricks' pay-per-token endpoint for the same model, and then delete this one.",
  risk: 'That endpoint is shared: it has rate limits, and its speed is not guaranteed.',
  change: {
    kind: 'settings',
    steps: [
      'Note who calls it, and find the pay-per-token endpoint of the same model in Serving. Its name starts with "databricks-".',
      "Put that name in place of this endpoint's in each caller.",
      'When no more requests come, delete this endpoint.',
    ],
    edits: [],
    restarts: 'Restarts nothing, until the endpoint is deleted.',
  },
};

function onEveryEntity(step: string, edits: Edit[]): Change {
  return {
    kind: 'settings',
    steps: [`Choose Edit, and for each served entity ${step}.`, 'Choose Update.'],
    edits: [
      precondition({ is: 'on', path: ['pending_config'] }, 'another change to it is still being rolled out'),
      {
        op: 'edit-entries',
        path: ['config', 'served_entities'],
        where: [],
        which: 'each served entity',
        edits,
        ifNone: 'it serves nothing',
      },
    ],
  };
}
