import { createServer, type RequestListener } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort } from 'node:worker_threads';
import { startMirroring } from '@/lib/base/mirrored-map';
import type { FromRenderer, ToRenderer } from './messages';
import { portSocket } from './port-socket';

/** More than a request needs to reach its slow part. A thread that streams a download is slow to count them too. */
const TURNS_TO_PROVE_FREE = 10;

/** All that a renderer's thread does. */
export function answerRequests(handle: RequestListener): void {
  const tell = (message: FromRenderer) => parentPort?.postMessage(message);
  // The server has held the client's headers to Node's limit, and adds some.
  const server = createServer({ maxHeaderSize: 2 ** 17, requireHostHeader: false }, handle);
  startMirroring();
  parentPort?.on('message', async (message: ToRenderer) => {
    // Unlike `terminate`, this stops the jobs that the thread has started.
    if (message.kind === 'stop') process.exit(0);
    if (message.kind === 'request') {
      server.emit(
        'connection',
        portSocket(message.port).once('close', () => tell({ kind: 'closed' })),
      );
    } else {
      for (let turn = 0; turn < TURNS_TO_PROVE_FREE; turn += 1) await sleep(0);
      tell({ kind: 'free', taken: message.taken });
    }
  });
  tell({ kind: 'ready' });
}
