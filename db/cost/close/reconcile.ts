// What others invoice, against our own figures. No invoice is ever added to a cost, or to another invoice.
import { sumOf } from '@/lib/base/apportion';
import { groupBy } from '@/lib/base/collections';
import { fromFloat, ONE } from '@/lib/base/money';
import { daysOfMonth, type Month } from '@/lib/base/time';
import type { ExactAmounts } from '@/lib/cost/amounts';
import {
  ALL_OF_DATABRICKS,
  INVOICES,
  reconcile,
  subjectKey,
  type ExactMoney,
  type Reconciliation,
} from '@/lib/cost/close/invoices';
import type { CostGroup } from '@/lib/cost/cost-group';
import { CURRENCIES, exchangeOf } from '@/lib/cost/currencies';
import type { CloudDelivery } from '@/lib/model/cloud-bill';
import { cachedQuery } from '../../cache';
import { readDeliveriesInForce } from '../../ingest/cloud-bills';
import { readSetting } from '../../settings';
import type { Store } from '../../store';
import { readDbuChecks } from '../cloud-bill-report';
import { readCountedCurrency, tallyCost } from '../tally-cost';

export interface InvoiceCheck extends Reconciliation {
  subject: string;
}

export interface DbuChargeCheck extends Reconciliation {
  provider: string;
  /** Null where the bill does not count them. */
  dbus: { theirs: number; ours: number } | null;
}

type Place = Pick<CostGroup, 'workspaceId' | 'cloud'>;

const ACCOUNTS = `
  select distinct context ->> 'workspaceId' workspaceId, context ->> 'cloud' cloud, context ->> 'accountId' account
  from context_shapes where account is not null`;

const placeKey = ({ workspaceId, cloud }: Place) => `${workspaceId}/${cloud}`;
const providerOf = ({ cloud }: Place) => cloud?.toLowerCase() ?? '';

/** One for each invoice that the month can have, typed in or not. Databricks' figure is net, and a cloud's is its whole bill. */
export function readInvoiceChecks(store: Store, month: Month): InvoiceCheck[] {
  const typed = new Map(
    readSetting(store, INVOICES).flatMap((invoice) => (invoice.month === month ? [[invoice.subject, invoice]] : [])),
  );
  const ours = new Map([...readDatabricksFigures(store, month, typed), ...readBillFigures(store, month)]);
  const exchange = exchangeOf(readSetting(store, CURRENCIES).rates);
  return [...new Set([...ours.keys(), ...typed.keys()])].map((subject) => {
    const figure = ours.get(subject) ?? null;
    const theirs = typed.get(subject) ?? { amount: null, currency: (figure as ExactMoney).currency };
    return { subject, ...reconcile(theirs, figure, month, exchange) };
  });
}

/** For each cloud whose bills charge for DBUs: that charge against our net cost on that cloud, on the days that both have. */
export function readDbuChargeChecks(store: Store, month: Month): DbuChargeCheck[] {
  const exchange = exchangeOf(readSetting(store, CURRENCIES).rates);
  return readAllDbuChecks(store)
    .filter((check) => isCloudsFor(month, check))
    .map(({ provider, currency, invoiced, invoicedDbus, own }) => {
      const ours = own && { amount: fromFloat(own.net) * ONE, currency: own.currency };
      const dbus = own && invoicedDbus !== null ? { theirs: invoicedDbus, ours: own.dbus } : null;
      return { provider, dbus, ...reconcile({ amount: invoiced, currency }, ours, month, exchange) };
    });
}

/** A FOCUS file from Databricks itself, such as our own export, only repeats the usage. */
function isCloudsFor(month: Month, bill: Pick<CloudDelivery, 'month' | 'provider'>): boolean {
  return bill.month === month && bill.provider !== 'databricks';
}

export function readBillsOf(store: Store, month: Month): CloudDelivery[] {
  return readDeliveriesInForce(store).filter((bill) => isCloudsFor(month, bill));
}

/** The only cloud or account would repeat the whole, and is left out unless it has an invoice. */
function readDatabricksFigures(store: Store, month: Month, typed: Map<string, unknown>): [string, ExactMoney][] {
  const usage = readUsageByPlace(store, month);
  const accounts = new Map(readAccounts(store));
  const figuresBy = (subjectOf: (place: Place) => string): [string, ExactMoney][] =>
    [...groupBy(usage, subjectOf)]
      .filter(([subject], _, all) => all.length > 1 || typed.has(subject))
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([subject, its]) => [
        subject,
        netOf(
          store,
          its.map(({ amounts }) => amounts),
        ),
      ]);
  return [
    [
      ALL_OF_DATABRICKS,
      netOf(
        store,
        usage.map(({ amounts }) => amounts),
      ),
    ],
    ...figuresBy((place) => subjectKey('cloud', providerOf(place))),
    ...figuresBy((place) => subjectKey('account', accounts.get(placeKey(place)) ?? '')),
  ];
}

function readBillFigures(store: Store, month: Month): [string, ExactMoney][] {
  const bySubject = groupBy(readBillsOf(store, month), (bill) =>
    subjectKey('bill', bill.provider, bill.currency, bill.account),
  );
  return [...bySubject].map(([subject, bills]) => [
    subject,
    { amount: sumOf(bills.map(({ total }) => total)) * ONE, currency: bills[0].currency },
  ]);
}

function netOf(store: Store, usage: ExactAmounts[]): ExactMoney {
  return { amount: sumOf(usage.map(({ net }) => net)), currency: readCountedCurrency(store) };
}

const readUsageByPlace = cachedQuery('usage by place', (store: Store, month: Month) =>
  tallyCost(store, daysOfMonth(month), { reads: ['workspace'], keyOf: ({ group }) => placeKey(group) }).map(
    ({ line: { group }, amounts }) => ({
      ...{ workspaceId: group.workspaceId, cloud: group.cloud },
      amounts,
    }),
  ),
);

/** The rollups do not keep the account. A workspace has one, but usage outside any workspace may be of several. */
const readAccounts = cachedQuery('accounts', (store: Store): [place: string, account: string][] => {
  const rows = store.$client.prepare<[], Place & { account: string }>(ACCOUNTS).all();
  return [...groupBy(rows, placeKey)].map(([place, [{ account }, other]]) => [place, other ? '' : account]);
});

const readAllDbuChecks = cachedQuery('dbu checks', readDbuChecks);
