import { EVERY_ROW, type Download } from '@/app/download/download';
import { readFindingsOfWorkloads } from '@/db/findings/findings-of-workloads';
import { readNetSavings } from '@/db/findings/net-savings';
import { listEarlierWorkloads } from '@/db/reports/search/billed-workloads';
import { listWorkloads } from '@/db/workloads/list-workloads';
import { fromFloat, toAmount } from '@/lib/base/money';
import { verdictOf } from '@/lib/findings/analysis/report';
import { workloadLabel } from '@/lib/model/subject';
import { exportTable } from '@/lib/reports/export/table';
import { subjectFilterOf } from '../findings/query';
import { exportBilled } from '../search/download';
import { laterMoneyColumns } from './money-cells';
import { workersOf } from './names';
import { workloadQueryOf } from './query';

export const earlierWorkloadsDownload: Download = {
  read: ({ store }, view) => exportBilled(store, listEarlierWorkloads(store, subjectFilterOf(view))),
};

export const clustersDownload: Download = {
  read({ store }, view) {
    const { rows } = listWorkloads(store, workloadQueryOf(view), EVERY_ROW);
    const findings = readFindingsOfWorkloads(
      store,
      rows.map(({ key }) => key),
    );
    const { 'VM estimate': estimate, ...later } = laterMoneyColumns({ findings, net: readNetSavings(store) });
    return exportTable(rows, {
      Name: ({ ref }) => workloadLabel(ref),
      Id: ({ ref }) => ref.id,
      'Workspace id': ({ ref }) => ref.workspaceId,
      Compute: ({ compute }) => compute,
      Deleted: ({ gone }) => (gone ? 'yes' : 'no'),
      Owner: ({ owner }) => owner,
      Team: ({ team }) => team,
      'Databricks cost': ({ cost }) => toAmount(fromFloat(cost.dbu)),
      'VM estimate': estimate,
      Flags: ({ key }) => [...new Set(findings.get(key)?.map(({ rule }) => rule))].join(', '),
      Verdict: (row) => verdictOf(row)?.verdict ?? null,
      'Current driver': ({ sizing }) => sizing?.current?.driverNodeType ?? null,
      'Current workers': ({ sizing }) => (sizing?.current ? workersOf(sizing.current) : null),
      'Proposed driver': ({ sizing }) => sizing?.proposed?.driverNodeType ?? null,
      'Proposed workers': ({ sizing }) => (sizing?.proposed ? workersOf(sizing.proposed) : null),
      'Monthly saving': ({ monthlySaving }) => monthlySaving,
      Kind: ({ ref }) => ref.kind,
      ...later,
    });
  },
};
