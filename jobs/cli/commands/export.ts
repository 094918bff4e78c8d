import { pipeline } from 'node:stream/promises';
import { Option, type Command } from 'commander';
import { withCloudApart } from '@/db/cost/cloud-cost';
import { readCostTable } from '@/db/cost/cost-table';
import { readCountingGaps } from '@/db/cost/counting-gaps';
import { readTeamNotices } from '@/db/cost/teams';
import { readFocusTable } from '@/db/reports/focus-table';
import { writeWhole } from '@/jobs/cli/write-whole';
import { EXPORT_FORMATS, type ExportFormat } from '@/lib/reports/export/table';
import { writeTable } from '@/lib/reports/export/write-table';
import { withContext } from '../context';
import { bringCostUpToDate, withCostOptions, type CostOptions } from '../cost-options';
import { noticeIfNoUsage } from '../notices';

interface ExportOptions extends CostOptions {
  format?: ExportFormat | 'focus';
  columns?: string;
  out?: string;
}

const EXAMPLES = `
Examples:
  brickwatch export --by team --out teams.xlsx
  brickwatch export --format focus --from 2026-03-01 --to 2026-03-31 > focus.csv`;

export function exportCommand(program: Command): void {
  const formats = new Option(
    '--format <format>',
    'focus is a CSV of every usage row (default: xlsx for a .xlsx file, otherwise csv)',
  );
  withCostOptions(
    program.command('export').description('Write cost as CSV, as an Excel workbook, or in the columns of FOCUS'),
  )
    .addOption(formats.choices([...EXPORT_FORMATS, 'focus']))
    .option('--columns <names>', 'for focus: only these columns, with commas between them (default: all)')
    .option('--out <file>', 'the file to write (default: standard output)')
    .addHelpText('after', EXAMPLES)
    .action(({ out, format: chosen, columns, filter, ...options }: ExportOptions, command: Command) => {
      const namesWorkbook = out?.toLowerCase().endsWith('.xlsx');
      const format = chosen ?? (namesWorkbook ? 'xlsx' : 'csv');
      if (format === 'xlsx' && !out && process.stdout.isTTY)
        command.error('error: a workbook needs a file. Add --out cost.xlsx.');
      if (format !== 'xlsx' && namesWorkbook)
        command.error(`error: --format ${format} writes CSV. End the file's name in .csv.`);
      if (format === 'focus' && options.withCloud)
        command.error("error: FOCUS lists only Databricks' bill. Leave out --with-cloud, or choose csv or xlsx.");
      if (format === 'focus' && options.thenBy)
        command.error('error: FOCUS lists every row. Leave out --then-by, or choose csv or xlsx.');
      if (format !== 'focus' && columns !== undefined)
        command.error('error: only a FOCUS export takes --columns. Add --format focus, or leave out --columns.');
      const titles = columns?.split(',').map((title) => title.trim());
      return withContext(async (context) => {
        bringCostUpToDate(context);
        noticeIfNoUsage(context, options);
        const { withCloud, ...query } = { ...options, filters: filter };
        for (const notice of readTeamNotices(context.store, query)) context.report.notice(notice);
        const table =
          format === 'focus'
            ? readFocusTable(context.store, query, titles)
            : readCostTable(context.store, { ...query, withCloud });
        for (const gap of withCloud ? readCountingGaps(withCloudApart(context.store), query).sentences : [])
          context.report.notice(gap);
        const content = writeTable(table, format === 'focus' ? 'csv' : format);
        await (out ? writeWhole(content, out) : pipeline(content, process.stdout, { end: false }));
        if (out) console.error(`Wrote ${out}.`);
      });
    });
}
