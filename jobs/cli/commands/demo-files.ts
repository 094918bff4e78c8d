import type { Command } from 'commander';

export function demoFilesCommand(program: Command): void {
  program
    .command('demo-files')
    .description('Write the simulated demo estate as CSV files that "import" reads')
    .argument('<folder>', 'a new or empty folder')
    .addHelpText(
      'after',
      `
Import them into a store of their own, so that they never mix with real costs.

Example:
  brickwatch demo-files demo-exports
  BRICKWATCH_DATA_DIR=trial brickwatch import demo-exports`,
    )
    .action(async (folder: string) => {
      const { writeDemoFiles } = await import('../../demo/demo-files');
      for (const path of await writeDemoFiles(folder, { now: Date.now() })) console.log(path);
    });
}
