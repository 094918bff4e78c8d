import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { stringify } from 'csv-stringify/sync';
import { curRow } from '@/e2e/fixtures/bill-exports';
import { HOUR } from '@/lib/base/time';
import { randomStream } from '@/lib/demo/simulation/random';

const START = Date.UTC(2026, 2);
const HOURS = 31 * 24;
/** Of 10 million rows, this makes 50,000 clusters. Each has ten VMs for three to four hours. */
const ROWS_PER_CLUSTER = 100;
/** A real report has over a hundred columns, most of them empty or of no use here. */
const OTHER_COLUMNS = Array.from({ length: 88 }, (_, at) => [`other_column_${at}`, at % 4 === 0 ? `value-${at}` : '']);

/** An hourly CUR 2.0 of one month, of which half is Databricks'. Returns its sums, in millionths. */
export async function writeBill(path: string, rows: number): Promise<{ total: number; workloads: number }> {
  const random = randomStream('cloud bill');
  const sums = { total: 0, workloads: 0 };
  const row = curRow('<cost>', {
    line_item_usage_start_date: '<start>',
    line_item_usage_end_date: '<end>',
    line_item_usage_type: '<type>',
    line_item_resource_id: '<resource>',
    resource_tags: '<tags>',
    ...Object.fromEntries(OTHER_COLUMNS),
  });
  const [header, template = ''] = stringify([row], { header: true }).split('\n');
  const pieces = template.split(/<(\w+)>/);
  const quoted = (tags: object): string => `"${JSON.stringify(tags).replaceAll('"', '""')}"`;

  function* hours(): Generator<string> {
    yield `${header}\n`;
    for (let hour = 0, at = 0; hour < HOURS; hour += 1) {
      const [start, end] = [hour, hour + 1].map((its) => new Date(START + its * HOUR).toISOString());
      let text = '';
      for (; at < Math.round((rows * (hour + 1)) / HOURS); at += 1) {
        const cost = Math.floor(random.next() * 500_000);
        const isOurs = at % 2 === 0;
        // The rows of the clusters that are up in an hour come in no order.
        const cluster = Math.floor((at + random.next() * 3 * (rows / HOURS)) / (2 * ROWS_PER_CLUSTER));
        const [vm, kind] = [Math.floor(random.next() * 10), Math.floor(random.next() * 3)];
        const tags = isOurs
          ? {
              user_vendor: 'Databricks',
              user_cluster_id: `0301-101010-${cluster.toString(36).padStart(8, '0')}`,
              user_cluster_name: `job-${1000 + (cluster % 2000)}-run-${cluster}`,
              user_job_id: String(1000 + (cluster % 2000)),
              user_team: `team-${cluster % 40}`,
            }
          : { user_name: `service-${at % 9000}`, user_team: `team-${at % 40}` };
        const cells: Record<string, unknown> = {
          ...{ start, end, cost: (cost / 1e6).toFixed(10), tags: quoted(tags) },
          type: [`${vm < 4 ? 'Box' : 'Spot'}Usage:m5.xlarge`, 'EBS:VolumeUsage.gp3', 'DataTransfer-Regional-Bytes'][
            kind
          ],
          resource: `i-${(cluster * 10 + vm).toString(16).padStart(17, '0')}`,
        };
        text += `${pieces.map((piece, place) => (place % 2 ? cells[piece] : piece)).join('')}\n`;
        sums.total += cost;
        if (isOurs) sums.workloads += cost;
      }
      yield text;
    }
  }
  await pipeline(hours, createGzip({ level: 1 }), createWriteStream(path));
  return sums;
}
