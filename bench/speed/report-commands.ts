import { runCommand, type CommandRun } from './command';
import type { LoadedEstate } from './loaded-estate';
import { median, type Peaks } from './measure';
import { printResults } from './report';

const RUNS = 3;
const COMMANDS = `cost --by team | cost --by workload | cost --by team --with-cloud | forecast | cloud-bills | actions
  | findings | sizing | tune | coverage | review | policy | ledger`;

/** Each from a cold start, with its whole answer as JSON. The two estates take turns. */
export async function benchReportCommands(usual: LoadedEstate, large: LoadedEstate): Promise<Peaks> {
  const rows = [];
  for (const command of COMMANDS.split(/\s*\|\s*/)) {
    const [onUsual, onLarge]: [CommandRun[], CommandRun[]] = [[], []];
    while (onUsual.length < RUNS) {
      onUsual.push(await runCommand([...command.split(' '), '--json'], usual.dataFolder));
      onLarge.push(await runCommand([...command.split(' '), '--json'], large.dataFolder));
    }
    const [usualMs = NaN, largeMs = NaN] = [onUsual, onLarge].map(
      (runs) => 1000 * median(runs.map(({ seconds }) => seconds)),
    );
    rows.push({
      Command: command,
      Usual: usualMs,
      Large: largeMs,
      Ratio: largeMs / usualMs,
      'Large, kB printed': (onLarge[0]?.printed.length ?? NaN) / 1000,
      'Large, MB': Math.max(...onLarge.map(({ peakMegabytes }) => peakMegabytes)),
    });
  }
  printResults(`Report commands, in milliseconds: the median of ${RUNS}`, rows);
  return { 'The largest report command, Large': Math.max(...rows.map((row) => row['Large, MB'])) };
}
