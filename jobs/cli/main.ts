import { existsSync } from 'node:fs';
import { CommanderError } from 'commander';
import { explainStoreFailure } from '@/db/store-failure';
import { UserError } from '@/lib/base/errors';
import { dataFolder } from '@/lib/base/settings/paths';
import { keepHeapSmall } from '../heap';
import { createProgram } from './program';

const EXIT_FAILED = 1;
const EXIT_WRONG_USAGE = 2;

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : EXIT_FAILED));

keepHeapSmall();
if (existsSync('.env')) process.loadEnvFile('.env');

try {
  await (await createProgram(process.argv[2])).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_WRONG_USAGE;
  } else {
    const failure = explainStoreFailure(error, dataFolder(process.env));
    console.error(failure instanceof UserError ? failure.message : failure);
    process.exitCode = EXIT_FAILED;
  }
}
