import { EVERY_ROW, type Download } from '@/app/download/download';
import { listEvents } from '@/db/access/audit';
import { listUsers } from '@/db/access/users';
import { listMessages } from '@/db/alerts/outbox';
import { readSetting } from '@/db/settings';
import { readTeamDirectory } from '@/db/team-directory';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { describeRule } from '@/lib/cost/teams/rule-draft';
import { presentSplits } from '@/lib/cost/teams/shared-cost';
import { describeRecipients, SPLIT_METHODS } from '@/lib/cost/teams/split-draft';
import { teamDirectory } from '@/lib/cost/teams/team-directory';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { exportTable } from '@/lib/reports/export/table';

export const outboxDownload: Download = {
  role: 'admin',
  read: ({ store }) =>
    exportTable(listMessages(store, EVERY_ROW).rows, {
      To: (message) => message.recipient,
      Kind: (message) => message.kind,
      Subject: (message) => message.letter.subject,
      State: (message) => message.state,
      When: (message) => new Date(message.attemptedAt ?? message.queuedAt).toISOString(),
      Tries: (message) => message.attempts,
      Error: (message) => message.error,
    }),
};

export const auditDownload: Download = {
  role: 'admin',
  read: ({ ownStore }, view) =>
    exportTable(listEvents(ownStore, view.text('q')?.trim(), EVERY_ROW).rows, {
      Time: ({ at }) => new Date(at).toISOString(),
      Who: ({ actor }) => actor ?? 'Command line',
      What: ({ action }) => action,
      Detail: ({ detail }) => detail,
    }),
};

export const discountsDownload: Download = {
  role: 'admin',
  read: ({ store }) =>
    exportTable(readSetting(store, DISCOUNTS), {
      On: (discount) => discount.on,
      Match: (discount) => discount.match,
      Percent: (discount) => discount.percent,
      'First day': (discount) => discount.from,
      'Last day': (discount) => discount.to,
    }),
};

export const teamRulesDownload: Download = {
  role: 'admin',
  read({ store }) {
    const settings = readSetting(store, TEAM_SETTINGS);
    const { rules, fallbackTag, keyMerges, valueMerges, records = [] } = settings;
    const { nameOf } = teamDirectory(settings);
    const rows = [
      ...rules.map((rule, place) => [`Rule ${place + 1}`, describeRule(rule), nameOf(rule.team)]),
      ...(fallbackTag === null ? [] : [['Fallback tag', fallbackTag, 'Its value']]),
      ...keyMerges.map(({ from, into }) => ['Merged key', from, into]),
      ...valueMerges.map(({ key, from, into }) => [`Merged value of ${key}`, from, into]),
      ...presentSplits(settings).map((split) => [
        `Shared: ${SPLIT_METHODS[split.method]}`,
        split.from,
        describeRecipients(split),
      ]),
      ...records.flatMap(({ names, name, mergedInto, costCentre }) => [
        ...names.filter((former) => former !== name).map((former) => ['Renamed team', former, name]),
        ...(mergedInto === null ? [] : [['Merged team', name, nameOf(name)]]),
        ...(costCentre === null ? [] : [['Cost centre', name, costCentre]]),
      ]),
    ];
    return exportTable(rows, { Kind: (row) => row[0], From: (row) => row[1], To: (row) => row[2] });
  },
};

export const usersDownload: Download = {
  role: 'admin',
  read: ({ store, ownStore }) =>
    exportTable(listUsers(ownStore), {
      Address: ({ email }) => email,
      Role: ({ role }) => role,
      Teams: ({ teams }) => readTeamDirectory(store).namesOf(teams).join(', '),
      'Granted by': ({ grantedBy }) => grantedBy,
      'Last sign-in': ({ lastSignInAt }) => (lastSignInAt === null ? null : new Date(lastSignInAt).toISOString()),
    }),
};
