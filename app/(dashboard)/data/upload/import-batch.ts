import { existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { followJob } from '@/app/following/followed-jobs';
import type { Outcome } from '@/app/following/outcome';
import type { Store } from '@/db/store';
import { UserError } from '@/lib/base/errors';
import { readServing } from '@/lib/base/settings/server-settings';
import { flagsOf, questionIn, withoutFlags, type UploadOutcome } from './questions';

interface Printed {
  refused: { path: string; message: string }[];
}

/** Imports the files of one upload in one job, and then deletes them. */
export function importBatch(store: Store, folder: string, answers: URLSearchParams): Outcome & { job: string } {
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  if (names.length === 0) throw new UserError('No file has arrived. Choose the files again.');
  return followJob(store, ['import', '--json', ...flagsOf(answers), ...names.map((name) => join(folder, name))], {
    conclude(outcome, { output }): UploadOutcome {
      rmSync(folder, { recursive: true, force: true });
      const notices = outcome.notices?.map((notice) =>
        withoutFlags(notice, 'If names look wrong, save it as UTF-8 and upload it again.'),
      );
      const refused = refusalsIn(output);
      if (refused.length === 0)
        return { ...outcome, notices, message: outcome.message + (outcome.ok ? whereToSee() : '') };
      const lines = outcome.message.split('\n');
      return {
        ...{
          ok: false,
          notices,
          imported: lines.filter((line) => !refused.some(({ message }) => message.includes(line))).join('\n'),
        },
        message: refused.map(({ message }) => withoutFlags(message, 'The upload form asks which it is.')).join('\n'),
        asked: refused.flatMap(({ path, message }) => {
          const question = questionIn(message);
          return question ? { file: basename(path), question } : [];
        }),
      };
    },
  });
}

/** None when the job failed before it could print. */
function refusalsIn(output: string): Printed['refused'] {
  try {
    return (JSON.parse(output) as Printed).refused;
  } catch {
    return [];
  }
}

function whereToSee(): string {
  return readServing(process.env).demo?.untilData === false
    ? ' To see it, stop the demo and run "brickwatch serve".'
    : '';
}
