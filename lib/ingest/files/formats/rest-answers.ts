import { REST_SERVICES } from '../../tables/rest-services';
import type { JsonObject } from './json-values';
import type { Sheet } from './sheet';

const LISTS = ['clusters', 'jobs', 'instance_pools', 'policies', 'endpoints', 'apps', 'warehouses'];
/** Fields that the REST API has and the system tables lack, by the id that they go with. */
const MARKS = {
  cluster_id: ['spark_version', 'spark_conf', 'node_type_id', 'num_workers', 'autoscale', 'autotermination_minutes'],
  job_id: ['settings'],
  pipeline_id: ['spec'],
  instance_pool_id: ['node_type_id'],
  policy_id: ['definition', 'policy_family_id'],
};

/** Whether this is a resource from the REST API or the CLI, or a page of them. */
export function isRestAnswer(object: JsonObject): boolean {
  return itemsOf(object).some(
    (item) =>
      typeof item === 'object' &&
      item !== null &&
      !('change_time' in item) &&
      (isService(item) ||
        Object.entries(MARKS).some(([id, fields]) => id in item && fields.some((field) => field in item))),
  );
}

export function restSheet(name: string, answers: AsyncIterable<JsonObject[]> | JsonObject[][]): Sheet {
  let number = 0;
  async function* batches() {
    for await (const objects of answers)
      yield objects.flatMap(itemsOf).map((item) => ({ number: (number += 1), values: [item] }));
  }
  return { name, columns: ['rest_answer'], batches: batches() };
}

function itemsOf(object: JsonObject): unknown[] {
  const list = LISTS.map((key) => object[key]).find(Array.isArray);
  // The API leaves an empty list out of its page.
  return list ?? (isResource(object) ? [object] : []);
}

export function isResource(object: JsonObject): boolean {
  return isService(object) || Object.keys(MARKS).some((id) => id in object);
}

function isService(item: object): boolean {
  return REST_SERVICES.some((service) => service.safeParse(item).success);
}
