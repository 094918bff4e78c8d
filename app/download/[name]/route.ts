import { Readable } from 'node:stream';
import { requireViewer } from '@/app/access/viewer';
import { View } from '@/app/components/view';
import { attachmentNamed, fileNameOf } from '@/app/download/file-name';
import { readUsageSpan } from '@/db/cost/usage-span';
import { readUnreadNotice } from '@/db/ingest/unread-history';
import { UserError } from '@/lib/base/errors';
import { dayOf, daysOfMonth } from '@/lib/base/time';
import { EXPORT_FORMATS, type ExportTable } from '@/lib/reports/export/table';
import { writeTable } from '@/lib/reports/export/write-table';
import type { Download } from '../download';
import { DOWNLOADS } from '../downloads';

const MEDIA_TYPES = {
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

/** /download/cost.csv?by=team, with the parameters of the table's page. */
export async function GET(request: Request, { params }: { params: Promise<{ name: string }> }): Promise<Response> {
  const file = (await params).name;
  const [name = '', download] = Object.entries<Download>(DOWNLOADS).find(([its]) => file.startsWith(`${its}.`)) ?? [];
  const access = await requireViewer(download?.role);
  const format = EXPORT_FORMATS.find((its) => file === `${name}.${its}`);
  if (!download || !format) return new Response('There is no such download.', { status: 404 });
  const { pathname, searchParams } = new URL(request.url);
  const view = new View(
    pathname,
    Object.fromEntries([...searchParams.keys()].map((key) => [key, searchParams.getAll(key)])),
  );
  const days = download.period?.(access.store, view);
  // A file leaves the page's notice behind.
  const unread = days && readUnreadNotice(access.store, (typeof days === 'string' ? daysOfMonth(days) : days).from);
  if (unread) return new Response(`${unread} Choose later days until then.`, { status: 400 });
  let table: ExportTable;
  try {
    table = download.read(access, view);
  } catch (error) {
    if (error instanceof UserError) return new Response(error.message, { status: 400 });
    throw error;
  }
  // Settings are as of today, and all else as of the newest usage.
  const asOf = (download.role !== 'admin' && readUsageSpan(access.store)?.lastDay) || dayOf(Date.now());
  const period = days ?? { asOf };
  return new Response(Readable.toWeb(writeTable(table, format)) as ReadableStream, {
    headers: {
      'Content-Type': MEDIA_TYPES[format],
      'Content-Disposition': attachmentNamed(fileNameOf(name, format, period, view)),
      'Cache-Control': 'private, no-store',
    },
  });
}
