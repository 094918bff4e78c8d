import type { Command } from 'commander';
import { expect, test } from 'vitest';
import { createProgram } from './program';

const names = (await createProgram()).commands.map((command) => command.name());

function helpOf(command: Command): string {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help;
}

/** The arguments of each line that runs the command, up to a pipe, a redirection or a comment. */
function examplesOf(command: Command): string[][] {
  const [, examples = ''] = helpOf(command).split(/^Examples?:$/m);
  const lines = [...examples.matchAll(RegExp(`\\bbrickwatch (${command.name()}(?: [^|>#\\n]*)?)(?:[|>#]|$)`, 'gm'))];
  return lines.map(([, line]) => line!.match(/"[^"]*"|'[^']*'|\S+/g)!.map((word) => word.replace(/^["']|["']$/g, '')));
}

test.each(names)('%s --help has a description, and examples that it accepts', async (name) => {
  const find = (program: Command) => program.commands.find((command) => command.name() === name)!;
  const command = find(await createProgram(name));
  expect(command.description()).not.toBe('');
  expect(command.options.filter(({ description, hidden }) => !description && !hidden)).toEqual([]);
  expect(examplesOf(command)).not.toEqual([]);
  for (const example of examplesOf(command)) {
    const program = await createProgram(name);
    let ran = false;
    find(program).action(() => void (ran = true));
    program.parse(example, { from: 'user' });
    expect(ran, example.join(' ')).toBe(true);
  }
});

test.each(names)('%s loads no other command', async (name) => {
  expect((await createProgram(name)).commands.map((command) => command.name())).toEqual([name]);
});
