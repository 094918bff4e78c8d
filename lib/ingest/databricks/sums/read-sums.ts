import { deflateSync, inflateSync } from 'node:zlib';
import { parseBillionths } from '@/lib/base/money';
import { HOUR, periodOf, type Day, type Instant } from '@/lib/base/time';
import { WAREHOUSE_SUMS, type UsageContext, type UsageRecord } from '@/lib/model/records';
import { checkPlausible } from '../../rows/plausible';
import { FieldError, Row, type Cells } from '../../rows/row';
import { usageTable } from '../../tables/usage';
import { SOURCE_ROWS } from '../statements';
import type { Warehouse } from '../warehouse';
import { readInHalves } from '../windows';
import type { SumSources } from './sources';
import { FIELD_MARK, sumStatement, type Summing } from './sum-statement';

/** A sum, whose record has no id yet. */
export interface UsageSum {
  part: string;
  /** How many rows of the source it holds. */
  rows: number;
  /** It ran on clusters whose ids were left behind. */
  lostClusters: boolean;
  record: UsageRecord;
}

export interface DaySums {
  clusterIds: Set<string>;
  /** Those that cannot be understood are left out. */
  batches(): Iterable<UsageSum[]>;
}

/** A day's sums replace the earlier ones all at once, so they are held until then, compressed. */
export async function readSums(
  warehouse: Warehouse,
  sources: SumSources,
  summing: Summing,
  now: Instant,
): Promise<DaySums> {
  const held: Buffer[] = [];
  const clusterIds = new Set<string>();
  await readInHalves(periodOf({ from: summing.day, to: summing.day }), {
    unit: HOUR,
    now,
    async read(window) {
      const earlier = held.length;
      try {
        await warehouse.stream(sumStatement(sources, summing, window), () => {
          held.length = earlier;
          return (rows) => {
            for (const { usage_metadata__cluster_id: id } of rows) if (id) clusterIds.add(String(id));
            held.push(deflateSync(JSON.stringify(rows.map(withPaths)), { level: 1 }));
          };
        });
      } catch (error) {
        held.length = earlier;
        throw error;
      }
    },
  });
  function* batches(): Generator<UsageSum[]> {
    for (const packed of held) {
      const rows = JSON.parse(inflateSync(packed).toString()) as Cells[];
      yield rows.flatMap((cells) => sumOf(cells, summing.day, now) ?? []);
    }
  }
  return { clusterIds, batches };
}

function withPaths(cells: Cells): Cells {
  const named: Cells = {};
  for (const name in cells) if (cells[name] !== null) named[name.replace(FIELD_MARK, '.')] = cells[name];
  return named;
}

function sumOf(cells: Cells, day: Day, now: Instant): UsageSum | null {
  // A sum may be larger than any one row can be.
  const row = new Row({ ...cells, record_id: day, usage_quantity: '0' });
  try {
    const [record] = usageTable.parse(row) as [UsageRecord];
    checkPlausible('usage', record, now);
    const context: UsageContext = { ...record.context, origin: 'summary', form: WAREHOUSE_SUMS };
    if (row.has('cluster_tags') || row.has('cluster_owner')) {
      const lacking = Object.entries(row.tags('cluster_tags')).filter(([key]) => !context.tags[key]?.trim());
      context.runCluster = { tags: Object.fromEntries(lacking), owner: row.text('cluster_owner') };
    }
    if (row.has('one_off'))
      context.oneOffRuns = { several: row.flag('several_jobs') === true, confirmed: row.flag('one_off') === true };
    return {
      part: String(cells.bill_part),
      rows: Number(cells[SOURCE_ROWS]),
      lostClusters: row.flag('lost_cluster') === true,
      record: { ...record, quantity: parseBillionths(String(cells.summed_quantity)) ?? 0n, context },
    };
  } catch (error) {
    if (error instanceof FieldError) return null;
    throw error;
  }
}
