import { markCutOff } from '@/db/ingest/cut-off-imports';
import type { Import } from '@/db/ingest/imports';
import { UserError } from '@/lib/base/errors';
import { Refusal } from '@/lib/ingest/files/formats/refusal';
import type { FileOptions } from '@/lib/ingest/files/formats/sheet';
import { nameOf, readPath } from '@/lib/ingest/files/read-path';
import { analyze } from '../analyze';
import { runJob, type JobContext } from '../run-job';
import { load, summarize } from './load';
import { noticeMissingParts } from './missing-parts';
import { withScratchFolder } from './scratch-folder';

export interface ImportOutcome {
  imports: Import[];
  refused: { path: string; message: string }[];
  notices: string[];
  summary: string;
}

/** Some paths were refused. The others were imported and analysed. */
export class ImportRefused extends UserError {
  constructor(readonly outcome: ImportOutcome) {
    super(outcome.summary);
  }
}

/** Imports each file, folder or archive whole or not at all, and then analyses. */
export async function importPaths(
  context: JobContext,
  paths: string[],
  options: FileOptions = {},
): Promise<ImportOutcome> {
  const outcome: ImportOutcome = { imports: [], refused: [], notices: [], summary: '' };
  await runJob('import', context, async (job) => {
    const notice = (text: string): void => {
      outcome.notices.push(text);
      job.report.notice(text);
    };
    const noticing = { ...job, report: { ...job.report, notice } };
    await withScratchFolder(job.store, async (scratchFolder) => {
      for (const path of paths) {
        const cutOff: string[] = [];
        const batches = readPath(path, { ...options, scratchFolder, notice, cutOff: (table) => cutOff.push(table) });
        try {
          const loaded = await load(noticing, nameOf(path), batches);
          if (cutOff.length > 0) markCutOff(job.store, loaded.id, cutOff);
          outcome.imports.push(loaded);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          outcome.refused.push({
            path,
            message: `${error.message} Nothing of ${nameOf(path).replace(/\p{Cc}/gu, ' ')} was stored.`,
          });
        }
      }
    });
    noticeMissingParts(noticing, outcome.imports);
    const done = outcome.imports.length > 0 ? [`${summarize(outcome.imports)} ${analyze(job)}`.trim()] : [];
    outcome.summary = [...outcome.refused.map(({ message }) => message), ...done].join('\n');
    if (outcome.refused.length > 0) throw new ImportRefused(outcome);
    return outcome.summary;
  });
  return outcome;
}
