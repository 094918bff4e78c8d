import type { Place } from '@/lib/model/place';
import type { PipelineRecord } from '@/lib/model/records';
import { ownClustersOr } from '../descriptor/clues';
import { resourceWithId, workloadKind } from '../descriptor/kind';
import { switchWords } from '../descriptor/tunables';

const PIPELINE_PLACE: Place = {
  noun: 'pipeline',
  page: 'pipelines/{id}',
  open: 'In Jobs & Pipelines, open the pipeline {name} and choose Settings.',
  save: 'Choose Save.',
  restarts: 'Restarts a continuous pipeline. A triggered one takes the change at its next update.',
  read: { path: '/api/2.0/pipelines/{id}', has: 'spec', settings: 'spec' },
  write: {
    method: 'put',
    path: '/api/2.0/pipelines/{id}',
    sends: 'all',
    // With the last, it is refused if someone has changed the settings since they were read.
    beside: { run_as: 'run_as', parameters: 'parameters', expected_last_modified: 'last_modified' },
  },
  tags: { path: ['tags'] },
  clusters: 'pipeline',
  terraform: {
    resource: 'databricks_pipeline',
    blocks: { clusters: 'cluster' },
    zeroWorkersConf: { 'spark.databricks.cluster.profile': 'singleNode' },
  },
  bundle: 'pipelines',
};

/** Databricks makes a pipeline for each of these, and only SQL changes it. */
function sqlPlace(noun: string): Place {
  const { page, read } = PIPELINE_PLACE;
  const restarts = 'Restarts nothing. It applies from the next refresh.';
  return { noun, page, read, open: `In Catalog, open the ${noun} {name}.`, restarts };
}

/** By the pipeline's type, or by the bill's product where that is all that is known. */
const MADE_BY_SQL = {
  MATERIALIZED_VIEW: { label: 'Materialized view', place: sqlPlace('view') },
  STREAMING_TABLE: { label: 'Streaming table', place: sqlPlace('table') },
  SQL: { label: 'Materialized view or streaming table', place: sqlPlace('table') },
};

export const pipelineKind = workloadKind({
  id: 'pipeline',
  words: { one: 'Pipeline', many: 'Pipelines' },
  claim({ workspaceId, pipelineId, product, tableName }, directory) {
    if (!pipelineId) return null;
    const latest = directory.pipeline(workspaceId, pipelineId).at(-1);
    const form = [latest?.type, product].find((code) => code && Object.hasOwn(MADE_BY_SQL, code));
    if (!form) return resourceWithId('pipeline', workspaceId, pipelineId, latest?.name);
    return { ...resourceWithId('pipeline', workspaceId, pipelineId, tableName ?? latest?.name), product: form };
  },
  computeOf: (clues) => ownClustersOr('pipeline', clues),
  versions({ workspaceId, id, name, product }, directory) {
    const versions = directory.pipeline(workspaceId, id);
    // People know it by its table, not by the name that Databricks gave its pipeline.
    return product && name !== id ? versions.map((version) => ({ ...version, name })) : versions;
  },
  describe: (pipeline: PipelineRecord | null, { product }, billed) => ({
    pipeline,
    /** What it refreshes, if it is a materialized view or a streaming table. */
    tableName: (product && billed?.tableName) || null,
    /** The job that its latest usage names. */
    startedByJobId: billed?.jobId ?? null,
  }),
  tunablesOf: ({ continuous, serverless, photon }) => ({
    Continuous: switchWords(continuous),
    Serverless: switchWords(serverless),
    Photon: switchWords(photon),
  }),
  owners: (pipeline, { billed, cluster }) => [billed, pipeline?.owner, cluster],
  runsContinuously: ({ pipeline }) => pipeline?.continuous === true,
  listPath: '/pipelines',
  place: PIPELINE_PLACE,
  byProduct: MADE_BY_SQL,
});
