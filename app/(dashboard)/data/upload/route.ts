import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import type { NextRequest } from 'next/server';
import { isSameOrigin } from '@/app/access/same-origin';
import { requireViewer } from '@/app/access/viewer';
import { attempt } from '@/app/components/action-result';
import { outcomeWithin } from '@/app/following/followed-jobs';
import { UserError } from '@/lib/base/errors';
import { uploadsFolder } from '@/lib/base/settings/paths';
import { LARGEST_UPLOAD_BYTES } from '@/lib/ingest/files/formats/limits';
import { importBatch } from './import-batch';
import { folderOfBatch, saveUpload, tooLarge } from './save-upload';

/** Long enough for a small import to end. */
const PATIENCE_MS = 8000;

/**
 * The body is the file itself, so that it streams to disk. It goes to the user's own store, never the demo's. Files
 * with one `batch` wait for a request that has no `name`, and are then imported together. Any other is imported at once.
 */
export async function POST(request: NextRequest): Promise<Response> {
  const { ownStore } = await requireViewer('finops');
  if (!isSameOrigin(request)) return new Response(null, { status: 403 });
  const query = request.nextUrl.searchParams;
  const [name, batch] = [query.get('name'), query.get('batch')];
  const fields = new FormData();
  if (name !== null) fields.set('file', name);

  const starts = batch !== null && name === null;
  const result = await attempt(starts ? 'Imported an upload' : 'Uploaded a file', fields, async () => {
    const folder = folderOfBatch(uploadsFolder(process.env), batch ?? randomUUID());
    if (starts) return importBatch(ownStore, folder, query);
    if (!request.body) throw new UserError('The file is empty.');
    if (Number(request.headers.get('content-length')) > LARGEST_UPLOAD_BYTES) throw tooLarge(LARGEST_UPLOAD_BYTES);
    const path = await saveUpload(
      folder,
      name ?? '',
      Readable.fromWeb(request.body as ReadableStream),
      LARGEST_UPLOAD_BYTES,
    );
    return batch === null
      ? outcomeWithin(ownStore, importBatch(ownStore, folder, query).job, PATIENCE_MS)
      : basename(path);
  });
  return Response.json(result, { status: result?.ok ? 200 : 422 });
}
