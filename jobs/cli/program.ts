import { Command } from 'commander';
import manifest from '@/package.json' with { type: 'json' };
import { COMMANDS } from './commands';

const FIRST_STEPS = `
Examples:
  brickwatch demo               look around on made-up data
  brickwatch import usage.csv   load a file; export-queries says how to get one
  brickwatch serve              open the pages, which lead you through the rest

"brickwatch COMMAND --help" gives a command's flags and an example.`;

/** With only the command that `firstWord` names, or else with all. It throws where Commander would exit. */
export async function createProgram(firstWord = ''): Promise<Command> {
  const program = new Command('brickwatch')
    .description(manifest.description)
    .version(manifest.version, '-V, --version', 'print the version')
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', FIRST_STEPS)
    .exitOverride();
  const isCommand = Object.values(COMMANDS).some((group) => Object.hasOwn(group, firstWord));
  for (const [heading, group] of Object.entries(COMMANDS)) {
    program.commandsGroup(`${heading}:`);
    for (const [name, load] of Object.entries(group)) if (!isCommand || name === firstWord) (await load())(program);
  }
  return program.helpCommand(true);
}
