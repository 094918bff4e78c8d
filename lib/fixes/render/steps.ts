import type { Edit } from '@/lib/model/edit';
import type { FixPlan } from '../plan/fix-plan';
import { inQuotes, quotedName } from '../plan/names';
import type { FixTarget } from '../plan/target';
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
  return [
    ...first,
    `Open what submits the runs named ${inQuotes(target.ref.name)}, such as an Airflow task or a Data Factory linked service. Databricks holds no job to edit for them.`,
    ...plans.flatMap(({ edits, request }) => {
      const { part, before = [], after = [] } = request ?? { part: 'the request that submits the run' };
      return [...before, ...inWords(edits).map((words) => `In ${part}, ${words}.`), ...after];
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
