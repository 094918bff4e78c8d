import { DAY, floorTo } from '@/lib/base/time';
import {
  groupFamily,
  HABIT,
  submissionFinder,
  type FamilyGrouping,
  type OneOffRun,
  type RunForm,
} from '@/lib/workloads/job/group-submissions';
import { inTransaction, type Store } from '../../store';

const FOR_ALL_TIME = 'on conflict do update set since = 0';

/** Has every day with usage of a job id redone. */
export const NOTE_MOVED = `insert into pending_changes values ('job', ?, 0) ${FOR_ALL_TIME}`;
const NOTE_FORM_MOVED = `
  insert into pending_changes select 'job', job_id, 0 from one_off_runs where form_id = ? ${FOR_ALL_TIME}`;

const RUNS = 'select job_id jobId, start, numbered, stamp, last_start lastStart from one_off_runs where form_id = ?';
const FAMILIES_AT_A_TIME = 200;

interface Family {
  id: number;
  stem: string;
  grouping: string | null;
}

type RunOfForm = Omit<OneOffRun, 'form'> & { lastStart: number | null };

/** Sorts the runs of each stale family into workloads again. */
export function regroupFamilies(store: Store, notesMoves: boolean): void {
  const client = store.$client;
  const nextStale = client.prepare<[number], Family>(
    `select id, stem, grouping from run_families where stale and id > ? order by id limit ${FAMILIES_AT_A_TIME}`,
  );
  const formsOf = client.prepare<[number], { id: number; form: string }>(
    'select id, form from run_forms where family_id = ?',
  );
  const removeForm = client.prepare('delete from run_forms where id = ?');
  const removeFamily = client.prepare('delete from run_families where id = ?');
  const save = client.prepare('update run_families set stale = 0, grouping = ? where id = ?');
  const [noteRun, noteForm] = [client.prepare(NOTE_MOVED), client.prepare(NOTE_FORM_MOVED)];
  const runsOf = tellingRunsReader(store);

  function regroup({ id, stem, grouping: stored }: Family): void {
    const forms = formsOf.all(id).map((row) => {
      const form = JSON.parse(row.form) as RunForm;
      return {
        id: row.id,
        form,
        runs: runsOf(row.id, form)
          .flatMap(firstAndLast)
          .map((run): OneOffRun => Object.assign(run, { form })),
      };
    });
    for (const form of forms) if (form.runs.length === 0) removeForm.run(form.id);
    const all = forms.flatMap(({ runs }) => runs);
    if (all.length === 0) return void removeFamily.run(id);
    const grouping = groupFamily(stem, all);
    const json = grouping && JSON.stringify(grouping);
    save.run(json, id);
    if (!notesMoves || json === stored) return;
    const [before, after] = [
      submissionFinder(JSON.parse(stored ?? 'null') as FamilyGrouping | null),
      submissionFinder(grouping),
    ];
    const hasMoved = (run: OneOffRun) => JSON.stringify(before(run)) !== JSON.stringify(after(run));
    for (const { id: formId, form, runs } of forms) {
      if (form.hasNumbers) for (const run of runs.filter(hasMoved)) noteRun.run(run.jobId);
      else if (runs.some(hasMoved)) noteForm.run(formId);
    }
  }

  for (let stale = nextStale.all(0); stale.length > 0; stale = nextStale.all(stale.at(-1)?.id as number)) {
    inTransaction(store, () => stale.forEach(regroup));
  }
}

/** Of the runs that a warehouse's sum stands for. */
function firstAndLast(run: RunOfForm): RunOfForm[] {
  return run.lastStart === null ? [run] : [run, { ...run, start: run.lastStart }];
}

/** As few of a form's runs as `groupFamily` needs, so that one more day does not cost what its history does. */
function tellingRunsReader({ $client: client }: Store): (formId: number, form: RunForm) => RunOfForm[] {
  const all = client.prepare<[number], RunOfForm>(RUNS);
  const firstFrom = client.prepare<[number, number], RunOfForm>(
    `${RUNS} and start >= ? order by start, job_id limit 1`,
  );
  const last = client.prepare<[number], RunOfForm>(`${RUNS} order by start desc limit 1`);
  return (formId, { hasNumbers }) => {
    if (hasNumbers) return all.all(formId);
    const firstOfDays: RunOfForm[] = [];
    for (let from = -Infinity; firstOfDays.length < HABIT;) {
      const run = firstFrom.get(formId, from);
      if (!run) return all.all(formId);
      firstOfDays.push(run);
      from = floorTo(run.start, DAY) + DAY;
    }
    return [...firstOfDays, last.get(formId) as RunOfForm];
  };
}
