import type { Command } from 'commander';
import { actionsCommand } from './actions';
import { alertsCommand } from './alerts';
import { backupCommand, restoreCommand } from './backup';
import { closeCommand, ledgerCommand, reopenCommand } from './close';
import { commitmentsCommand } from './commitments';
import { cloudBillsCommand } from './cloud-bills';
import { costCommand } from './cost';
import { coverageCommand } from './coverage';
import { demoFilesCommand } from './demo-files';
import { doctorCommand } from './doctor';
import { exportCommand } from './export';
import { findingsCommand } from './findings';
import { fixCommand } from './fix';
import { forecastCommand } from './forecast';
import { exportQueriesCommand, importCommand, importsCommand, undoImportCommand } from './import';
import { loginLinkCommand } from './login-link';
import { patchCommand } from './patch';
import { planCommand } from './plan';
import { policyCommand } from './policy';
import { eraseCommand, pruneCommand } from './prune';
import { reviewCommand } from './review';
import { demoCommand, serveCommand } from './serve';
import { sizingCommand } from './sizing';
import { sparkRunsCommand } from './spark-runs';
import { analyzeCommand, syncCommand } from './sync';
import { tuneCommand } from './tune';

const heading = (title: string) => (program: Command) => void program.commandsGroup(`${title}:`);

/** In the order of `--help`. A command loads heavy packages inside its action, so that the others start quickly. */
export const COMMANDS: ((program: Command) => void)[] = [
  heading('Open the pages'),
  demoCommand,
  serveCommand,
  loginLinkCommand,
  heading('Load data'),
  doctorCommand,
  syncCommand,
  exportQueriesCommand,
  importCommand,
  importsCommand,
  undoImportCommand,
  analyzeCommand,
  heading('See cost and waste'),
  costCommand,
  forecastCommand,
  commitmentsCommand,
  cloudBillsCommand,
  actionsCommand,
  findingsCommand,
  fixCommand,
  patchCommand,
  sizingCommand,
  tuneCommand,
  coverageCommand,
  sparkRunsCommand,
  reviewCommand,
  planCommand,
  policyCommand,
  exportCommand,
  heading('Close the month'),
  ledgerCommand,
  closeCommand,
  reopenCommand,
  heading('Operate'),
  alertsCommand,
  backupCommand,
  restoreCommand,
  pruneCommand,
  eraseCommand,
  demoFilesCommand,
];
