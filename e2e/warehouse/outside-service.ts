import { once } from 'node:events';
import { createServer as plainServer, type IncomingHttpHeaders, type RequestListener } from 'node:http';
import { createServer as secureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { loopbackCertificate } from './certificate';

export interface HeardRequest {
  method?: string;
  path: string;
  headers: IncomingHttpHeaders;
  /** Of the query and the body together. */
  fields: Record<string, unknown>;
}

/** Stands in for an identity provider or a chat service on loopback, until the test ends. */
export async function outsideService(answer: (request: HeardRequest) => object | string, scheme = 'https') {
  const heard: HeardRequest[] = [];
  const service = { origin: '', heard, status: 200 };
  const listener: RequestListener = async (request, response) => {
    const { method, headers } = request;
    const [url, body] = [new URL(request.url!, service.origin), await text(request)];
    const posted = body.startsWith('{') ? JSON.parse(body) : Object.fromEntries(new URLSearchParams(body));
    heard.push({ method, path: url.pathname, headers, fields: { ...Object.fromEntries(url.searchParams), ...posted } });
    const said = answer(heard.at(-1)!);
    response.writeHead(service.status).end(typeof said === 'string' ? said : JSON.stringify(said));
  };
  const server = scheme === 'https' ? secureServer(await loopbackCertificate(), listener) : plainServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  service.origin = `${scheme}://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return service;
}
