import { EVERY_ROW, type Download } from '@/app/download/download';
import { readLinkOrigin } from '@/db/alerts/link-actions';
import { readNetSavings } from '@/db/findings/net-savings';
import { readActions } from '@/db/fixes/read-actions';
import { sumInCents } from '@/lib/base/money';
import { progressOf } from '@/lib/findings/actions';
import { changeInWords } from '@/lib/fixes/plan/settle-changes';
import { exportTable } from '@/lib/reports/export/table';
import { actionHref } from '../findings/names';
import { findingQueryOf } from '../findings/query';
import { SUBJECT_COLUMNS } from '../findings/subject-columns';

export const actionsDownload: Download = {
  read({ store, viewer }, view) {
    const [net, origin] = [readNetSavings(store), readLinkOrigin(store, process.env)];
    const rows = readActions(store, findingQueryOf(view, store, viewer), EVERY_ROW).rows.map((action) => ({
      ...action,
      ...progressOf(action.findings.map(({ life }) => life)),
    }));
    return exportTable(rows, {
      Key: ({ key }) => key,
      ...SUBJECT_COLUMNS,
      Changes: ({ changes }) => changes.map(changeInWords).join('\n'),
      'Monthly saving': ({ monthlySaving }) => monthlySaving,
      'Net monthly saving': ({ findings }) => sumInCents(findings, net.of),
      Confidence: ({ confidence }) => confidence,
      Assignee: ({ assignees }) => assignees.join(', ') || null,
      Since: ({ since }) => since,
      Due: ({ dueOn }) => dueOn,
      Minor: ({ minor }) => (minor ? 'yes' : 'no'),
      Findings: ({ findings }) => findings.map(({ key }) => key).join(' '),
      Link: (action) => origin + actionHref(action),
      Ticket: ({ links }) => links.join(' ') || null,
    });
  },
};
