/** Enough for every system table, and so for all cost. */
export const WAREHOUSE_SCOPE = 'sql';

/** What the REST API's part of a sync needs. `clusters:read` is too little, since cluster events are read with a POST. */
export const REST_SCOPES = [
  'clusters',
  'jobs',
  'pipelines',
  'instance-pools',
  'model-serving',
  'vector-search',
  'apps',
];

export const LEAST_SCOPES = `The least is ${WAREHOUSE_SCOPE}; the REST API also needs ${REST_SCOPES.join(',')}.`;
