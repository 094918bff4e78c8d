import { formatCount, formatDay, formatMoney } from '@/lib/base/format';
import { daysOfMonth, formatMonth, periodOf, type Day, type Instant, type Month } from '@/lib/base/time';
import { providerName, type CloudDelivery } from '@/lib/model/cloud-bill';
import { unpricedNotice, type UnpricedUsage } from '../unpriced-notice';
import type { Book } from './book';
import { sumOfParts } from './entry';
import { gapInWords, subjectInWords, type Reconciliation } from './invoices';
import { amountsIn } from './minor-units';
import { neededRatesInWords } from './rates';

export interface CloseFacts {
  book: Book;
  now: Instant;
  /** Hours of the month that have passed, but lie after the newest usage. */
  pendingHours: number;
  emptyDays: Day[];
  /** Says that a sync has yet to read some of the month. */
  unread: string | null;
  /** Days whose cost comes from a file's summary. */
  summarizedDays: Day[];
  /** Says that the warehouse's sums lack a tag that is now in use. */
  unsummedTags: string | null;
  unpriced: UnpricedUsage[];
  /** What the cloud's part leaves out, a sentence each. */
  cloudGaps: string[];
  bills: Pick<CloudDelivery, 'provider' | 'costKind'>[];
  invoices: (Reconciliation & { subject: string })[];
  /** The DBUs on each cloud's bill, against our own figure. */
  dbuCharges: (Reconciliation & { provider: string })[];
  /** Months since the first close that lie before this one and are open. */
  skipped: Month[];
}

export interface CloseCheck {
  id: string;
  title: string;
  /** A month can be closed over a warning. A check that needs the figures waits while a rate is missing. */
  state: 'passed' | 'waiting' | 'warning' | 'blocking';
  /** Null where it passed. */
  problem: string | null;
}

interface CheckRule extends Pick<CloseCheck, 'id' | 'title'> {
  problems(facts: CloseFacts): (string | null | false)[];
  blocks?(facts: CloseFacts): boolean;
  readsEntries?: true;
}

const MOST_NAMED = 5;

const named = (names: string[]): string =>
  names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '');

const spanOf = ({ month }: Book) => periodOf(daysOfMonth(month));

const RULES: CheckRule[] = [
  {
    id: 'month-over',
    title: 'The month is over',
    problems: ({ book, now }) => [
      now < spanOf(book).start
        ? `${formatMonth(book.month)} has not begun.`
        : now < spanOf(book).end && `${formatMonth(book.month)} is still running. The rest of it would be adjustments.`,
    ],
    blocks: ({ book, now }) => now < spanOf(book).start,
  },
  {
    id: 'days',
    title: 'Every day is loaded',
    problems: ({ unread, emptyDays, pendingHours, summarizedDays, unsummedTags }) => [
      unread,
      unsummedTags,
      summarizedDays.length > 0 &&
        `Only a summary is loaded for ${named(summarizedDays.map(formatDay))}. It may be rounded or filtered, and names teams only as far as its columns do. Import or sync billing.usage.`,
      !unread &&
        emptyDays.length > 0 &&
        `There is no usage on ${named(emptyDays.map(formatDay))}. Either nothing ran, or it is not loaded.`,
      pendingHours > 0 &&
        `The month has ${formatCount(pendingHours, 'hour')} after the newest usage. Sync or import them.`,
    ],
    blocks: ({ unread }) => unread !== null,
  },
  { id: 'priced', title: 'All usage has a price', problems: ({ unpriced }) => [unpricedNotice(unpriced)] },
  {
    id: 'price-list',
    title: 'The prices are your account’s',
    problems: ({ book }) => [
      book.prices.builtIn && 'Built-in prices stand in, which may not be this month’s. Load billing.list_prices.',
    ],
  },
  {
    id: 'cloud-billed',
    title: 'The cloud’s part is billed',
    readsEntries: true,
    problems({ book: { entries, currency }, cloudGaps }) {
      const { estimated } = sumOfParts(entries.filter(({ corrects }) => !corrects));
      const amount = formatMoney(amountsIn(currency)(estimated), currency);
      return [estimated !== 0 && `${amount} of VMs is still an estimate. Load the cloud’s bill.`, ...cloudGaps];
    },
  },
  {
    id: 'amortized',
    title: 'No cloud bill is of actual cost',
    problems({ bills }) {
      const actual = new Set(bills.flatMap((bill) => (bill.costKind === 'actual' ? providerName(bill.provider) : [])));
      return [...actual].map(
        (name) => `The ${name} bill is of actual cost, in which reserved VMs look free. Load the amortized export.`,
      );
    },
  },
  {
    id: 'rates',
    title: 'Every currency has a rate',
    problems: ({ book }) => [book.missingRates.length > 0 && neededRatesInWords(book.missingRates)],
    blocks: () => true,
  },
  {
    id: 'cost-centres',
    title: 'Every team has a cost centre',
    readsEntries: true,
    problems({ book }) {
      const teams = [...new Set(book.entries.flatMap(({ team, costCentre }) => (costCentre ? [] : (team ?? []))))];
      return [
        teams.length > 0 && `No cost centre is set for ${named(teams)}. An admin sets them under Settings, Teams.`,
      ];
    },
  },
  {
    id: 'invoices',
    title: 'The invoices agree',
    problems: ({ invoices, dbuCharges }) => [
      dbuCharges.length === 0 && invoices.every(({ theirs }) => theirs === null) && 'No invoice has been typed in.',
      ...invoices.map((one) => gapInWords(one) && `${subjectInWords(one.subject)}: the invoice ${gapInWords(one)}.`),
      ...dbuCharges.map(
        (one) => gapInWords(one) && `What ${providerName(one.provider)} bills for DBUs ${gapInWords(one)}.`,
      ),
    ],
  },
  {
    id: 'in-order',
    title: 'No earlier month is skipped',
    problems: ({ skipped }) => [
      skipped.length > 0 && `Earlier months are still open: ${named(skipped.map(formatMonth))}.`,
    ],
  },
];

export function checklistOf(facts: CloseFacts): CloseCheck[] {
  return RULES.map(({ id, title, problems, blocks, readsEntries }) => {
    if (readsEntries && facts.book.missingRates.length > 0)
      return { id, title, state: 'waiting', problem: 'This is checked once every rate is entered.' };
    const problem = problems(facts).filter(Boolean).join(' ') || null;
    return { id, title, state: problem === null ? 'passed' : blocks?.(facts) ? 'blocking' : 'warning', problem };
  });
}

export function problemsOf(checks: CloseCheck[], state: CloseCheck['state']): string[] {
  return checks.flatMap((check) => (check.state === state && check.problem ? check.problem : []));
}
