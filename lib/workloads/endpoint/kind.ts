import type { EndpointVersion } from '@/lib/model/service-records';
import { resourceKey, type Resource, type WorkloadRef } from '@/lib/model/subject';
import { isDatabaseUsage } from '../database/kind';
import type { Clues } from '../descriptor/clues';
import type { Directory } from '../descriptor/directory';
import { workloadKind } from '../descriptor/kind';
import { rangeWords } from '../descriptor/tunables';
import { isComputeTime, namedService } from '../service/named-service';
import { SERVING_PLACE, VECTOR_SEARCH_PLACE } from './places';

/** The `ref.product` of an endpoint that many call, and that bills for each call. The bill has no such product. */
export const PAY_PER_USE = 'PAY_PER_USE';

/** Databricks' own endpoints. Their name alone tells, so it holds for all their rows, and for those of format 2. */
const HOSTED_MODEL = /^(databricks-|system\.ai\.)/;
const WITH_CAPACITY = ['MODEL_SERVING', 'VECTOR_SEARCH'];

export const endpointKind = workloadKind({
  id: 'endpoint',
  words: { one: 'Endpoint', many: 'Endpoints' },
  claim(clues) {
    const { workspaceId, endpointName, endpointId } = clues;
    if (isDatabaseUsage(clues)) return null;
    if (!endpointName) return gatewayOf(clues);
    return { ...namedService('endpoint', workspaceId, endpointName, endpointId), product: productOf(clues) };
  },
  computeOf: (clues) => (productOf(clues) === PAY_PER_USE || isCapacity(clues) ? 'serverless' : null),
  versions: (ref, directory) => latestOfThatName(servedVersions(ref, directory)),
  tunablesOf({ entities }: EndpointVersion) {
    const each = (wordsOf: (entity: EndpointVersion['entities'][number]) => string | null) =>
      entities
        .flatMap((entity) => wordsOf(entity) ?? [])
        .sort()
        .join(' and ');
    return {
      Compute: each(({ computeType }) => computeType),
      Concurrency: each(({ minConcurrency, maxConcurrency }) => rangeWords(minConcurrency, maxConcurrency)),
      'Tokens a second': each(({ minThroughput, maxThroughput }) => rangeWords(minThroughput, maxThroughput)),
    };
  },
  describe: (endpoint: EndpointVersion | null, { product }, billed) => ({
    endpoint,
    payPerUse: product === PAY_PER_USE,
    /** It is billed for capacity, and not only for a gateway in front of another provider's model. */
    hasCapacity: product !== PAY_PER_USE && billed !== null && isCapacity(billed),
  }),
  facts: ({ endpoint, payPerUse, hasCapacity }) => [
    ['Billed', payPerUse ? 'For each use' : hasCapacity ? 'For the time that it is up' : null],
    ['Serves', endpoint?.entities.flatMap(({ entityName, name }) => entityName ?? name ?? []).join(', ') || null],
    ['Capacity', endpoint?.entities.flatMap(capacityInWords).join(', ') || null],
  ],
  owners: (endpoint, { billed }) => [billed, endpoint?.owner],
  isPooled: ({ product }) => product === PAY_PER_USE,
  place: SERVING_PLACE,
  byProduct: {
    MODEL_SERVING: { label: 'Serving endpoint', place: SERVING_PLACE },
    VECTOR_SEARCH: { label: 'Vector search endpoint', place: VECTOR_SEARCH_PLACE },
    // A tag on it would charge everyone's use to one team.
    [PAY_PER_USE]: { label: 'Pay-per-use endpoint', place: null },
  },
});

/** A gateway's endpoint is apart from a serving endpoint that has its name. */
function gatewayOf({ workspaceId, gatewayName }: Clues): Resource | null {
  if (!gatewayName) return null;
  const key = resourceKey('service', workspaceId, 'gateway', gatewayName);
  return { ...namedService('endpoint', workspaceId, gatewayName, undefined), key, product: PAY_PER_USE };
}

function productOf({ product, usageType, endpointName }: Clues): string {
  if (!endpointName) return PAY_PER_USE;
  if (product === 'VECTOR_SEARCH') return product;
  const perUse = product === 'AI_FUNCTIONS' || (usageType === 'TOKEN' && product !== 'AI_GATEWAY');
  return perUse || HOSTED_MODEL.test(endpointName) ? PAY_PER_USE : 'MODEL_SERVING';
}

function isCapacity(usage: Pick<Clues, 'product' | 'usageType'>): boolean {
  return WITH_CAPACITY.includes(usage.product ?? 'MODEL_SERVING') && isComputeTime(usage);
}

/** None for a shared endpoint, whose creator does not answer for its use, nor for vector search, which the table lacks. */
export function servedVersions({ workspaceId, id, product }: WorkloadRef, directory: Directory): EndpointVersion[] {
  return product === 'MODEL_SERVING' ? directory.endpoint(workspaceId, id) : [];
}

/** A name is free again once its endpoint is deleted, and the new one is not gone. */
function latestOfThatName(versions: EndpointVersion[]): EndpointVersion[] {
  const idOf = (version?: EndpointVersion) => version?.entities[0]?.endpointId;
  return versions.filter((version) => idOf(version) === idOf(versions.at(-1)));
}

function capacityInWords(entity: EndpointVersion['entities'][number]): string[] {
  const { computeType, minConcurrency, maxConcurrency, minThroughput, maxThroughput } = entity;
  const range = (min: number | null, max: number) => (min === null || min === max ? `${max}` : `${min} to ${max}`);
  if (maxThroughput) return [`${range(minThroughput, maxThroughput)} tokens a second`];
  if (!maxConcurrency) return [];
  return [`${range(minConcurrency, maxConcurrency)} requests at once${computeType ? ` on ${computeType}` : ''}`];
}
