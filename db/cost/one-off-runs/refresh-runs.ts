// Keeps the one-off runs up with the source rows. Each step is a short transaction that a later call may repeat.
import { z } from 'zod';
import { maximum } from '@/lib/base/collections';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import type { Day } from '@/lib/base/time';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { ERASURES } from '@/lib/model/stand-in';
import { digest } from '@/lib/model/subject';
import { recognitionFingerprint } from '@/lib/workloads/billing/recognition';
import type { Directory } from '@/lib/workloads/descriptor/directory';
import { readSettledDays } from '../../ingest/day-dependencies';
import { readWorkspaceNames } from '../../ingest/directory';
import { readSetting, saveSetting } from '../../settings';
import { inTransaction, type Store } from '../../store';
import { readChangedJobs, type ChangedJob } from './changed-jobs';
import { jobDescriber, type DescribedJob, type NamedRun } from './describe-run';
import { NOTE_MOVED, regroupFamilies } from './regroup-families';

/** Stands for all beside the source rows that the runs were described with. */
const RUNS_BASIS: StoredSetting<string> = { key: 'one-off-runs', schema: z.string(), fallback: '' };

interface StoredRun {
  id: number;
  formId: number | null;
  numbered: string | null;
  /** All its columns, as JSON. */
  row: string;
}

const COLUMNS = 'form_id, start, first_day, last_day, numbered, stamp, last_start';

/** A job id that now belongs to another workload gets a pending change. The caller holds the data lock. */
export function refreshOneOffRuns(store: Store, pendingDays: Day[], directory: Directory): void {
  const teams = readSetting(store, TEAM_SETTINGS);
  const byWorkspace = teams.rules.some(({ conditions }) => conditions.some(({ field }) => field === 'workspace'));
  const basis = digest(
    JSON.stringify([
      ...[recognitionFingerprint(), readSetting(store, ERASURES).length],
      ...[{ ...teams, splits: null }, byWorkspace && [...readWorkspaceNames(store)]],
    ]),
  );
  const isNewBasis = readSetting(store, RUNS_BASIS) !== basis;
  // Cleared first, since the rules may change back after a kill.
  if (isNewBasis) saveSetting(store, RUNS_BASIS, '');
  // Where every day is about to be redone, none needs telling.
  const notesMoves = readSettledDays(store).length > 0;
  const [describe, save] = [jobDescriber(store, directory, teams), runSaver(store, notesMoves)];
  for (const jobs of readChangedJobs(store, isNewBasis ? 'all' : pendingDays)) {
    const described = jobs.map(describe);
    inTransaction(store, () => jobs.forEach((job, place) => save(job, described[place] ?? null)));
  }
  regroupFamilies(store, notesMoves);
  if (isNewBasis) saveSetting(store, RUNS_BASIS, basis);
}

function runSaver(store: Store, notesMoves: boolean): (job: ChangedJob, described: DescribedJob | null) => void {
  const client = store.$client;
  const find = client.prepare<[string, string], StoredRun>(
    `select id, form_id formId, numbered, json_array(${COLUMNS}) row from one_off_runs where job_id = ? and workspace_id = ?`,
  );
  const put = client.prepare(
    `replace into one_off_runs (id, job_id, workspace_id, ${COLUMNS}) values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
  );
  const remove = client.prepare('delete from one_off_runs where id = ?');
  const markFamily = client.prepare(
    'update run_families set stale = 1 where not stale and id = (select family_id from run_forms where id = ?)',
  );
  const noteMoved = client.prepare(NOTE_MOVED);
  const formIdOf = formInterner(store);

  return ({ workspaceId, jobId }, described) => {
    const stored = find.get(jobId, workspaceId);
    const formId = described?.run ? formIdOf(workspaceId, described.run) : null;
    const numbered = described?.run?.numbered ?? null;
    if (described) {
      const days = described.parts.map(({ day }) => day);
      const firstDay = days.length > 0 ? days.reduce((a, b) => Math.min(a, b)) : null;
      const row = [
        formId,
        described.start,
        firstDay,
        maximum(days),
        numbered,
        described.run?.stamp ?? null,
        described.lastStart ?? null,
      ];
      if (JSON.stringify(row) === stored?.row) return;
      put.run(stored?.id ?? null, jobId, workspaceId, row);
    } else if (stored) remove.run(stored.id);
    for (const id of new Set([formId, stored?.formId ?? null])) if (id !== null) markFamily.run(id);
    if (notesMoves && (formId !== (stored?.formId ?? null) || numbered !== (stored?.numbered ?? null)))
      noteMoved.run(jobId);
  };
}

function formInterner({ $client: client }: Store): (workspaceId: string, run: NamedRun) => number {
  const findFamily = client
    .prepare<string[], number>('select min(id) from run_families where stem = ? and identity = ? and workspace_id = ?')
    .pluck();
  const addFamily = client.prepare(
    'insert into run_families (stem, identity, workspace_id, stale) values (?, ?, ?, 1)',
  );
  const findForm = client
    .prepare<unknown[], number>('select min(id) from run_forms where family_id = ? and form = ?')
    .pluck();
  const addForm = client.prepare('insert into run_forms (family_id, form, example) values (?, ?, ?)');
  return (workspaceId, { stem, identity, form, name }) => {
    const [family, json] = [[stem, identity ?? '', workspaceId], JSON.stringify(form)];
    const familyId = findFamily.get(...family) ?? addFamily.run(family).lastInsertRowid;
    return findForm.get(familyId, json) ?? Number(addForm.run(familyId, json, name).lastInsertRowid);
  };
}
