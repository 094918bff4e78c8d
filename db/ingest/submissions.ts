import { memoized } from '@/lib/base/memoized';
import type { Directory } from '@/lib/workloads/descriptor/directory';
import { submissionFinder, type FamilyGrouping, type RunForm } from '@/lib/workloads/job/group-submissions';
import type { Store } from '../store';

const MOST_CACHED = 20_000;

const RUN = 'select form_id, numbered from one_off_runs where job_id = ? and workspace_id = ? and form_id is not null';

/** As of the last refresh of the rollups. It caches what it reads. */
export function submissionReader({ $client: client }: Store): Directory['submission'] {
  const runOf = client.prepare<[string, string], [formId: number, numbered: string | null]>(RUN).raw();
  const formRow = client
    .prepare<[number], [number, string]>('select family_id, form from run_forms where id = ?')
    .raw();
  const groupingOf = client.prepare<[number], string | null>('select grouping from run_families where id = ?').pluck();
  const finderOf = memoized(
    (id) => submissionFinder(JSON.parse(groupingOf.get(Number(id)) ?? 'null') as FamilyGrouping | null),
    MOST_CACHED,
  );
  const formOf = memoized((id) => {
    const row = formRow.get(Number(id));
    return row ? { form: JSON.parse(row[1]) as RunForm, find: finderOf(String(row[0])) } : null;
  }, MOST_CACHED);
  return (workspaceId, jobId) => {
    const run = runOf.get(jobId, workspaceId);
    const known = run && formOf(String(run[0]));
    return known ? known.find({ form: known.form, numbered: run[1] }) : null;
  };
}
