import type { UsageContext } from '@/lib/model/records';
import { cluesOfUsage } from '@/lib/workloads/descriptor/clues';
import { NO_TABLES } from '@/lib/workloads/descriptor/directory';
import { identifyResource } from '@/lib/workloads/kinds';
import { sharedKeysOf } from '@/lib/workloads/service/namesakes';
import { cachedValue } from '../cache';
import { NAMES_A_SERVICE } from '../schema/sources';
import { wholeStore } from '../scope';
import type { Store } from '../store';

const CONTEXTS_OF_SERVICES = `
  select json_set(context, '$.jobId', iif(context ->> 'hasJob', 'any', null), '$.tags', json('{}')) from context_shapes
  where ${NAMES_A_SERVICE}
  group by json_remove(context, '$.identity')`;

/** Over all the usage ever stored, so that a key is the same in every report, whatever its days and its viewer. */
export function readSharedKeys(store: Store): ReadonlySet<string> {
  const whole = wholeStore(store);
  const resourceOf = (json: string) => {
    const usage = { context: JSON.parse(json) as UsageContext, clusterId: null, clusterName: null };
    return identifyResource(cluesOfUsage(usage, NO_TABLES), NO_TABLES) ?? [];
  };
  return cachedValue(whole, ['shared keys'], () =>
    sharedKeysOf(whole.$client.prepare<[], string>(CONTEXTS_OF_SERVICES).pluck().all().flatMap(resourceOf)),
  );
}
