import { Readable } from 'node:stream';
import type { z } from 'zod';
import { readTokenUser } from '@/db/access/api-tokens';
import type { Store } from '@/db/store';
import { UserError } from '@/lib/base/errors';
import { parametersOf } from '@/lib/reports/api/endpoints';
import { jsonChunks } from '@/lib/reports/export/json-chunks';
import { openOwnStore } from './stores';
import { accessOf } from './viewer';

/** The guard of the API. It reads no cookie, so another site cannot use a browser's session here. */
export function answerWithToken<Query>(
  request: Request,
  endpoint: { query: z.ZodType<Query> },
  read: (store: Store, query: Query) => object,
): Response {
  const token = /^Bearer +(\S+)$/i.exec(request.headers.get('authorization') ?? '')?.[1];
  const user = token && readTokenUser(openOwnStore(), token, Date.now());
  if (!user) {
    const error = 'Send a valid token as "Authorization: Bearer TOKEN". Make one on the page /tokens.';
    return json(401, { error }, { 'WWW-Authenticate': 'Bearer' });
  }
  const query = endpoint.query.safeParse(parametersOf(new URL(request.url).searchParams));
  if (!query.success) {
    const faults = query.error.issues.map(({ path, message }) =>
      path[0] ? `${String(path[0])}: ${message}` : message,
    );
    return json(400, { error: faults.join(' ') });
  }
  try {
    return json(200, read(accessOf(user).store, query.data));
  } catch (error) {
    if (error instanceof UserError) return json(400, { error: error.message });
    throw error;
  }
}

function json(status: number, body: object, headers: Record<string, string> = {}): Response {
  const stream = Readable.toWeb(Readable.from(jsonChunks(body), { objectMode: false })) as ReadableStream;
  return new Response(stream, {
    status,
    headers: { 'Content-Type': 'application/json', 'Cache-Control': 'private, no-store', ...headers },
  });
}
