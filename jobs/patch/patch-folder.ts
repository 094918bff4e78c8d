import { describePatch, patchedSaving } from '@/lib/fixes/patch/description';
import { makePatch } from '@/lib/fixes/patch/make-patch';
import type { PatchRequest } from '@/lib/fixes/patch/request';
import { loadHclParser } from '@/lib/fixes/patch/terraform/load-parser';
import type { WorkloadRef } from '@/lib/model/subject';
import type { RepositoryFolder } from './open-folder';
import { writeFiles } from './write-files';

/** Each finding is in exactly one of the two lists. */
export interface PatchAnswer {
  diff: string;
  patched: { key: string; files: string[]; workload: WorkloadRef; monthlySaving: number }[];
  skipped: { key: string; reason: string; file: string | null; line: number | null; workload: WorkloadRef }[];
  description: string;
  monthlySaving: number;
  currency: string;
  unread: string[];
  written: boolean;
}

export async function patchFolder(
  folder: RepositoryFolder,
  request: PatchRequest,
  write: boolean,
): Promise<PatchAnswer> {
  const patch = makePatch(request, folder, await loadHclParser());
  const description = describePatch(patch, request);
  if (write) writeFiles(folder.top, patch.files);
  return {
    diff: patch.diff,
    patched: patch.patched.flatMap(({ resource: { workload }, change, files }) =>
      change.findings.map(({ key, monthlySaving }) => ({ key, files, workload, monthlySaving })),
    ),
    skipped: patch.skipped.flatMap(({ resource: { workload }, change, reason, at }) =>
      change.findings.map(({ key }) => ({ key, reason, file: at?.file ?? null, line: at?.line ?? null, workload })),
    ),
    description,
    monthlySaving: patchedSaving(patch.patched),
    currency: request.currency,
    unread: patch.unread,
    written: write && patch.files.length > 0,
  };
}
