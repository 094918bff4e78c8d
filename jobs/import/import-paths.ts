import type { Import } from '@/db/ingest/imports';
import { UserError } from '@/lib/base/errors';
import type { FileOptions } from '@/lib/ingest/files/formats/sheet';
import { nameOf } from '@/lib/ingest/files/read-path';
import { analyze } from '../analyze';
import { runJob, type JobContext } from '../run-job';
import { summarize } from './load';
import { loadSources, sourceAt, type Source } from './load-sources';
import { noticeMissingParts } from './missing-parts';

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
    const sources: Source[] = [];
    for (const path of paths) sources.push(await sourceAt(path));
    const { imports, refusals } = await loadSources(noticing, sources, options);
    outcome.imports = imports;
    outcome.refused = paths.flatMap((path, at) => {
      const { message } = refusals.get(at) ?? {};
      return message
        ? { path, message: `${message} Nothing of ${nameOf(path).replace(/\p{Cc}/gu, ' ')} was stored.` }
        : [];
    });
    noticeMissingParts(noticing, outcome.imports);
    const done = outcome.imports.length > 0 ? [`${summarize(outcome.imports)} ${analyze(job)}`.trim()] : [];
    outcome.summary = [...outcome.refused.map(({ message }) => message), ...done].join('\n');
    if (outcome.refused.length > 0) throw new ImportRefused(outcome);
    return outcome.summary;
  });
  return outcome;
}
