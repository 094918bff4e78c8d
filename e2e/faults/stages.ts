// The jobs that the fault test disturbs. Each starts from the store that those before it have left.
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openStore } from '@/db/access/open-store';
import { saveUser } from '@/db/access/users';
import { changeSetting, saveSetting } from '@/db/settings';
import type { Store } from '@/db/store';
import { writeDemoFiles } from '@/jobs/demo/demo-files';
import { DAY } from '@/lib/base/time';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { demoEstate } from '@/lib/demo/estate';
import { RETENTION } from '@/lib/ingest/loads/retention';
import { usageRow } from '../fixtures/bill';
import { curRow } from '../fixtures/bill-exports';
import { csvOf } from '../fixtures/files';
import type { Warehouse } from '../warehouse';
import type { contentsOf } from './contents';
import type { Exposure } from './plans';

export const FIRST = Date.parse('2026-03-14T08:00:00Z');
export const LATER = FIRST + 2 * DAY;
const APRIL = Date.parse('2026-04-10T08:00:00Z');

export const ESTATE = {
  anchor: FIRST,
  days: 9,
  metricDays: 3,
  scenarios: ['campaign-analysis', 'orders-nightly', 'ranking-endpoint'],
};

export interface Stage {
  name: string;
  args: string[];
  exposure: Exposure;
  now?: number;
  prepare?(): unknown;
  /** Fewer, for a job of few steps. */
  rounds?: number;
  /** What must be as before or as after, whenever the job is killed. */
  atOnce?(contents: ReturnType<typeof contentsOf>): unknown;
  /** How it refuses to do again what a killed run has finished. */
  doneAlready?: RegExp;
}

interface Setting {
  folder: string;
  undisturbed: string;
  warehouse(): Warehouse;
  /** Runs a command on the undisturbed store. */
  run(args: string[]): Promise<void>;
}

export function stagesOf({ folder, undisturbed, warehouse, run }: Setting): Stage[] {
  const [files, bill, backup] = ['files', 'bill.csv', 'backup.db'].map((name) => join(folder, name)) as [
    string,
    string,
    string,
  ];

  async function letTwoDaysPass(): Promise<void> {
    const [earlier, later] = [FIRST, LATER].map((now) => demoEstate({ ...ESTATE, now }).tables);
    for (const [table, rows] of Object.entries(later!)) {
      const known = new Set([...earlier![table]!].map((row) => JSON.stringify(row)));
      await warehouse().addRows({ [table]: [...rows].filter((row) => !known.has(JSON.stringify(row))) });
    }
  }

  function change(work: (store: Store) => void): void {
    const store = openStore(undisturbed);
    work(store);
    store.$client.close();
  }

  function changeSettings(store: Store): void {
    changeSetting(store, TEAM_SETTINGS, (teams) => ({ ...teams, fallbackTag: 'env' }));
    saveUser(store, 'admin@example.com', 'admin');
  }

  async function deliverTwice(): Promise<void> {
    const onDay = (day: number, cost: number) =>
      curRow(cost, {
        line_item_usage_start_date: `2026-03-0${day}T10:00:00Z`,
        line_item_usage_end_date: `2026-03-0${day}T11:00:00Z`,
      });
    writeFileSync(bill, csvOf([onDay(6, 1), onDay(7, 2), onDay(8, 4)]));
    await run(['import', bill]);
    writeFileSync(bill, csvOf([onDay(7, 10), onDay(8, 20), onDay(9, 40)]));
  }

  async function keepSixtyDays(): Promise<void> {
    const old = join(folder, 'old.csv');
    writeFileSync(old, csvOf([1, 2, 3].map((day) => usageRow(day, {}, `2025-11-0${day}T10:00:00Z`))));
    await run(['import', old]);
    change((store) => saveSetting(store, RETENTION, { metricDays: 60, usageDays: 60 }));
  }

  const takeBackup = () => cpSync(join(undisturbed, 'backups', readdirSync(join(undisturbed, 'backups'))[0]!), backup);
  const short = { exposure: 'store', rounds: 10 } as const;
  return [
    { name: 'the first sync', args: ['sync'], exposure: 'warehouse', now: FIRST },
    { name: 'a later sync', args: ['sync'], exposure: 'warehouse', prepare: letTwoDaysPass },
    {
      ...{ name: 'an import', args: ['import', files], exposure: 'store' },
      prepare: () =>
        writeDemoFiles(files, { ...ESTATE, now: LATER, scenarios: ['orders-nightly', 'load_partner_feeds'] }),
    },
    { name: 'an analysis', args: ['analyze'], exposure: 'store', prepare: () => change(changeSettings) },
    { name: 'mailing', args: ['alerts'], exposure: 'mail' },
    {
      ...short,
      name: 'a cloud bill’s replacement',
      args: ['import', bill],
      prepare: deliverTwice,
      atOnce: ({ bills }) => bills,
    },
    {
      ...short,
      name: 'a backup',
      args: ['backup'],
      doneAlready: /exists already/,
      atOnce: ({ backups }) => backups.filter(([name]) => name.endsWith('.db')),
    },
    {
      ...{ ...short, name: 'closing a month', args: ['close', '2026-03', '--accept-warnings'], now: APRIL },
      ...{ doneAlready: /closed already/, atOnce: (contents) => contents },
    },
    { ...short, name: 'pruning', args: ['prune', '--compact'], prepare: keepSixtyDays },
    { ...short, name: 'erasing', args: ['erase', 'marketing@example.com'], atOnce: ({ cost }) => cost },
    { ...short, name: 'a restore', args: ['restore', backup], prepare: takeBackup, atOnce: (contents) => contents },
  ];
}
