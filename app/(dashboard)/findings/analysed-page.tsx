import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { View, type PageProps } from '@/app/components/view';
import { readCurrency } from '@/db/cost/usage-span';
import { readLastAnalysis } from '@/db/findings/stored-analysis';
import type { Store } from '@/db/store';
import { formatCount, formatDay } from '@/lib/base/format';
import type { Viewer } from '@/lib/model/viewer';
import { NothingLoaded } from '../data/missing-data';

export interface Analysed {
  store: Store;
  viewer: Viewer;
  view: View;
  analysis: NonNullable<ReturnType<typeof readLastAnalysis>>;
  /** "the 30 days up to 20 Dec 2026" */
  days: string;
  currency: string;
}

/** Makes a page, open to every role, that lists what the last analysis found. Before the first, it says what to do. */
export function analysedPage(path: string, title: string, Content: (props: Analysed) => ReactNode) {
  return async function AnalysedPage({ searchParams }: PageProps): Promise<ReactNode> {
    const { store, viewer } = await requireViewer();
    const analysis = readLastAnalysis(store);
    if (!analysis) return <NothingLoaded title={title} />;
    const days = `the ${formatCount(analysis.coveredDays, 'day')} up to ${formatDay(analysis.days.to)}`;
    const view = new View(path, await searchParams);
    return <Content {...{ store, viewer, view, analysis, days }} currency={readCurrency(store)} />;
  };
}
