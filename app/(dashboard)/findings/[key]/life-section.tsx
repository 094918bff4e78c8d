import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { TextAreaField, TextField } from '@/app/components/fields';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import { formatDay, formatTime } from '@/lib/base/format';
import { addDays, dayOf } from '@/lib/base/time';
import { EVENT_NAMES, statusOf, type FindingEvent, type TrackedFinding } from '@/lib/findings/life';
import { STATUS_NAMES } from '../names';
import { workOnFinding } from './actions';

const USUAL_SNOOZE_DAYS = 30;

/** Says so at the top of the page when a finding is not simply open. */
export function LifeNotice({ finding: { life } }: { finding: TrackedFinding }): ReactNode {
  const status = statusOf(life);
  const lastSeen = `This page shows it as it was on ${formatDay(life.lastSeenOn)}.`;
  if (life.state !== 'open') {
    return (
      <Notice tone={status === 'resolved' ? 'good' : 'neutral'} title={STATUS_NAMES[status]}>
        {lastSeen} {status === 'resolved' && <Link href="/savings">See what fixes have saved.</Link>}
      </Notice>
    );
  }
  if (life.unconfirmed) {
    return (
      <Notice tone="warn" title="Not confirmed">
        Its rule lacks the data to check it, so its saving is not counted. {lastSeen}
      </Notice>
    );
  }
  if (status !== 'snoozed' && status !== 'dismissed') return null;
  const until = life.snoozedUntil ? ` until ${formatDay(life.snoozedUntil)}` : '';
  return (
    <Notice tone="neutral" title={`${STATUS_NAMES[status]}${until}`}>
      It is left out of lists, totals and emails.
    </Notice>
  );
}

export function LifeSection({ finding, history }: { finding: TrackedFinding; history: FindingEvent[] }): ReactNode {
  return (
    <>
      {finding.life.state === 'open' && (
        <div className="print:hidden">
          <Section title="Work on it">
            <Actions finding={finding} />
          </Section>
        </div>
      )}
      <Section title="History">
        <ol className="space-y-3">
          {history.map(({ at, actor, kind, note }, index) => (
            <li key={index} className="[overflow-wrap:anywhere]">
              <span className="font-medium">{EVENT_NAMES[kind]}.</span> {note}
              <span className="block text-xs text-muted">
                {formatTime(at)}, by {actor ?? 'Brickwatch'}
              </span>
            </li>
          ))}
        </ol>
      </Section>
    </>
  );
}

function Actions({ finding: { key, life } }: { finding: TrackedFinding }): ReactNode {
  const today = dayOf(Date.now());
  const form = (kind: string, submit: string, fields?: ReactNode): ReactNode => (
    <ActionForm key={kind} action={workOnFinding} submit={submit} look="plain" values={{ key, kind }}>
      {fields}
    </ActionForm>
  );
  if (life.decision === 'snoozed' || life.decision === 'dismissed') return form('restore', 'Put it back on the list');
  return (
    <>
      {life.decision ? form('restore', 'Take back the acknowledgement') : form('acknowledge', 'Acknowledge')}
      <Folded title="Assign to someone">
        {form(
          'assign',
          'Assign',
          <TextField
            label="Assignee"
            name="assignee"
            type="email"
            defaultValue={life.assignee ?? ''}
            hint="Leave it empty to hand it back to its owner."
          />,
        )}
      </Folded>
      <Folded title="Snooze for a while">
        {form(
          'snooze',
          'Snooze',
          <TextField
            label="Until"
            name="until"
            type="date"
            min={addDays(today, 1)}
            defaultValue={addDays(today, USUAL_SNOOZE_DAYS)}
            required
          />,
        )}
      </Folded>
      <Folded title="Dismiss for good">
        {form('dismiss', 'Dismiss', <TextAreaField label="Reason" name="reason" rows={2} required />)}
      </Folded>
    </>
  );
}

function Folded({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <details className="border-t pt-3">
      <summary className="cursor-pointer font-medium">{title}</summary>
      <div className="pt-3">{children}</div>
    </details>
  );
}
