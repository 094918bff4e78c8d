import { InvalidArgumentError, Option, type Command } from 'commander';
import { listImports, type Import } from '@/db/ingest/imports';
import { formatNumber, formatTime } from '@/lib/base/format';
import { GCP_QUERY } from '@/lib/ingest/cloud-bills/formats/gcp';
import { exportQueries } from '@/lib/ingest/files/export-queries';
import type { FileOptions } from '@/lib/ingest/files/formats/sheet';
import type { ImportOutcome } from '../../import/import-paths';
import { withContext } from '../context';
import { printJson, printTable } from '../print';
import { printable } from '../terminal-reporter';

const IMPORT_HELP = `
Each PATH is stored whole or not at all. When one is refused the others are still
imported, and the exit status is 1. Rows that are already stored count once.
A cloud bill replaces its month, so give all the parts of a delivery at once.

Example:
  brickwatch import usage.csv list_prices.csv exports/`;

type ImportFlags = FileOptions & { json?: boolean; newLogs?: boolean; newBills?: boolean };

export function importCommand(program: Command): void {
  const command = program
    .command('import')
    .description('Load exported files or folders, in any order, and analyse them')
    .argument(
      '<path...>',
      'CSV, JSON, Parquet, xlsx, gzip, zstd or zip files, cloud bills, Spark event logs, or folders of them',
    )
    .addOption(new Option('--date-order <order>', 'for dates such as 03/01/2026').choices(['dmy', 'mdy']))
    .option('--encoding <name>', 'of text that is not UTF-8, such as shift_jis')
    .addOption(
      new Option('--new-logs', 'read only the event logs of these folders that are new or have changed').conflicts(
        'json',
      ),
    )
    .addOption(
      new Option('--new-bills', 'read only the cloud bills of these folders that are new and whole').conflicts([
        'json',
        'newLogs',
      ]),
    )
    .option('--json', 'print only JSON')
    .addHelpText('after', IMPORT_HELP);
  command.action(async (paths: string[], { json, newLogs, newBills, ...options }: ImportFlags) => {
    if (newLogs || newBills) {
      const { importWhatIsNew } = await import('../../import/watched-folder');
      const kind = newLogs ? 'logs' : 'bills';
      return console.log(printable(await withContext((context) => importWhatIsNew(context, kind, paths))));
    }
    const { default: iconv } = await import('iconv-lite');
    if (options.encoding !== undefined && !iconv.encodingExists(options.encoding)) {
      command.error(`error: "${options.encoding}" is not an encoding. Try windows-1252, shift_jis or gbk.`);
    }
    const { importPaths, ImportRefused } = await import('../../import/import-paths');
    const print = ({ imports, refused, notices }: ImportOutcome): void => {
      if (json) printJson({ imports: imports.map(asJson), refused, notices });
      else if (imports.length > 0) printImports(imports);
    };
    try {
      const outcome = await withContext((context) => importPaths(context, paths, options));
      print(outcome);
      console.error(printable(outcome.summary));
    } catch (error) {
      if (error instanceof ImportRefused) print(error.outcome);
      throw error;
    }
  });
}

export function importsCommand(program: Command): void {
  program
    .command('imports')
    .description('List the imports in the store, newest first')
    .option('--json', 'print only JSON')
    .addHelpText('after', '\nExample:\n  brickwatch imports')
    .action(({ json }: { json?: boolean }) =>
      withContext(({ store }) => {
        const imports = listImports(store);
        if (json) printJson({ imports: imports.map(asJson) });
        else if (imports.length > 0) printImports(imports);
        else console.log('Nothing has been imported. Start with "brickwatch export-queries".');
      }),
    );
}

export function undoImportCommand(program: Command): void {
  program
    .command('undo-import')
    .description('Remove the rows that only one import brought, and analyse again')
    .argument('<id>', 'as "brickwatch imports" lists it', idArgument)
    .addHelpText('after', '\nExample:\n  brickwatch undo-import 3')
    .action(async (id: number) => {
      const { undoImport } = await import('../../import/undo-import');
      console.log(printable(await withContext((context) => undoImport(context, id))));
    });
}

function idArgument(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('Give the number that "brickwatch imports" lists.');
  return Number(text);
}

function asJson(entry: Import): object {
  return { ...entry, importedAt: new Date(entry.importedAt).toISOString() };
}

function printImports(imports: Import[]): void {
  const nothing = [{ table: 'none', added: 0, repeated: 0 }];
  printTable(
    [
      { title: 'Id', cell: ({ id }) => String(id), alignRight: true },
      { title: 'Imported', cell: ({ importedAt }) => formatTime(importedAt) },
      { title: 'From', cell: ({ name }) => name },
      { title: 'Table', cell: ({ table }) => table },
      { title: 'New rows', cell: ({ added }) => formatNumber(added), alignRight: true },
      { title: 'Repeats', cell: ({ repeated }) => formatNumber(repeated), alignRight: true },
    ],
    imports.flatMap(({ tables, ...entry }) =>
      (tables.length > 0 ? tables : nothing).map((it) => ({ ...entry, ...it })),
    ),
  );
}

export function exportQueriesCommand(program: Command): void {
  program
    .command('export-queries')
    .description("Print the queries to run in Databricks' SQL editor, whose downloads you can import")
    .option('--json', 'print only JSON')
    .addHelpText('after', '\nExample:\n  brickwatch export-queries > queries.sql')
    .action(({ json }: { json?: boolean }) => {
      const queries = exportQueries(process.env.BRICKWATCH_CATALOG?.trim() || undefined);
      if (json) return printJson({ queries, cloudBillQueries: [{ provider: 'gcp', sql: GCP_QUERY }] });
      console.log('-- Run each query without a row limit, download all its rows as CSV, and import the files.');
      for (const { table, purpose, sql } of queries) console.log(`\n-- ${table}: ${purpose}\n${sql};`);
      // In a comment, since the SQL editor could not run it.
      console.log(`\n/* Google Cloud's bill. Run this in BigQuery, on your billing export table:\n${GCP_QUERY}\n*/`);
    });
}
