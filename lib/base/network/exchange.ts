import { request as plainRequest, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { request as secureRequest, type Agent } from 'node:https';
import { routedAgent } from './agent';
import type { Network } from './network';

const LARGEST_REPLY_BYTES = 32 * 2 ** 20;

export interface Outgoing {
  method?: 'POST' | 'PUT';
  headers?: Record<string, string>;
  body?: string;
  timeoutMs: number;
  signal?: AbortSignal;
}

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  /** Empty when it is too large to hold. */
  body: string;
}

/** One request on a connection of its own. */
export async function exchange(network: Network, url: URL, outgoing: Outgoing): Promise<Reply> {
  const agent = routedAgent(network);
  try {
    return await exchangeOn(agent, url, outgoing);
  } finally {
    agent.destroy();
  }
}

/** It follows no redirect, so credentials go to no other address. Plain HTTP is for local services, and goes direct. */
export function exchangeOn(agent: Agent, url: URL, { body, timeoutMs, ...options }: Outgoing): Promise<Reply> {
  let timer: NodeJS.Timeout;
  return new Promise<Reply>((resolve, reject) => {
    const request =
      url.protocol === 'https:'
        ? secureRequest(url, { ...options, agent })
        : plainRequest(url, { ...options, agent: false });
    // A request that still waits for its tunnel emits no error when it is destroyed.
    timer = setTimeout(() => {
      reject(Object.assign(new Error('no answer in time'), { code: 'ETIMEDOUT' }));
      request.destroy();
    }, timeoutMs);
    request.on('response', (response) => replyOf(response).then(resolve, reject));
    request.on('error', reject).end(body);
  }).finally(() => clearTimeout(timer));
}

async function replyOf(response: IncomingMessage): Promise<Reply> {
  const head = { status: response.statusCode ?? 0, headers: response.headers };
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((bytes += chunk.length) > LARGEST_REPLY_BYTES) return { ...head, body: '' };
    chunks.push(chunk);
  }
  return { ...head, body: Buffer.concat(chunks).toString() };
}
