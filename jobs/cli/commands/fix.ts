import { Option, type Command } from 'commander';
import { readFinding } from '@/db/findings/read-finding';
import { readFix } from '@/db/fixes/fix-of-finding';
import { readAction } from '@/db/fixes/read-actions';
import type { Store } from '@/db/store';
import { UserError } from '@/lib/base/errors';
import { AFTER_FIRST_STEP, SNIPPET_KINDS, snippetsOf, STAGE_NAMES, type Fix, type SnippetKind } from '@/lib/fixes/fix';
import { changeInWords } from '@/lib/fixes/plan/settle-changes';
import { workloadLabel } from '@/lib/model/subject';
import { chosenAnalysis } from '../analysis-options';
import { withContext } from '../context';
import { printJson } from '../print';
import { printable } from '../terminal-reporter';

const EXAMPLE = `
Example:
  KEY=$(brickwatch actions --json | jq -r '.actions[0].key')
  brickwatch fix "$KEY"`;

interface FixOptions {
  only?: SnippetKind;
  firstStep?: boolean;
  json?: boolean;
}

/** A finding or an action, as it is printed. */
interface Fixable {
  noun: string;
  advice: string[];
  fields: object;
  fix: Fix | null;
}

export function fixCommand(program: Command): void {
  program
    .command('fix')
    .description('Print how to fix a finding, or all of a workload’s at once. It changes nothing')
    .argument('<key>', 'the key of an action or a finding, from "--json" or the address of its page')
    .addOption(new Option('--only <snippet>', 'print this snippet alone').choices(SNIPPET_KINDS).conflicts('json'))
    .option('--first-step', 'print only the gentle first step, where there is one')
    .option('--json', 'print only JSON')
    .addHelpText('after', EXAMPLE)
    .action((key: string, { only, firstStep, json }: FixOptions) =>
      withContext(async (context) => {
        await chosenAnalysis(context, {});
        const { noun, advice, fields, fix: whole } = readFixable(context.store, key);
        const fix = (firstStep && whole?.firstStep) || whole;
        if (json) return printJson({ key, ...fields, fix });
        if (!only)
          return console.log([advice.map(printable).join('\n'), ...(fix ? paragraphsOf(fix) : [])].join('\n\n'));
        const snippet = fix?.[only];
        if (!snippet) throw new UserError(`This ${noun} has no ${only} snippet. Leave out --only to see its steps.`);
        if (fix.firstStep)
          context.report.notice('This is the whole change. For the gentle first step, add --first-step.');
        console.log(snippet);
      }),
    );
}

function readFixable(store: Store, key: string): Fixable {
  const finding = readFinding(store, key);
  if (finding) {
    const { rule, subject, title, action, risk, checks } = finding;
    const advice = [`${workloadLabel(subject.ref)}: ${title}`, action, ...cautions([risk], checks)];
    return {
      noun: 'finding',
      advice,
      fields: { rule, workload: subject.ref, action, risk, checks },
      fix: readFix(store, finding),
    };
  }
  const action = readAction(store, key);
  if (!action) {
    throw new UserError(
      `No finding has the key "${key}", nor does an open action. "brickwatch findings --json" lists the keys, and so does "brickwatch actions".`,
    );
  }
  const { subject, findings, changes, risks, checks, fix } = action;
  const advice = [
    workloadLabel(subject.ref),
    ...changes.map((change) => `- ${changeInWords(change)}`),
    ...cautions(risks, checks),
  ];
  const fields = { workload: subject.ref, findings: findings.map((its) => its.key), changes, risks, checks };
  return { noun: 'action', advice, fields, fix };
}

function cautions(risks: string[], checks: string[]): string[] {
  return [...risks.map((risk) => `Risk: ${risk}`), ...checks.map((check) => `Before you start: ${check}`)];
}

function paragraphsOf({ firstStep, ...fix }: Fix): string[] {
  if (firstStep)
    return [
      `== ${STAGE_NAMES.first} ==`,
      ...paragraphsOf(firstStep),
      `== ${STAGE_NAMES.whole} ==\n${AFTER_FIRST_STEP}`,
      ...paragraphsOf(fix),
    ];
  const steps = [
    fix.restarts,
    ...(fix.link ? [fix.link] : []),
    ...fix.steps.map((step, index) => `${index + 1}. ${step}`),
  ];
  return [
    steps.map(printable).join('\n'),
    ...snippetsOf(fix).map(({ name, code }) => `${name}:\n\n${code.split('\n').map(printable).join('\n')}`),
  ];
}
