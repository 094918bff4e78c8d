import { formatDay, formatRoughMoney } from '@/lib/base/format';
import { DAY, type Day } from '@/lib/base/time';
import { COMMITMENT_STATES, type CommitmentStatus } from '@/lib/cost/commitments/commitment-status';
import { outlookInWords, termsInWords } from '@/lib/cost/commitments/commitment-words';
import type { Audience } from './digests';
import type { Letter } from './mail/letter';
import { byEmail, type DraftMessage } from './message';

const REMINDED_AFTER_DAYS = 90;
/** One that has run out has it worst, and a jump in spend can take it there without a warning. */
const WORTH_TELLING: CommitmentStatus['state'][] = ['shortfall', 'runs-out', 'used-up', 'unknown'];

export function needsAttention({ state, to }: CommitmentStatus, asOf: Day): boolean {
  return to > asOf && WORTH_TELLING.includes(state);
}

/** To the admins, once for each state, with a reminder while something can still be done. New terms start afresh. */
export function draftCommitmentAlerts(
  commitments: CommitmentStatus[],
  { book, isNews }: Audience,
  asOf: Day,
): DraftMessage[] {
  return commitments
    .filter((commitment) => needsAttention(commitment, asOf))
    .flatMap((commitment) => {
      const { id, state, amount, to } = commitment;
      const news = `commitment ${state} ${amount} ${to} ${id}`;
      const within = state === 'used-up' ? Infinity : REMINDED_AFTER_DAYS * DAY;
      const alert = { kind: 'budget' as const, topic: news, letter: commitmentLetter(commitment, asOf), news: [news] };
      return book.admins
        .filter((address) => book.wants(address, 'budget') && isNews(address, news, within))
        .map((address) => ({ ...byEmail(address), ...alert }));
    });
}

function commitmentLetter(commitment: CommitmentStatus, asOf: Day): Letter {
  const { name, state, left, currency, caveats } = commitment;
  const title = `${COMMITMENT_STATES[state]}: ${name}`;
  return {
    subject: `Databricks commitment. ${title}`,
    title,
    intro: [],
    sections: [
      {
        about: `Up to ${formatDay(asOf)}`,
        heading: left === null ? 'What is left cannot be worked out' : `${formatRoughMoney(left, currency)} is left`,
        lines: [termsInWords(commitment), ...outlookInWords(commitment), ...caveats].map((text) => ({ text })),
        links: [{ label: 'See the burn-down', href: '/commitments' }],
      },
    ],
    links: [],
    footer: `You get this because you are an admin of Brickwatch. Each warning comes once in ${REMINDED_AFTER_DAYS} days at most.`,
  };
}
