import { EVERY_ROW, type Download } from '@/app/download/download';
import { readLinkOrigin } from '@/db/alerts/link-actions';
import { listFindings } from '@/db/findings/list-findings';
import { readNetSavings } from '@/db/findings/net-savings';
import { statusOf } from '@/lib/findings/life';
import { exportTable } from '@/lib/reports/export/table';
import { findingHref } from './names';
import { findingQueryOf } from './query';
import { SUBJECT_COLUMNS } from './subject-columns';

export const findingsDownload: Download = {
  read({ store, viewer }, view) {
    const [net, origin] = [readNetSavings(store), readLinkOrigin(store, process.env)];
    return exportTable(listFindings(store, findingQueryOf(view, store, viewer), EVERY_ROW).rows, {
      Rule: (finding) => finding.rule,
      ...SUBJECT_COLUMNS,
      Finding: (finding) => finding.title,
      Action: (finding) => finding.action,
      'Monthly saving': (finding) => finding.monthlySaving,
      Confidence: (finding) => finding.confidence,
      Status: ({ life }) => statusOf(life),
      Assignee: ({ life }) => life.assignee,
      Since: ({ life }) => life.openedOn,
      Minor: (finding) => (finding.minor ? 'yes' : 'no'),
      Key: ({ key }) => key,
      'Action key': ({ subject }) => subject.key,
      'Net monthly saving': net.of,
      Due: ({ life }) => life.dueOn,
      Link: (finding) => origin + findingHref(finding),
      Ticket: ({ life }) => life.link,
    });
  },
};
