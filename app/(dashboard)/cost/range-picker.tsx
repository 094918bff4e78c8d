import type { ReactNode } from 'react';
import { Tabs } from '@/app/components/filters';
import { EmptyState } from '@/app/components/notice';
import type { View } from '@/app/components/view';
import { rangeNameOf, RANGES } from './cost-view';

export function RangeTabs({ view }: { view: View }): ReactNode {
  const tabs = Object.entries(RANGES).map(([range, { label }]) => ({
    label,
    href: view.href({ range, from: null, to: null }),
    current: range === rangeNameOf(view),
  }));
  return <Tabs label="Range" tabs={tabs} />;
}

export function NoUsageInRange(): ReactNode {
  return <EmptyState title="No usage in this range">Choose a longer one.</EmptyState>;
}
