'use client';

import dynamic from 'next/dynamic';
import type { ReactNode } from 'react';

/** In the order in which series get them. tailwind.config.js lists them too. */
const COLORS = ['blue', 'amber', 'teal', 'violet', 'rose', 'lime', 'cyan', 'stone'] as const;

export type ChartColor = (typeof COLORS)[number];

export interface ChartProps {
  kind: 'bar' | 'line' | 'area';
  /** Says what the chart shows, for those who cannot see it. */
  label: string;
  /** The horizontal axis, ready to read. */
  points: string[];
  /** One value for each point. Null is missing data: it leaves a gap, and is never drawn as zero. */
  series: { name: string; values: (number | null)[]; color?: ChartColor }[];
  /** A `percent` is a share from 0 to 1. */
  unit: { currency: string } | { suffix: string } | 'percent';
  stacked?: boolean;
  /** For values that hold until the next point, such as a count of workers. */
  stepped?: boolean;
  short?: boolean;
}

// The chart library is most of a page's script, and can only draw once it knows its width.
const TremorChart = dynamic(async () => (await import('./tremor-chart')).TremorChart, {
  ssr: false,
  loading: () => <div className="h-full animate-pulse rounded-lg bg-sunken" />,
});

export function Chart(props: ChartProps): ReactNode {
  const colors = props.series.map(({ color }, index) => color ?? COLORS[index % COLORS.length] ?? 'stone');
  return (
    <figure className="min-w-0 space-y-3">
      <div role="img" aria-label={props.label} className={props.short ? 'h-44' : 'h-64'}>
        <TremorChart {...props} colors={colors} />
      </div>
      {props.series.length > 1 && (
        <figcaption className="flex flex-wrap justify-center gap-x-4 gap-y-1 text-xs text-muted">
          {props.series.map(({ name }, index) => (
            <span key={index} title={name} className="flex min-w-0 max-w-64 items-center gap-1.5">
              <span className={`size-2 shrink-0 rounded-full bg-${colors[index]}-500`} />
              <span className="truncate">{name}</span>
            </span>
          ))}
        </figcaption>
      )}
    </figure>
  );
}
