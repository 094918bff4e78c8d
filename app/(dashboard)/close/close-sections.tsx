import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { CheckboxField, TextField } from '@/app/components/fields';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import { Badge, type Tone } from '@/app/components/tone';
import { readBook } from '@/db/cost/close/book';
import { readChecklist } from '@/db/cost/close/checklist';
import { readAdjustingMonths, sealOf, whyNotReopen } from '@/db/cost/close/close-month';
import { nextOpenMonth, readClosedMonths } from '@/db/cost/close/closes';
import type { Store } from '@/db/store';
import { formatCount, formatMoney } from '@/lib/base/format';
import { formatMonth, type Instant } from '@/lib/base/time';
import type { Book } from '@/lib/cost/close/book';
import { problemsOf, type CloseCheck } from '@/lib/cost/close/checklist';
import { ledgerOf } from '@/lib/cost/close/ledger';
import { neededRatesInWords } from '@/lib/cost/close/rates';
import { closeTheMonth, reopenTheMonth } from './actions';

const STATES: Record<CloseCheck['state'], { tone: Tone; word: string }> = {
  blocking: { tone: 'bad', word: 'Blocks' },
  warning: { tone: 'warn', word: 'Warning' },
  waiting: { tone: 'neutral', word: 'Waits' },
  passed: { tone: 'good', word: 'Passed' },
};

interface Props {
  store: Store;
  book: Book;
}

export function CloseSection({ store, book, now }: Props & { now: Instant }): ReactNode {
  const { month, basis } = book;
  const checks = readChecklist(store, book, now);
  const warnings = problemsOf(checks, 'warning').length;
  return (
    <Section
      title={`Close ${formatMonth(month)}`}
      description="Closing freezes this ledger and every team’s statement. What changes later shows as an adjustment in the next open month."
    >
      <ul aria-label="Checklist" className="space-y-2">
        {Object.entries(STATES).flatMap(([state, { tone, word }]) =>
          checks
            .filter((check) => check.state === state)
            .map(({ id, title, problem }) => (
              <li key={id} className="flex items-baseline gap-3">
                <span className="w-16 shrink-0">
                  <Badge tone={tone}>{word}</Badge>
                </span>
                <span className="min-w-0 [overflow-wrap:anywhere]">
                  {title}
                  {problem && <span className="block text-muted">{problem}</span>}
                </span>
              </li>
            )),
        )}
      </ul>
      {problemsOf(checks, 'blocking').length > 0 ? (
        <p className="text-muted">The month can be closed once nothing blocks it.</p>
      ) : (
        <ActionForm
          key={month}
          action={closeTheMonth}
          submit={`Close ${formatMonth(month)}`}
          values={{ month, basis, seal: sealOf(book, checks) }}
        >
          {warnings > 0 && (
            <CheckboxField name="accept" label={`Accept ${formatCount(warnings, 'warning')}`} required />
          )}
        </ActionForm>
      )}
    </Section>
  );
}

/** Where the changes since a month's close are waiting. */
export function ChangedSince({ store, book: { month } }: Props): ReactNode {
  const next = readBook(store, nextOpenMonth(readClosedMonths(store), month));
  if (next.missingRates.length > 0) {
    return (
      <Notice title="Changes since the close cannot be worked out yet.">{neededRatesInWords(next.missingRates)}</Notice>
    );
  }
  const entries = next.entries.filter(({ corrects }) => corrects?.month === month);
  if (entries.length === 0) return null;
  return (
    <Notice tone="warn" title="Changed since the close.">
      Adjustments that add up to {formatMoney(ledgerOf({ ...next, entries }).total.total, next.currency)} are waiting in{' '}
      <Link href={`/close?month=${next.month}`}>{formatMonth(next.month)}</Link>.
    </Notice>
  );
}

export function ReopenSection({ store, book: { month, closing } }: Props): ReactNode {
  const adjusting = readAdjustingMonths(store, month);
  return (
    <>
      {closing && closing.accepted.length > 0 && (
        <Section title="Warnings accepted at the close">
          <ul className="list-disc space-y-1 pl-5 text-muted">
            {closing.accepted.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </Section>
      )}
      <Section
        title={`Reopen ${formatMonth(month)}`}
        description="Its ledger and statements then follow today’s data again, so reverse whatever you have booked from them. A correction needs no reopening."
      >
        {adjusting.length > 0 ? (
          <p className="text-muted">{whyNotReopen(month, adjusting)}</p>
        ) : (
          <ActionForm key={month} action={reopenTheMonth} submit="Reopen" look="danger" values={{ month }}>
            <TextField label="Reason" name="reason" hint="It is kept in the audit log." autoComplete="off" required />
          </ActionForm>
        )}
      </Section>
    </>
  );
}
