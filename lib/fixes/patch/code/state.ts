import { z } from 'zod';
import { parseJson } from '@/lib/base/json';
import { ifSure } from './doubt';
import type { Sources } from './sources';

const STATE = z.object({
  resources: z.array(
    z.object({
      mode: z.string(),
      module: z.string().optional(),
      type: z.string(),
      name: z.string(),
      instances: z.array(z.object({ attributes: z.record(z.string(), z.unknown()).optional() })),
    }),
  ),
});

export interface StateResource {
  module: string | null;
  type: string;
  name: string;
  ids: string[];
}

/** A state file holds secrets, so only addresses and ids leave here. One that cannot be read says nothing. */
export function readState(sources: Sources, path: string): StateResource[] {
  const resources = STATE.safeParse(readJson(sources, path)).data?.resources ?? [];
  return resources
    .filter(({ mode }) => mode === 'managed')
    .map(({ module = null, type, name, instances }) => ({
      ...{ module, type, name },
      ids: instances
        .flatMap(({ attributes }) => [attributes?.id, attributes?.serving_endpoint_id])
        .filter((id) => typeof id === 'string'),
    }));
}

export function readJson(sources: Sources, path: string): unknown {
  return parseJson(ifSure(() => sources.text(path).replace(/^\uFEFF/, '')) ?? '');
}
