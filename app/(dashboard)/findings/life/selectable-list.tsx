import type { ReactNode } from 'react';
import type { View } from '@/app/components/view';
import { readListState, type LISTS } from '@/db/findings/chosen-findings';
import type { FindingQuery } from '@/db/findings/list-findings';
import type { Store } from '@/db/store';
import { dayOf } from '@/lib/base/time';
import { versionOf } from '@/lib/base/version';
import type { LifeChange } from '@/lib/findings/decide';
import { chosenAs, type Status, type TrackedFinding } from '@/lib/findings/life';
import { changeForms } from './change-forms';
import { Selection } from './selection';

const OPEN_WORK: LifeChange['kind'][] = ['assign', 'due', 'snooze', 'dismiss', 'link', 'comment'];

const WORK_OF_STATUS: Partial<Record<Status, LifeChange['kind'][]>> = {
  open: [...OPEN_WORK, 'acknowledge'],
  acknowledged: [...OPEN_WORK, 'restore'],
  snoozed: ['restore', 'snooze', 'dismiss', 'assign', 'comment'],
  dismissed: ['restore', 'comment'],
};

interface Props {
  store: Store;
  view: View;
  list: (typeof LISTS)[number];
  query: FindingQuery;
  rows: { key: string; findings: TrackedFinding[] }[];
  /** Whether the list has more than this page, and how many rows in all. */
  total: { count: number; paged: boolean };
  children: ReactNode;
}

/** Nothing can be done to closed findings, so their list has no tick boxes. */
export function SelectableList({ store, view, list, query, rows, total, children }: Props): ReactNode {
  const kinds = WORK_OF_STATUS[query.status ?? 'open'];
  if (!kinds) return children;
  const forms = changeForms(dayOf(Date.now()));
  const filters = view.href().slice(view.path.length);
  return (
    <Selection
      key={new URLSearchParams(view.entries()).toString()}
      noun={list === 'actions' ? 'action' : 'finding'}
      rows={rows.map(({ key, findings }) => ({ key, findings: findings.map(chosenAs) }))}
      allPages={
        total.paged
          ? { count: total.count, values: { list, filters, version: versionOf(readListState(store, list, query)) } }
          : null
      }
      forms={kinds.map((kind) => ({ kind, ...forms[kind] }))}
    >
      {children}
    </Selection>
  );
}
