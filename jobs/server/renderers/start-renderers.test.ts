import { once } from 'node:events';
import { request as send, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { BroadcastChannel, Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { listen } from '../listen';
import { startRenderers, type Renderers } from './start-renderers';

const CHUNK_BYTES = 65_536;

/** `/block` stops its thread as a slow query does, until the test opens the gate. */
const PAGES = `
  import { Readable, pipeline } from 'node:stream';
  import { BroadcastChannel, threadId, workerData as gate } from 'node:worker_threads';
  import { RateLimit } from '@/lib/access/rate-limit';
  import { answerRequests } from './answer-requests';

  const news = new BroadcastChannel('renderer test');
  const limit = new RateLimit('tries', 2, 1000);
  function* endless() {
    for (;;) yield Buffer.alloc(${CHUNK_BYTES}, Atomics.add(gate, 1, 1));
  }
  answerRequests((request, response) => {
    response.setHeader('thread', threadId);
    if (request.url === '/block') {
      news.postMessage('blocked');
      Atomics.wait(gate, 0, 0);
    }
    if (request.url === '/exit') process.exit(1);
    if (request.url === '/echo') return request.pipe(response.setHeader('set-cookie', ['a=1', 'b=2']));
    if (request.url === '/hold') return response.write('held');
    if (request.url === '/broken') return response.write('a part', () => response.destroy());
    if (request.url === '/endless') return pipeline(Readable.from(endless()), response, () => news.postMessage('ended'));
    response.end(request.url === '/try' ? String(limit.allows('somebody', 0)) : 'answered');
  });`;

const stdin = { contents: PAGES, resolveDir: import.meta.dirname };
const code = buildSync({ stdin, bundle: true, platform: 'node', format: 'esm', write: false }).outputFiles[0]!.text;

let gate: Int32Array;
let news: BroadcastChannel;
let renderers: Renderers;
let server: Awaited<ReturnType<typeof listen>>;
let answers: Promise<IncomingMessage>[];

beforeEach(async () => {
  [gate, news, answers] = [new Int32Array(new SharedArrayBuffer(8)), new BroadcastChannel('renderer test'), []];
  const script = new URL(`data:text/javascript,${encodeURIComponent(code)}`);
  renderers = await startRenderers(() => new Worker(script, { workerData: gate, execArgv: [] }));
  server = await listen('127.0.0.1', 0, renderers.handle);
});

afterEach(async () => {
  openGate();
  for (const answer of await Promise.allSettled(answers)) if (answer.status === 'fulfilled') answer.value.destroy();
  await server.close();
  await renderers.stop();
  news.close();
});

function openGate(): void {
  Atomics.store(gate, 0, 1);
  Atomics.notify(gate, 0);
}

function start(path: string, body?: string) {
  const address = { host: '127.0.0.1', port: new URL(server.origin).port, path };
  const headers = { connection: 'keep-alive' };
  const request = send({ ...address, method: body ? 'POST' : 'GET', headers, agent: false }).end(body);
  const answer = once(request, 'response').then(([its]: IncomingMessage[]) => its!);
  answers.push(answer);
  return { request, answer };
}

const read = async (path: string, body?: string) => text(await start(path, body).answer);
const heard = () => new Promise((resolve) => (news.onmessage = resolve));

async function block() {
  const blocked = heard();
  const slow = start('/block');
  await blocked;
  return slow;
}

test('requests are answered while another has stopped its thread, which then answers too', async () => {
  const slow = await block();
  expect(await Promise.all([read('/'), read('/'), read('/echo', 'a form')])).toEqual([
    'answered',
    'answered',
    'a form',
  ]);
  openGate();
  expect(await text(await slow.answer)).toBe('answered');
});

test('a thread stays busy after its client has given up', async () => {
  const slow = await block();
  slow.request.destroy();
  await expect(slow.answer).rejects.toThrow();
  for (let view = 0; view < 3; view += 1) expect(await read('/')).toBe('answered');
});

test('requests that are only held open keep no thread from working', async () => {
  const held = [await start('/hold').answer, await start('/hold').answer];
  expect(new Set(held.map(({ headers }) => headers.thread)).size).toBe(2);
  await block();
  expect(await read('/')).toBe('answered');
});

test('a request waits while every thread is stopped', async () => {
  await block();
  await block();
  const waiting = read('/');
  openGate();
  expect(await waiting).toBe('answered');
});

test('a limit counts the tries on both threads', async () => {
  const first = await read('/try');
  await block();
  expect([first, await read('/try'), await read('/try')]).toEqual(['true', 'true', 'false']);
});

test('a large body and repeated headers arrive whole', async () => {
  const body = Array.from({ length: 300_000 }, (_, place) => `é${place}`).join();
  const answer = await start('/echo', body).answer;
  expect(answer.headers['set-cookie']).toEqual(['a=1', 'b=2']);
  expect((await text(answer)) === body).toBe(true);
});

test('an answer arrives though its upload was never read', async () => {
  const { request, answer } = start('/', 'x'.repeat(20_000_000));
  const [said] = await Promise.all([answer.then(text), once(request, 'finish')]);
  expect(said).toBe('answered');
});

test('a download is made no faster than it is read, and no longer', async () => {
  const download = await start('/endless').answer;
  for (let view = 0; view < 200; view += 1) await read('/');
  // The system's own buffers hold a few megabytes.
  expect(Atomics.load(gate, 1) * CHUNK_BYTES).toBeLessThan(20_000_000);
  const ended = heard();
  download.destroy();
  await ended;
});

test('an answer that breaks off does not pass for whole', async () => {
  await expect(read('/broken')).rejects.toThrow();
  expect(await read('/')).toBe('answered');
});

test('a thread that ends is reported', async () => {
  await expect(read('/exit')).rejects.toThrow();
  await expect(renderers.failed).rejects.toThrow('has ended');
});
