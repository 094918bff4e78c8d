import { and, eq } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import { monthOf, type Day } from '@/lib/base/time';
import type { RollupSource } from '@/lib/cost/day-rollup';
import { bytesOf, packQuantities, sumByGroup } from '@/lib/cost/packed-quantities';
import { databricksTariff, listTariff } from '@/lib/cost/pricing';
import { summarizer, SUMMARY_NAMES, type DaySummary } from '@/lib/cost/summaries';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { atOneMoment } from '../cache';
import { rowWriter } from '../prepared';
import { costMonths, costSummaries } from '../schema/cost';
import { readSetting } from '../settings';
import { inTransaction, type Store } from '../store';
import { readCostLines } from './cost-lines';
import { readCloudTariffs } from './feeds';
import { dayQuantitiesReader, READ_FOR_SOURCE, summaryFingerprint, TABLE_OF_SOURCE } from './stored-sums';

const saveMonth = rowWriter(costMonths);
const saveSummary = rowWriter(costSummaries);

/** Makes the sums that are missing or outdated. They change no answer. The caller holds the data lock. */
export function refreshSums(store: Store): void {
  for (const source of ['usage', 'cloud'] as const) {
    refreshMonths(store, source);
    refreshSummaries(store, source);
  }
}

function readDays(store: Store, sources: RollupSource[]): Day[] {
  const days = sources.map((source) => `select day from ${TABLE_OF_SOURCE[source]}`).join(' union ');
  return store.$client.prepare<[], Day>(`${days} order by 1`).pluck().all();
}

function refreshMonths(store: Store, source: RollupSource): void {
  const stored = store.select({ month: costMonths.month }).from(costMonths).where(eq(costMonths.source, source)).all();
  const quantitiesOf = dayQuantitiesReader(store, source);
  for (const [month, days] of groupBy(readDays(store, [source]), monthOf)) {
    if (stored.some((its) => its.month === month)) continue;
    const quantities = bytesOf(packQuantities(sumByGroup(days.flatMap(quantitiesOf))));
    saveMonth(store, { month, source, firstDay: days[0], lastDay: days.at(-1) as Day, quantities });
  }
}

function refreshSummaries(store: Store, source: RollupSource): void {
  // An admin may save a setting at any time, so all that a summary rests on is read at one moment.
  const { wanted, summarize } = atOneMoment(store, () => {
    const teams = readSetting(store, TEAM_SETTINGS);
    const tariffOf = source === 'cloud' ? readCloudTariffs(store) : listTariff;
    return {
      wanted: SUMMARY_NAMES.map((name) => {
        const fingerprint = summaryFingerprint(store, source, name, teams);
        const { source: itsSource, name: itsName, fingerprint: itsFingerprint, day } = costSummaries;
        const isCurrent = and(eq(itsSource, source), eq(itsName, name), eq(itsFingerprint, fingerprint));
        const done = store.select({ day }).from(costSummaries).where(isCurrent).all();
        return { name, fingerprint, done: new Set(done.map((its) => its.day)) };
      }),
      summarize: summarizer(
        readCostLines(store, teams).ofGroupId,
        // A report may price what the list leaves out.
        ({ group }) => tariffOf(group) ?? (source === 'usage' ? databricksTariff(null, group.unit) : null),
      ),
    };
  });
  const readers = READ_FOR_SOURCE[source].map((its) => dayQuantitiesReader(store, its));
  for (const days of groupBy(readDays(store, READ_FOR_SOURCE[source]), monthOf).values()) {
    const rows = days.flatMap((day) => {
      const missing = wanted.filter(({ done }) => !done.has(day));
      if (missing.length === 0) return [];
      const summaries = summarize(
        readers.flatMap((quantitiesOf) => quantitiesOf(day)),
        missing.map(({ name }) => name),
      );
      return missing.map(({ name, fingerprint }, place) => {
        const { quantities, money, dust } = summaries[place] as DaySummary;
        return {
          day,
          source,
          name,
          fingerprint,
          quantities: bytesOf(quantities),
          money: bytesOf(money),
          dust: bytesOf(dust),
        };
      });
    });
    if (rows.length > 0) inTransaction(store, () => rows.forEach((row) => saveSummary(store, row)));
  }
}
