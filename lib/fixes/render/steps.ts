import type { Edit } from '@/lib/model/edit';
import type { FixPlan } from '../plan/fix-plan';
import { inQuotes, quotedName } from '../plan/names';
import type { FixTarget } from '../plan/target';
import { dataFactorySteps } from './data-factory';
import { unconditional } from './fragment';

export function stepsOf(plans: FixPlan[], calls: { step: string }[], target: FixTarget): string[] {
  const { place, submitted } = target;
  const first = plans.flatMap(({ creates }) => creates?.step ?? []);
  if (!submitted) {
    const save = place?.save && plans.length > 0 ? [place.save] : [];
    return [
      ...first,
      openStep(target),
      ...plans.flatMap(({ steps }) => steps),
      ...save,
      ...calls.map(({ step }) => step),
    ];
  }
  if (target.orchestrator === 'data-factory') return [...first, ...dataFactorySteps(plans, target.ref.name)];
  const [name, isAirflow] = [inQuotes(target.ref.name), target.orchestrator === 'airflow'];
  const open = isAirflow
    ? `In Airflow, open the DatabricksSubmitRunOperator whose run_name or task_id is ${name}. Its arguments may also stand in its json or its tasks.`
    : `Open what submits the runs named ${name}, such as an Airflow task or a Data Factory linked service.`;
  return [
    ...first,
    `${open} Databricks holds no job to edit for them.`,
    ...plans.flatMap(({ edits, request }) => {
      const { part, before = [], after = [] } = request ?? { part: 'the request that submits the run' };
      const where = isAirflow ? `the operator's ${request ? 'new_cluster' : 'arguments'}` : part;
      return [...before, ...inWords(edits).map((words) => `In ${where}, ${words}.`), ...after];
    }),
  ];
}

function openStep({ place, ref }: FixTarget): string {
  const sentence = place?.open ?? 'In Databricks, open {name}.';
  return sentence.replace(/\{(id|name)\}/g, (_, part: 'id' | 'name') => inQuotes(ref[part]));
}

function inWords(edits: Edit[]): string[] {
  return unconditional(edits).flatMap((edit) => {
    const [field, ...within] = edit.path;
    const name = within.length === 0 ? field : `${quotedName(within.join('.'))} in ${field}`;
    if (edit.op === 'remove') return `remove ${name} if it is there`;
    if (edit.op === 'put-entries') return `add to ${name}: ${JSON.stringify(edit.entries)}`;
    if (edit.op === 'edit-entries') {
      const which = typeof edit.which === 'string' ? edit.which : edit.which.names.map(quotedName).join(', ');
      return inWords(edit.edits).map((words) => `for ${which} in ${name}, ${words}`);
    }
    const { value } = edit;
    return `set ${name} to ${typeof value === 'object' ? value.meaning : typeof value === 'string' ? quotedName(value) : value}`;
  });
}
