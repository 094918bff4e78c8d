import type { Place } from '@/lib/model/place';
import type { JobRecord } from '@/lib/model/records';
import { resourceKey } from '@/lib/model/subject';
import { ownClustersOr } from '../descriptor/clues';
import { resourceWithId, workloadKind } from '../descriptor/kind';
import { SCHEDULE_TUNABLE, timeoutWords } from '../descriptor/tunables';
import { submittedRunsId } from './submitted-runs';

/** A pause stops only a job's own triggers. These runs are started from outside, and go on. */
const STARTED_FROM_OUTSIDE = /^(ONETIME|RUN_JOB_TASK)/;

const JOB_PLACE: Place = {
  noun: 'job',
  page: 'jobs/{id}',
  open: 'In Jobs & Pipelines, open the job {name}.',
  restarts: 'Restarts nothing. It applies from the next run; a run in progress keeps its settings.',
  read: {
    path: '/api/2.2/jobs/get?job_id={id}',
    has: 'settings',
    settings: 'settings',
    cutShort: { field: 'next_page_token', reason: 'the job has too many tasks to read at once' },
  },
  write: {
    method: 'post',
    path: '/api/2.2/jobs/update',
    sends: 'changed',
    merges: ['tasks', 'job_clusters'],
    envelope: { settings: 'new_settings', id: 'job_id', numericId: true, removed: 'fields_to_remove' },
  },
  // Not on one of its clusters: these reach all its compute, serverless included.
  tags: { path: ['tags'] },
  clusters: 'job',
  terraform: { resource: 'databricks_job', blocks: { job_clusters: 'job_cluster', tasks: 'task' } },
  bundle: 'jobs',
};

export const jobKind = workloadKind({
  id: 'job',
  words: { one: 'Job', many: 'Jobs' },
  claim({ workspaceId, jobId, jobName, identity, cluster, runCluster }, directory) {
    if (!jobId) return null;
    const submission = directory.submission(workspaceId, jobId);
    if (submission === null) {
      return resourceWithId('job', workspaceId, jobId, directory.job(workspaceId, jobId).at(-1)?.name ?? jobName);
    }
    const { name, stem, variant } = submission;
    const key = resourceKey(
      'job',
      workspaceId,
      submittedRunsId(identity ?? (cluster ?? runCluster)?.owner ?? '', stem) + variant,
    );
    return { ...resourceWithId('job', workspaceId, jobId, name), key, submitted: true };
  },
  computeOf: (clues) => ownClustersOr('job', clues),
  versions: ({ workspaceId, id }, directory) => directory.job(workspaceId, id),
  describe: (job: JobRecord | null, { submitted }, billed) => ({
    job,
    submitted,
    /** The notebook that its latest usage names. */
    notebookId: billed?.notebookId ?? null,
  }),
  tunablesOf: ({ cron, triggerType, timeoutSeconds }) => ({
    [SCHEDULE_TUNABLE]: cron ?? (triggerType === 'CRON' ? null : triggerType?.toLowerCase().replaceAll('_', ' ')),
    Timeout: timeoutWords(timeoutSeconds === null ? null : timeoutSeconds / 60),
  }),
  owners: (job, { billed, cluster }) => [job?.runAsName, billed, cluster, job?.creatorName],
  isPaused(job, history) {
    if (!job.paused) return false;
    const { runs, bill } = history();
    const last = runs.at(-1);
    if (STARTED_FROM_OUTSIDE.test(last?.triggerType ?? '')) return false;
    return Math.max(last?.start ?? 0, bill.at(-1)?.start ?? 0) < job.changeTime;
  },
  runsContinuously: ({ job }) => job?.triggerType === 'CONTINUOUS',
  place: JOB_PLACE,
});
