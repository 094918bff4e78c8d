import { capitalised, formatCount, formatDay, formatRoughMoney } from '@/lib/base/format';
import { sumInCents } from '@/lib/base/money';
import type { Day } from '@/lib/base/time';
import { actionsOf, type Action } from '@/lib/findings/actions';
import type { TrackedFinding } from '@/lib/findings/life';
import { AFTER_FIRST_STEP, STAGE_NAMES } from '@/lib/fixes/fix';
import type { ActionFix } from '@/lib/fixes/fix-of-action';
import { workloadLabel } from '@/lib/model/subject';
import type { Route } from './address-book';
import { oneLine } from './mail/letter';
import type { WrittenLetter } from './message';

/** Gmail hides the end of an email of over 100 kB, and nobody reads that far. */
const MOST_ACTIONS = 10;
const LONGEST_NAME_IN_SUBJECT = 60;

export interface DigestSources {
  asOf: Day;
  currency: string;
  planOf(action: Action<RoutedFinding>): ActionFix;
  /** A finding's saving after contract discounts. Null where none are set. */
  netOf: ((finding: TrackedFinding) => number) | null;
}

/** With the reason why this reader gets it. */
export type RoutedFinding = TrackedFinding & { as?: Route['as'] };

/** For one person, or with a team for its channel. */
export function digestLetter(findings: RoutedFinding[], sources: DigestSources, team?: string): WrittenLetter {
  const actions = actionsOf(findings);
  const [shown, rest] = [actions.slice(0, MOST_ACTIONS), actions.slice(MOST_ACTIONS)];
  const worth = (some: Action[]): string => {
    const saving = sumInCents(some, ({ monthlySaving }) => monthlySaving);
    return saving > 0 ? `, worth about ${formatRoughMoney(saving, sources.currency)} a month` : '';
  };
  const title = `${formatCount(actions.length, 'thing')} to fix${team ? ` for ${team}` : ''}${worth(actions)}`;
  const names = [...new Set(actions.map(({ subject }) => subject.ref.name))];
  const others = names.length > 1 ? ` and ${names.length - 1} more` : '';
  const basis = worth(actions) ? ' Savings cover DBUs and cloud VMs, at list price.' : '';
  return {
    subject: `Databricks: ${title} (${oneLine(names[0] ?? '', LONGEST_NAME_IN_SUBJECT)}${others})`,
    title,
    intro: [`From Databricks usage up to ${formatDay(sources.asOf)}.${basis}`],
    sections: [
      ...shown.map((action) => describeAction(action, sources)),
      ...(rest.length > 0 ? [{ heading: `And ${rest.length} more${worth(rest)}`, lines: [] }] : []),
    ],
    links: rest.length > 0 || team ? [{ label: 'See all actions', href: listPath(findings, team) }] : [],
    footer: 'You get this because you answer for these workloads. Each finding comes at most once a week.',
  };
}

function describeAction(action: Action<RoutedFinding>, sources: DigestSources): WrittenLetter['sections'][number] {
  const { key, subject, findings, monthlySaving } = action;
  const [lead] = findings;
  const { changes, risks, checks, fix } = sources.planOf(action);
  const labelled = (label: string, parts: (string | null | undefined)[]) => {
    const text = parts.filter(Boolean).join(' ');
    return text ? [{ label, text }] : [];
  };
  const money = (amount: number): string => formatRoughMoney(amount, sources.currency);
  const net = sources.netOf ? ` (${money(sumInCents(findings, sources.netOf))} net of discounts)` : '';
  return {
    about: `${capitalised(subject.ref.kind)} ${workloadLabel(subject.ref)}`,
    heading: lead.title,
    figure: monthlySaving > 0 ? `Saves about ${money(monthlySaving)} a month${net}` : undefined,
    lines: [
      ...changes.map(({ text, later }) =>
        later ? { label: 'Later', text: `${text} ${later}` } : { label: 'To do', text },
      ),
      ...findings.map(({ title, summary }, place) => ({
        label: place === 0 ? 'Why' : title,
        text: summary,
      })),
      ...labelled('Why you', [reasonFor(lead)]),
      ...labelled('Before you start', checks),
      ...labelled('Risk', risks),
      ...labelled('Applying the fix', [fix?.restarts]),
    ],
    ...(fix?.firstStep
      ? {
          stages: [
            { name: STAGE_NAMES.first, steps: fix.firstStep.steps },
            { name: STAGE_NAMES.whole, note: AFTER_FIRST_STEP, steps: fix.steps },
          ],
        }
      : { steps: fix?.steps }),
    links: [
      ...(findings.length > 1 ? [{ label: 'See the action', href: `/actions/${encodeURIComponent(key)}` }] : []),
      { label: 'See the finding', href: `/findings/${encodeURIComponent(lead.key)}` },
      ...(fix?.link ? [{ label: 'Open in Databricks', href: fix.link }] : []),
    ],
    findings: findings.map((finding) => finding.key),
  };
}

function reasonFor({ as, subject: { owner, team } }: RoutedFinding): string | null {
  const ownerless = owner ? `Its owner, ${owner}, is a service principal or has left` : 'It has no owner';
  if (as === 'contact') return `${ownerless}, and you are the contact of ${team}.`;
  if (as === 'admin') return `${ownerless}, and no team contact answers for it. You are an admin.`;
  return as === 'assignee' ? 'It is assigned to you.' : null;
}

function listPath(findings: RoutedFinding[], team: string | undefined): string {
  if (team) return `/actions?${new URLSearchParams({ team })}`;
  const [owner, ...others] = new Set(findings.map(({ subject }) => subject.owner));
  return owner && others.length === 0 ? `/actions?${new URLSearchParams({ owner })}` : '/actions';
}
