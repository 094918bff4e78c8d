import { request as send, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';

/** They are about one connection, and the server has seen to them. */
const NOT_RELAYED = ['connection', 'keep-alive', 'expect', 'upgrade'];

/** Streams a request to a renderer and its answer back. When either side breaks off, so does the other. */
export function relay(request: IncomingMessage, response: ServerResponse, socket: Duplex): void {
  const headers = { ...without(request.headers, NOT_RELAYED), connection: 'keep-alive' };
  const options = { method: request.method, path: request.url, headers, setHost: false, maxHeaderSize: 2 ** 20 };
  response.once('close', () => socket.destroy());
  const breakOff = () => void response.destroy();
  try {
    const relayed = send({ ...options, createConnection: () => socket }, (answer) => {
      response.writeHead(answer.statusCode ?? 500, without(answer.headers, [...NOT_RELAYED, 'transfer-encoding']));
      answer.on('error', breakOff).pipe(response);
    });
    // A refusal may come before the whole of an upload. Its sender hears it only if the rest is taken.
    response.once('finish', () => request.unpipe(relayed).resume());
    request.pipe(relayed.on('error', breakOff));
  } catch {
    // Node takes a few characters in a request that it will not send.
    response.writeHead(400).end();
  }
}

function without(headers: IncomingHttpHeaders, names: string[]): IncomingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !names.includes(name)));
}
