import { actionsDownload } from '@/app/(dashboard)/actions/download';
import { warehouseSpendersDownload } from '@/app/(dashboard)/warehouses/spenders-download';
import { aiDownload } from '../(dashboard)/ai/download';
import { budgetsDownload } from '../(dashboard)/budgets/download';
import { ledgerDownload } from '../(dashboard)/close/download';
import { cloudBillsDownload, dbuCheckDownload } from '../(dashboard)/cloud-bills/download';
import { clustersDownload, earlierWorkloadsDownload } from '../(dashboard)/clusters/download';
import { commitmentsDownload } from '../(dashboard)/commitments/download';
import { costDownload, focusDownload } from '../(dashboard)/cost/download';
import { coverageDownload, productCoverageDownload } from '../(dashboard)/coverage/download';
import { importsDownload, loadedTablesDownload } from '../(dashboard)/data/download';
import { arithmeticDownload, evidenceDownload } from '../(dashboard)/findings/[key]/download';
import { findingsDownload } from '../(dashboard)/findings/download';
import { invoiceDownload, invoicesDownload } from '../(dashboard)/invoice/download';
import { jobsDownload } from '../(dashboard)/jobs/download';
import { leversDownload } from '../(dashboard)/overview/download';
import { pipelinesDownload, resizesDownload } from '../(dashboard)/pipelines/download';
import { refusedClustersDownload } from '../(dashboard)/policy/download';
import {
  reviewActionsDownload,
  reviewBudgetsDownload,
  reviewChangeDownload,
  reviewSavingsDownload,
  reviewStagesDownload,
} from '../(dashboard)/review/download';
import { savingsDownload } from '../(dashboard)/savings/download';
import { searchDownload } from '../(dashboard)/search/download';
import {
  auditDownload,
  discountsDownload,
  outboxDownload,
  teamRulesDownload,
  usersDownload,
} from '../(dashboard)/settings/downloads';
import { tablesDownload } from '../(dashboard)/tables/download';
import { statementDownload } from '../(dashboard)/teams/team/download';
import { movesDownload, teamFindingsDownload } from '../(dashboard)/teams/team/team-downloads';
import { queriesDownload, warehousesDownload } from '../(dashboard)/warehouses/download';
import { shapesDownload, sizingDownload } from '../(dashboard)/workloads/[key]/sizing/download';
import type { Download } from './download';

/** By the name in the URL, which also names the file. */
export const DOWNLOADS = {
  // Each is defined beside its page.
  clusters: clustersDownload,
  'earlier-workloads': earlierWorkloadsDownload,
  search: searchDownload,
  actions: actionsDownload,
  findings: findingsDownload,
  jobs: jobsDownload,
  savings: savingsDownload,
  budgets: budgetsDownload,
  commitments: commitmentsDownload,
  'review-change': reviewChangeDownload,
  'review-actions': reviewActionsDownload,
  'review-stages': reviewStagesDownload,
  'review-budgets': reviewBudgetsDownload,
  'review-savings': reviewSavingsDownload,
  'warehouse-spenders': warehouseSpendersDownload,
  coverage: coverageDownload,
  'coverage-by-product': productCoverageDownload,
  pipelines: pipelinesDownload,
  resizes: resizesDownload,
  warehouses: warehousesDownload,
  queries: queriesDownload,
  tables: tablesDownload,
  'refused-clusters': refusedClustersDownload,
  ai: aiDownload,
  cost: costDownload,
  focus: focusDownload,
  'cloud-bills': cloudBillsDownload,
  'dbu-check': dbuCheckDownload,
  invoice: invoiceDownload,
  invoices: invoicesDownload,
  ledger: ledgerDownload,
  statement: statementDownload,
  'team-changes': movesDownload,
  'team-findings': teamFindingsDownload,
  'team-rules': teamRulesDownload,
  discounts: discountsDownload,
  outbox: outboxDownload,
  levers: leversDownload,
  saving: arithmeticDownload,
  evidence: evidenceDownload,
  shapes: shapesDownload,
  sizing: sizingDownload,
  imports: importsDownload,
  'loaded-tables': loadedTablesDownload,
  users: usersDownload,
  audit: auditDownload,
} satisfies Record<string, Download>;

export type DownloadName = keyof typeof DOWNLOADS;
