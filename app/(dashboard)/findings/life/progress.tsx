import type { ReactNode } from 'react';
import { formatDay } from '@/lib/base/format';
import { dayOf, type Day } from '@/lib/base/time';
import { progressOf } from '@/lib/findings/actions';
import type { Life } from '@/lib/findings/life';

/** One line beneath a row: who has it, by when, and where it is tracked. */
export function ProgressLine({ lives }: { lives: Life[] }): ReactNode {
  const { assignees, links, dueOn, snoozedUntil } = progressOf(lives);
  const all = (test: (life: Life) => boolean): boolean => lives.length > 0 && lives.every(test);
  const marks = [
    all(({ decision }) => decision === 'acknowledged') && 'Acknowledged',
    all(({ decision }) => decision === 'dismissed') && 'Dismissed',
    snoozedUntil && `Snoozed until ${formatDay(snoozedUntil)}`,
    assignees.length > 0 &&
      `${all(({ assignee }) => assignee !== null) ? 'Assigned' : 'Partly assigned'} to ${assignees.join(', ')}`,
    dueOn && <Due on={dueOn} words="Due " />,
    all(({ unconfirmed }) => unconfirmed) && lives[0] && `Not confirmed since ${formatDay(lives[0].lastSeenOn)}`,
    ...links.map((link) => <TicketLink key={link} link={link} />),
  ].filter(Boolean);
  if (marks.length === 0) return null;
  return (
    <p className="mt-0.5 text-xs text-accent">
      {marks.map((mark, index) => (
        <span key={index}>
          {index > 0 && ' · '}
          {mark}
        </span>
      ))}
    </p>
  );
}

/** Rows for `Facts`. */
export function progressFacts(lives: Life[]): [string, ReactNode][] {
  const { assignees, links, since, dueOn } = progressOf(lives);
  return [
    ['Seen since', since && formatDay(since)],
    ['Assignee', assignees.join(', ') || null],
    ['Due', dueOn && <Due on={dueOn} />],
    [
      'Tracked in',
      links.length > 0
        ? links.map((link) => (
            <p key={link}>
              <TicketLink link={link} />
            </p>
          ))
        : null,
    ],
  ];
}

function Due({ on, words = '' }: { on: Day; words?: string }): ReactNode {
  if (on >= dayOf(Date.now())) return `${words}${formatDay(on)}`;
  return <span className="font-medium text-bad">Overdue since {formatDay(on)}</span>;
}

/** It shows its host, so that the reader knows where a colleague's link leads. */
function TicketLink({ link }: { link: string }): ReactNode {
  const { host, pathname } = new URL(link);
  const end = pathname.split('/').filter(Boolean).at(-1)?.slice(0, 24);
  return (
    <a
      href={link}
      title={link}
      target="_blank"
      rel="noreferrer"
      className="text-accent underline underline-offset-2 [overflow-wrap:anywhere]"
    >
      {end ? `${/^\d+$/.test(end) ? '#' : ''}${end} on ${host}` : host}
    </a>
  );
}
