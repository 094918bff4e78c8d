import type { ReactNode } from 'react';
import { CheckboxField, FieldRow, SelectField, TextField } from '@/app/components/fields';
import type { View } from '@/app/components/view';
import type { Cloud } from '@/lib/model/records';
import { WORK_KINDS } from '@/lib/sizing/planner/plan-request';
import { KIND_NAMES } from './names';
import { fieldsOf, type PlanChoices } from './plan-fields';

const CLOUD_OPTIONS: { value: Cloud; label: string }[] = [
  { value: 'AWS', label: 'AWS' },
  { value: 'AZURE', label: 'Azure' },
  { value: 'GCP', label: 'Google Cloud' },
];

export function PlanForm({ view, choices, cloud }: { view: View; choices: PlanChoices; cloud: string }): ReactNode {
  const { kind, source } = choices;
  const counts = fieldsOf(choices);
  const kept = view.entries().filter(([name, value]) => counts[name] === false && value !== '');
  const amount = (name: string, label: string, usual?: string): ReactNode =>
    counts[name] && (
      <TextField
        name={name}
        label={label}
        type="number"
        step="any"
        min={0}
        required
        defaultValue={view.text(name) ?? usual}
      />
    );
  const choice = (name: string, value: string, label: string, chosen: boolean): ReactNode => (
    <button key={value} name={name} value={value} formNoValidate aria-pressed={chosen} className="segment">
      {label}
    </button>
  );
  return (
    <form key={view.href()} action={view.path} className="flex flex-col gap-4">
      {/* Enter presses a form's first button. */}
      <button tabIndex={-1} aria-hidden className="sr-only" />
      {[['kind', kind], ['from', source], ...kept].map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      <div className="flex flex-wrap gap-3">
        <div role="group" aria-label="Kind of work" className="segments">
          {WORK_KINDS.map((one) => choice('toKind', one, KIND_NAMES[one].name, one === kind))}
        </div>
        <div role="group" aria-label="Start from" className="segments">
          {choice('toSource', 'data', 'From data size', source === 'data')}
          {choice('toSource', 'servers', 'From servers', source === 'servers')}
        </div>
      </div>
      <FieldRow>
        <SelectField label="Cloud" name="cloud" defaultValue={cloud} options={CLOUD_OPTIONS} />
        {amount('servers', 'Servers today')}
        {amount('serverCores', 'Cores of each')}
        {amount('serverMemoryGb', 'GB of memory of each')}
        {amount('serverCpuPercent', 'Their CPU when busy, in percent', '70')}
        {amount('dataGb', KIND_NAMES[kind].data)}
        {amount('deadlineMinutes', 'Deadline in minutes', '60')}
        {amount('runsADay', 'Runs a day', '1')}
        {amount('hoursADay', 'Hours of use a working day', '8')}
        <TextField
          name="dbuPrice"
          label="USD a DBU"
          type="number"
          step="any"
          min={0}
          placeholder="List price"
          defaultValue={view.text('dbuPrice')}
        />
      </FieldRow>
      <div className="flex flex-wrap gap-x-6 gap-y-2">
        {counts.simple && (
          <CheckboxField
            name="simple"
            label="No joins, windows or aggregation"
            defaultChecked={view.text('simple') === 'on'}
          />
        )}
        <CheckboxField name="photon" label="Run on Photon" defaultChecked={view.text('photon') === 'on'} />
      </div>
      <button className="button button-primary self-start print:hidden">Plan the cluster</button>
    </form>
  );
}
