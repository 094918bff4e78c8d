import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import type { HistoryEntry } from '@/db/findings/read-finding';
import { formatDay, formatTime } from '@/lib/base/format';
import { dayOf } from '@/lib/base/time';
import { progressOf } from '@/lib/findings/actions';
import type { LifeChange } from '@/lib/findings/decide';
import { chosenAs, EVENT_NAMES, isSetAside, statusOf, type TrackedFinding } from '@/lib/findings/life';
import { STATUS_NAMES } from '../names';
import { workOnFinding } from './actions';
import { changeForms } from './change-forms';

const FOLDED = ['assign', 'due', 'link', 'snooze', 'dismiss'] as const;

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

/** For one finding, or for all those of an action, which have one status. */
export function LifeSection({
  findings,
  history,
}: {
  findings: [TrackedFinding, ...TrackedFinding[]];
  history: HistoryEntry[];
}): ReactNode {
  const lives = findings.map(({ life }) => life);
  const [{ life }] = findings;
  const { assignees, links, dueOn } = progressOf(lives);
  const forms = changeForms(dayOf(Date.now()), { assignee: assignees[0], link: links[0], dueOn });
  const values = {
    key: findings.map(({ key }) => key).join(' '),
    version: findings.map((finding) => chosenAs(finding).version).join(' '),
    page: 'own',
  };
  const form = (kind: LifeChange['kind'], submit = forms[kind].submit): ReactNode => (
    <ActionForm
      key={kind}
      action={workOnFinding}
      submit={submit}
      look="plain"
      values={{ ...values, kind }}
      resets={kind === 'comment'}
    >
      {forms[kind].fields}
    </ActionForm>
  );
  return (
    <>
      {life.state === 'open' && (
        <div className="print:hidden">
          <Section title="Work on it">
            {isSetAside(life) ? (
              form('restore', 'Put it back on the list')
            ) : (
              <>
                {lives.every(({ decision }) => decision)
                  ? form('restore', 'Take back the acknowledgement')
                  : form('acknowledge')}
                {FOLDED.map((kind) => (
                  <Folded key={kind} title={forms[kind].title}>
                    {form(kind)}
                  </Folded>
                ))}
              </>
            )}
          </Section>
        </div>
      )}
      <Section title="History">
        {life.state === 'open' && <div className="print:hidden">{form('comment')}</div>}
        <ol className="space-y-3">
          {history.map(({ at, actor, kind, note, about }, index) => (
            <li key={index} className="whitespace-pre-line [overflow-wrap:anywhere]">
              <span className="font-medium">{EVENT_NAMES[kind]}.</span> {note}
              {about.length > 0 && <span className="block text-xs text-muted">{about.join('; ')}</span>}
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

function Folded({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <details className="border-t pt-3">
      <summary className="cursor-pointer font-medium">{title}</summary>
      <div className="pt-3">{children}</div>
    </details>
  );
}
