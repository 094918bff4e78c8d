import type { ReactNode } from 'react';
import { SelectField } from '@/app/components/fields';
import { FilterPills, Tabs } from '@/app/components/filters';
import { EmptyState } from '@/app/components/notice';
import type { View } from '@/app/components/view';
import { readFindingChoices, type FindingQuery } from '@/db/findings/list-findings';
import type { Store } from '@/db/store';
import { STATUSES } from '@/lib/findings/life';
import { ruleName } from '@/lib/rules';
import { CONFIDENCE_NAMES, LEVER_NAMES, STATUS_NAMES } from './names';
import { AGES, DUE_DATES, NOBODY, pillsOf } from './query';
import { SearchFilter } from './search-filter';

interface Props {
  store: Store;
  view: View;
  query: FindingQuery;
}

export function listPills({ store, view, query }: Props): ReturnType<typeof pillsOf> {
  const [age, due] = [
    AGES.find(({ value }) => value === view.text('age')),
    DUE_DATES.find(({ value }) => value === view.text('due')),
  ];
  return pillsOf(view, store, {
    status: query.status && STATUS_NAMES[query.status],
    workload: query.workloadKey && 'One workload',
    rule: query.rule && ruleName(query.rule),
    lever: query.lever && LEVER_NAMES[query.lever],
    confidence: query.confidence && CONFIDENCE_NAMES[query.confidence],
    assignee: query.assignee === null ? 'Not assigned' : query.assignee && `Assignee: ${query.assignee}`,
    age: age && `Age: ${age.label}`,
    due: due && `Due: ${due.label}`,
  });
}

/** The same for actions and for findings. */
export function ListFilters(props: Props): ReactNode {
  const { store, view, query } = props;
  const { rules, teams, assignees } = readFindingChoices(store);
  const named = (values: string[]) => values.map((value) => ({ value, label: value }));
  const kinds = rules
    .map((value) => ({ value, label: ruleName(value) }))
    .sort((a, b) => a.label.localeCompare(b.label));
  const select = (label: string, name: string, options: readonly { value: string; label: string }[], any = 'All') => (
    <SelectField
      label={label}
      name={name}
      defaultValue={view.text(name)}
      options={[{ value: '', label: any }, ...options]}
    />
  );
  const statuses = STATUSES.filter((value) => value !== 'open').map((value) => ({ value, label: STATUS_NAMES[value] }));
  return (
    <>
      <Tabs
        label="Whose"
        tabs={[
          { label: 'All', href: view.href({ mine: null }), current: !query.mine },
          { label: 'Mine', href: view.href({ mine: '1' }), current: Boolean(query.mine) },
        ]}
      />
      <div className="[&_form>div:first-of-type]:!basis-40 [&_form>div]:!basis-28">
        <SearchFilter view={view} fields={['rule', 'team', 'assignee', 'age', 'due', 'status']}>
          {select('Kind', 'rule', kinds)}
          {select('Team', 'team', named(teams))}
          {select('Assigned to', 'assignee', [{ value: NOBODY, label: 'Nobody' }, ...named(assignees)])}
          {select('Age', 'age', AGES)}
          {select('Due', 'due', DUE_DATES)}
          {select('Status', 'status', statuses, STATUS_NAMES.open)}
        </SearchFilter>
      </div>
      <FilterPills pills={listPills(props)} />
    </>
  );
}

export function NothingListed({ noun, ...props }: Props & { noun: string }): ReactNode {
  if (listPills(props).length > 0)
    return <EmptyState title={`No ${noun} matches`}>Remove a filter to see more.</EmptyState>;
  if (props.query.mine) {
    return (
      <EmptyState title="Nothing is waiting for you">
        Here you see what is assigned to you, and what you own that is assigned to nobody.
      </EmptyState>
    );
  }
  return <EmptyState title="Nothing worth fixing was found">The rules run again after each sync or import.</EmptyState>;
}
