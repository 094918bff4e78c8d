import { z } from 'zod';
import { UserError } from '@/lib/base/errors';
import { parseJson } from '@/lib/base/json';
import { exchange } from '@/lib/base/network/exchange';
import { isLoopback } from '@/lib/base/network/loopback';
import { readNetwork } from '@/lib/base/network/network';
import { patchRequest, type PatchRequest } from '@/lib/fixes/patch/request';

const TIMEOUT_MS = 120_000;

/** The findings of a server, as far as the token's user may see them. */
export async function fetchRequest(server: string, token: string | undefined, keys: string[]): Promise<PatchRequest> {
  const url = URL.parse('api/v1/patch', `${server.replace(/\/+$/, '')}/`);
  if (
    !url ||
    url.username ||
    url.password ||
    !(url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback(url)))
  ) {
    throw new UserError('Give --server an https address without a password, such as https://brickwatch.example.com.');
  }
  if (!token || !/^[!-~]+$/.test(token.trim())) {
    throw new UserError(`Set BRICKWATCH_TOKEN to a token from ${url.origin}/tokens.`);
  }
  if (keys.length > 0) url.searchParams.set('keys', keys.join(','));
  const outgoing = { headers: { authorization: `Bearer ${token.trim()}` }, timeoutMs: TIMEOUT_MS };
  const response = await exchange(readNetwork(process.env), url, outgoing).catch((error: NodeJS.ErrnoException) => {
    if (error instanceof UserError) throw error;
    throw new UserError(`${url.origin} cannot be reached (${error.code ?? error.name}). Check the address.`);
  });
  const answer = parseJson(response.body);
  if (response.status === 401) {
    throw new UserError(`${url.origin} refused BRICKWATCH_TOKEN. Make a new token on its page /tokens.`);
  }
  const refusal = response.status === 400 && z.object({ error: z.string() }).safeParse(answer).data;
  if (refusal) throw new UserError(refusal.error.replace(/\p{Cc}/gu, ' '));
  const request = response.status === 200 && patchRequest.safeParse(answer).data;
  if (request) return request;
  throw new UserError(
    `${url.origin} gave no findings that this version can read (HTTP ${response.status}). Check that it is Brickwatch, of the same version as this command, and that no sign-in page stands before its API.`,
  );
}
