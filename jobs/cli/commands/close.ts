import { pipeline } from 'node:stream/promises';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { recordEvent } from '@/db/access/audit';
import { readBook } from '@/db/cost/close/book';
import { readChecklist } from '@/db/cost/close/checklist';
import { closeMonth, reopenMonth } from '@/db/cost/close/close-month';
import { readDueMonth } from '@/db/cost/close/due-month';
import { inTransaction } from '@/db/store';
import { UserError } from '@/lib/base/errors';
import { formatMoney } from '@/lib/base/format';
import { formatMonth, isMonth, type Month } from '@/lib/base/time';
import { requireRates, statusInWords, type Book } from '@/lib/cost/close/book';
import { problemsOf, type CloseCheck } from '@/lib/cost/close/checklist';
import { BOOKING_BASES, type BookingBasis } from '@/lib/cost/close/entry';
import { billersInWords, ledgerOf, type LedgerAmounts } from '@/lib/cost/close/ledger';
import { labelWithout } from '@/lib/cost/dimensions';
import { ledgerTable } from '@/lib/reports/export/ledger-table';
import { EXPORT_FORMATS, type ExportFormat } from '@/lib/reports/export/table';
import { writeTable } from '@/lib/reports/export/write-table';
import { withContext } from '../context';
import { bringCostUpToDate } from '../cost-options';
import { printJson, printTable } from '../print';
import { writeWhole } from '../write-whole';

interface BookOptions {
  basis?: BookingBasis;
  json?: boolean;
}

const basisOption = () =>
  new Option(
    '--basis <basis>',
    "Databricks' charge net of discounts, or at list price (default: as the latest closed month, otherwise net)",
  ).choices(BOOKING_BASES);

function monthArgument(text: string): Month {
  if (!isMonth(text) || text >= '9999') throw new InvalidArgumentError('Write a month as YYYY-MM, such as 2026-03.');
  return text;
}

export function ledgerCommand(program: Command): void {
  program
    .command('ledger')
    .description("Show or write a month's cost by team and cost centre, with the cloud and with adjustments")
    .argument('[month]', 'YYYY-MM (default: the latest month with usage that is over)', monthArgument)
    .addOption(basisOption())
    .addOption(new Option('--format <format>', 'write a file (default: by the name of --out)').choices(EXPORT_FORMATS))
    .option('--out <file>', 'the file to write (default: standard output)')
    .addOption(new Option('--json', 'print JSON').conflicts(['format', 'out']))
    .addHelpText('after', '\nExample:\n  brickwatch ledger 2026-03 --out ledger-2026-03.xlsx')
    .action(
      (month: Month | undefined, options: BookOptions & { format?: ExportFormat; out?: string }, command: Command) => {
        const { basis, json, out } = options;
        const ofName = out?.toLowerCase().endsWith('.xlsx') ? 'xlsx' : 'csv';
        const format = options.format ?? (out ? ofName : undefined);
        if (format === 'xlsx' && !out && process.stdout.isTTY)
          command.error('error: a workbook needs a file. Add --out ledger.xlsx.');
        if (format === 'csv' && ofName === 'xlsx')
          command.error("error: --format csv writes CSV. End the file's name in .csv.");
        return withContext(async (context) => {
          const { store, clock, report } = context;
          bringCostUpToDate(context);
          const book = requireRates(readBook(store, month ?? readDueMonth(store, clock()), basis));
          if (basis && basis !== book.basis)
            throw new UserError(`${formatMonth(book.month)} was closed on the basis ${book.basis}. Leave out --basis.`);
          const warnings = book.closing?.accepted ?? problemsOf(readChecklist(store, book, clock()), 'warning');
          for (const warning of warnings) report.notice(book.closing ? `Accepted at the close: ${warning}` : warning);
          if (json) return printJson(asJson(book));
          if (!format) return printLedger(book);
          const content = writeTable(ledgerTable(book), format);
          await (out ? writeWhole(content, out) : pipeline(content, process.stdout, { end: false }));
          if (out) console.error(`Wrote ${out}.`);
        });
      },
    );
}

export function closeCommand(program: Command): void {
  program
    .command('close')
    .description("Freeze a month's ledger and statements, so that later changes become adjustments")
    .argument('<month>', 'YYYY-MM', monthArgument)
    .addOption(basisOption())
    .option('--dry-run', 'only show the checklist')
    .option('--accept-warnings', 'close although the checklist warns')
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      '\nExamples:\n  brickwatch close 2026-03 --dry-run\n  brickwatch close 2026-03 --accept-warnings',
    )
    .action((month: Month, options: BookOptions & { dryRun?: boolean; acceptWarnings?: boolean }) =>
      withContext((context) => {
        const { store, clock } = context;
        const { basis, json, dryRun, acceptWarnings = false } = options;
        bringCostUpToDate(context);
        const shown = readBook(store, month, basis);
        const checks = shown.closing ? [] : readChecklist(store, shown, clock());
        if (dryRun) {
          if (json) return printJson({ month, status: statusOf(shown), checks });
          return shown.closing ? console.log(statusInWords(shown)) : printChecks(checks);
        }
        const record = (book: Book) =>
          recordEvent(store, {
            at: clock(),
            actor: null,
            action: 'Closed a month',
            detail: `month: ${month}; basis: ${book.basis}`,
          });
        const book = closeMonth(store, { month, basis, acceptWarnings, at: clock(), by: null, record });
        return json ? printJson({ ...asJson(book), checks }) : printLedger(book);
      }),
    );
}

export function reopenCommand(program: Command): void {
  program
    .command('reopen')
    .description('Reopen a closed month, and take back what it booked')
    .argument('<month>', 'YYYY-MM', monthArgument)
    .requiredOption('--reason <text>', 'why, for the audit log')
    .addHelpText('after', '\nExample:\n  brickwatch reopen 2026-03 --reason "Closed before the cloud bill was final"')
    .action((month: Month, { reason }: { reason: string }) =>
      withContext(({ store, clock }) => {
        const detail = `month: ${month}; reason: ${reason.trim()}`;
        inTransaction(store, () => {
          reopenMonth(store, { month, reason, at: clock(), by: null });
          recordEvent(store, { at: clock(), actor: null, action: 'Reopened a month', detail });
        });
        console.log(`${formatMonth(month)} is open again.`);
      }),
    );
}

const statusOf = ({ closing }: Book) => (closing ? 'closed' : 'open');

function asJson(book: Book) {
  const { month, closing, currency, basis, rates } = book;
  const closedAt = closing && new Date(closing.at).toISOString();
  return { month, status: statusOf(book), closedAt, currency, basis, rates, ...ledgerOf(book) };
}

function printLedger(book: Book): void {
  const { rows, total } = ledgerOf(book);
  const lines = [...rows, { ...total, team: 'Total', costCentre: null, corrects: null }];
  const money = (title: string, field: keyof LedgerAmounts) => ({
    title,
    cell: (row: LedgerAmounts) => formatMoney(row[field], book.currency),
    alignRight: true,
  });
  printTable<(typeof lines)[number]>(
    [
      { title: 'Team', cell: ({ team }) => team ?? labelWithout('team') },
      { title: 'Cost centre', cell: ({ costCentre }) => costCentre ?? '' },
      ...[
        money('Databricks', 'databricks'),
        money('Cloud', 'cloud'),
        money('Shared', 'shared'),
        money('Total', 'total'),
      ],
      ...(rows.some(({ corrects }) => corrects)
        ? [{ title: 'Corrects', cell: ({ corrects }: (typeof lines)[number]) => corrects ?? '' }]
        : []),
    ],
    lines,
  );
  console.log(`\n${statusInWords(book)}\n${billersInWords(book)}`);
}

function printChecks(checks: CloseCheck[]): void {
  printTable<CloseCheck>(
    [
      { title: 'Check', cell: ({ title }) => title },
      { title: 'State', cell: ({ state }) => state },
      { title: 'Why', cell: ({ problem }) => problem ?? '' },
    ],
    checks,
  );
}
