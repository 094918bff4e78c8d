'use server';

import { requireViewer, type Access } from '@/app/access/viewer';
import { attempt, fieldText, type ActionResult } from '@/app/components/action-result';
import { followJob } from '@/app/following/followed-jobs';
import type { Outcome } from '@/app/following/outcome';
import { markCutOff } from '@/db/ingest/cut-off-imports';
import { listImports } from '@/db/ingest/imports';
import { readSyncStatus } from '@/db/ingest/sync-status';
import { startJob } from '@/jobs/start-job';
import { grantsOf, type Check } from '@/lib/base/check';
import { UserError } from '@/lib/base/errors';
import { hasConnection } from '@/lib/ingest/databricks/settings/workspace-settings';
import { isToldByConnections, SEE_LATEST_SYNC } from './sync-failure';

type TestResult = (Outcome & { grants: string[] }) | null;

export async function syncNow(): Promise<ActionResult> {
  const access = await requireViewer('finops');
  return attempt('Started a sync', null, () => {
    checkConnected(access);
    return followJob(access.store, ['sync'], {
      // The latest sync, on the same page, has its notices and may have its error.
      conclude: ({ ok, message }) => ({
        ok,
        message: !ok && isToldByConnections(message, readSyncStatus(access.store)) ? SEE_LATEST_SYNC : message,
      }),
    });
  });
}

export async function testConnection(): Promise<TestResult> {
  const access = await requireViewer('admin');
  let checks: Check[] = [];
  const result = await attempt('Tested the connection', null, async () => {
    checkConnected(access);
    const { ok, output, errors } = await startJob(access.store, ['doctor', '--json']);
    if (output === '') throw new UserError(errors);
    ({ checks } = JSON.parse(output) as { checks: Check[] });
    if (!ok) throw new UserError(remarksOf(checks, 'failed').join('\n'));
    return 'The connection works.';
  });
  return result && { ...result, notices: remarksOf(checks, 'warning'), grants: grantsOf(checks) };
}

export async function undoImport(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store, demo } = await requireViewer('finops');
  return attempt('Undid an import', form, () => {
    if (demo) throw new UserError('The demo’s data cannot be removed.');
    const found = listImports(store).find(({ id }) => String(id) === fieldText(form, 'id'));
    if (!found) throw new UserError('That import has been undone already.');
    return followJob(store, ['undo-import', String(found.id)]);
  });
}

export async function vouchForImport(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('finops');
  return attempt('Said that an import is whole', form, () => {
    markCutOff(store, Number(fieldText(form, 'id')), []);
    return 'Noted.';
  });
}

function checkConnected({ demo }: Access): void {
  if (!hasConnection(process.env))
    throw new UserError('No workspace is connected. Add the settings, and start Brickwatch again.');
  if (demo) throw new UserError('The demo never syncs. Stop it, and run "brickwatch serve".');
}

function remarksOf(checks: Check[], status: Check['status']): string[] {
  return checks
    .filter((check) => check.status === status)
    .map(({ name, message }) => (message.includes(name) ? message : `${name}: ${message}`));
}
