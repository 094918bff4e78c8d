import { periodOfRange } from '@/app/(dashboard)/cost/download';
import type { Download } from '@/app/download/download';
import { readUsageSpan } from '@/db/cost/usage-span';
import { readAiCost } from '@/db/workloads/ai-cost';
import { readWorkloadReport } from '@/db/workloads/read-workload';
import { capitalised } from '@/lib/base/format';
import { exportTable } from '@/lib/reports/export/table';
import { AI_VIEWS, aiRows } from '@/lib/workloads/endpoint/ai-cost';
import { rangeOf } from '../cost/cost-view';

/** With `key`, of that endpoint alone. */
export const aiDownload: Download = {
  period: periodOfRange,
  read({ store }, view) {
    const [by, key, span] = [view.choice('by', AI_VIEWS) ?? 'endpoint', view.text('key'), readUsageSpan(store)];
    const endpoint = key === undefined ? undefined : readWorkloadReport(store, key);
    const spend = span && endpoint !== null ? readAiCost(store, rangeOf(view, span), endpoint).spend : [];
    return exportTable(aiRows(spend, by), {
      [capitalised(by)]: ({ label }) => label,
      Key: by === 'endpoint' && ((row) => row.key),
      'List cost': ({ cost }) => cost,
      'Net cost': ({ net }) => net,
      'Of which idle, at list price': by === 'endpoint' && (({ idleCost }) => idleCost),
      'Has usage without a price': ({ unpriced }) => unpriced,
    });
  },
};
