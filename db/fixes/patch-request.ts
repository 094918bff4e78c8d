import { groupBy } from '@/lib/base/collections';
import { UserError } from '@/lib/base/errors';
import { dayOf } from '@/lib/base/time';
import type { PatchRequest, WantedResource } from '@/lib/fixes/patch/request';
import { wantedChanges } from '@/lib/fixes/patch/wanted-changes';
import { actionsOf } from '@/lib/findings/actions';
import type { LiveSettingsRecord } from '@/lib/model/activity-records';
import type { Subject } from '@/lib/model/subject';
import { seesEverything } from '@/lib/model/viewer';
import { readCurrency } from '../cost/usage-span';
import type { StoredAnalysis } from '../findings/stored-analysis';
import { readDirectory } from '../ingest/directory';
import { workloads } from '../schema/analysis';
import { wholeStore } from '../scope';
import type { Store } from '../store';
import { readLiveSettings } from '../workloads/live-settings';
import { actionPlanner } from './read-actions';

/** The analysis' findings as changes for a patch. Keys, of findings or of actions, narrow them. */
export function readPatchRequest(store: Store, analysis: StoredAnalysis | null, keys: string[] = []): PatchRequest {
  const { asOf = null, findings = [], workloads: reports } = analysis ?? {};
  const unknown = keys.find((key) => !findings.some((it) => it.key === key || it.subject.key === key));
  if (unknown !== undefined) {
    throw new UserError(
      `No open finding or action has the key "${unknown}". "brickwatch findings --json" lists the keys.`,
    );
  }
  const chosen = findings.filter(
    ({ key, subject }) => keys.length === 0 || keys.includes(key) || keys.includes(subject.key),
  );
  // Whoever may see a finding gets a safe patch for it. Of other people's workloads, only that one shares its name is told.
  const whole = wholeStore(store);
  const everyWorkload =
    reports && seesEverything(store.scope)
      ? reports
      : whole
          .select()
          .from(workloads)
          .all()
          .map(({ report }) => report);
  const byName = groupBy(
    everyWorkload.filter(({ gone, submitted }) => !gone && !submitted),
    nameOf,
  );
  const directory = readDirectory(whole);
  const inForce = <Version extends { changeTime: number }>(versions: Version[]): Version | null =>
    versions.findLast(({ changeTime }) => asOf !== null && dayOf(changeTime) <= asOf) ?? null;

  const resources = actionsOf(chosen)
    .map(actionPlanner(store, reports))
    .map(({ subject, findings: its, target }): WantedResource => {
      const { kind, id, workspaceId } = subject.ref;
      const jobs = kind === 'job' ? directory.job(workspaceId, id) : [];
      const warehouse = kind === 'warehouse' ? inForce(directory.warehouse(workspaceId, id)) : null;
      const live =
        readLiveSettings(whole, { resource: kind as LiveSettingsRecord['resource'], id, workspaceId })?.settings ??
        null;
      const others = (byName.get(nameOf(subject)) ?? []).filter(
        ({ resourceKey }) => resourceKey !== subject.resourceKey,
      );
      const isNear = others.some(({ ref }) => ref.workspaceId === workspaceId);
      return {
        workload: subject.ref,
        workspaceUrl: target.workspaceUrl,
        bundlePath: jobs.at(-1)?.bundlePath ?? live?.bundlePath ?? null,
        namesakes: others.length === 0 ? 'none' : isNear ? 'in-its-workspace' : 'in-other-workspaces',
        changes: wantedChanges(its, target, { job: inForce(jobs), warehouse, live }),
      };
    });
  return { asOf, currency: readCurrency(store), resources };
}

function nameOf({ ref }: Subject): string {
  return JSON.stringify([ref.kind, ref.product, ref.name]);
}
