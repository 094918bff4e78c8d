import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { Chart, type ChartColor } from '@/app/components/charts/chart';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import { Badge, type Tone } from '@/app/components/tone';
import { formatDay, formatPercent, formatRoughMoney } from '@/lib/base/format';
import { COMMITMENT_STATES, type BurnPoint, type CommitmentStatus } from '@/lib/cost/commitments/commitment-status';
import { outlookInWords, termsInWords } from '@/lib/cost/commitments/commitment-words';
import { removeCommitment } from './actions';

const TONES: Record<CommitmentStatus['state'], Tone> = {
  shortfall: 'warn',
  'runs-out': 'warn',
  'on-track': 'good',
  'used-up': 'neutral',
  expired: 'bad',
  'too-early': 'neutral',
  unknown: 'warn',
};

const LINES: { field: Exclude<keyof BurnPoint, 'day'>; name: string; color: ChartColor }[] = [
  { field: 'left', name: 'Left', color: 'blue' },
  { field: 'low', name: 'If spend is low', color: 'stone' },
  { field: 'high', name: 'If spend is high', color: 'rose' },
  { field: 'expected', name: 'Expected', color: 'amber' },
  { field: 'withSavings', name: 'With the open savings', color: 'teal' },
];

export function BurnDown({ commitment }: { commitment: CommitmentStatus }): ReactNode {
  const { id, name, state, left, amount, currency, caveats, burnDown } = commitment;
  const series = LINES.map(({ field, ...line }) => ({ ...line, values: burnDown.map((point) => point[field]) })).filter(
    ({ values }) => values.some((value) => value !== null),
  );
  return (
    <Section
      title={name}
      description={termsInWords(commitment)}
      actions={
        <>
          <Link
            href={`/commitments?edit=${encodeURIComponent(id)}#form`}
            className="button"
            aria-label={`Edit ${name}`}
          >
            Edit
          </Link>
          <ActionForm
            action={removeCommitment}
            submit="Remove"
            look="plain"
            values={{ id, name }}
            confirm={`Remove “${name}”?`}
          />
        </>
      }
    >
      <p className="flex flex-wrap items-center gap-x-3 gap-y-1">
        {left !== null && (
          <span>
            <span className="text-xl font-semibold tracking-tight">{formatRoughMoney(left, currency)} left</span>{' '}
            <span className="text-muted">({formatPercent(left / amount)})</span>
          </span>
        )}
        <Badge tone={TONES[state]}>{COMMITMENT_STATES[state]}</Badge>
      </p>
      {outlookInWords(commitment).map((sentence) => (
        <p key={sentence} className="!mt-2 max-w-3xl">
          {sentence}
        </p>
      ))}
      {caveats.length > 0 && <Notice tone="warn">{caveats.join(' ')}</Notice>}
      {series.length > 0 && (
        <Chart
          kind="line"
          label={`What is left of ${name} on each day of its term`}
          points={burnDown.map(({ day }) => formatDay(day))}
          series={series}
          unit={{ currency }}
        />
      )}
    </Section>
  );
}
