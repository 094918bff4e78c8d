import { Option, type Command } from 'commander';
import { formatCount } from '@/lib/base/format';
import type { PatchRequest } from '@/lib/fixes/patch/request';
import { workloadLabel } from '@/lib/model/subject';
import type { PatchAnswer } from '../../patch/patch-folder';
import { chosenAnalysis, withAnalysisOptions, type AnalysisOptions } from '../analysis-options';
import { withContext } from '../context';
import { printJson } from '../print';
import { printable } from '../terminal-reporter';

interface PatchOptions extends AnalysisOptions {
  write?: boolean;
  server?: string;
  only?: 'diff' | 'description';
}

const EXAMPLES = `
Examples:
  brickwatch patch ~/code/platform
  brickwatch patch . --write --only description > /tmp/pull-request.md`;

export function patchCommand(program: Command): void {
  const command = program
    .command('patch')
    .description('Turn findings into a diff to your Terraform and bundles')
    .argument('<folder>', 'a repository, or a folder in one')
    .argument('[keys...]', 'only these findings or actions (default: all that are open)')
    .option('--write', 'change the files too')
    .addOption(
      new Option('--server <address>', 'take the findings from there, with BRICKWATCH_TOKEN').conflicts('asOf'),
    )
    .addOption(new Option('--only <part>', 'print this part alone').choices(['diff', 'description']).conflicts('json'));
  withAnalysisOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(async (path: string, keys: string[], options: PatchOptions) => {
      const { openFolder } = await import('../../patch/open-folder');
      const { patchFolder } = await import('../../patch/patch-folder');
      const folder = openFolder(path);
      const answer = await patchFolder(folder, await requestOf(keys, options), options.write ?? false);
      if (options.json) return printJson(answer);
      const { description, diff } = answer;
      // `git apply` passes over the text before a diff.
      process.stdout.write(options.only ? answer[options.only] : [description, diff].filter(Boolean).join('\n'));
      console.error(summaryOf(answer));
    });
}

async function requestOf(keys: string[], options: PatchOptions): Promise<PatchRequest> {
  if (options.server !== undefined) {
    const { fetchRequest } = await import('../../patch/fetch-request');
    return fetchRequest(options.server, process.env.BRICKWATCH_TOKEN, keys);
  }
  const { readPatchRequest } = await import('@/db/fixes/patch-request');
  return withContext(async (context) => readPatchRequest(context.store, await chosenAnalysis(context, options), keys));
}

function summaryOf({ patched, skipped, unread, written }: PatchAnswer): string {
  const files = formatCount(new Set(patched.flatMap((it) => it.files)).size, 'file');
  const outcome = written
    ? `Wrote ${files}.`
    : patched.length > 0
      ? `Add --write to change ${files}.`
      : 'Nothing was changed.';
  return [
    '',
    ...unread.map((reason) => printable(`Not read: ${reason}`)),
    ...skipped.map(({ key, workload, reason }) => printable(`Skipped ${workloadLabel(workload)} (${key}): ${reason}`)),
    `${formatCount(patched.length, 'finding')} in the diff, ${skipped.length} skipped. ${outcome}`,
  ].join('\n');
}
