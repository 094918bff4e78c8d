import { once } from 'node:events';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { MessageChannel, type Worker } from 'node:worker_threads';
import type { FromRenderer, ToRenderer } from './messages';
import { portSocket } from './port-socket';
import { relay } from './relay';

/** One for a slow request, and one for the rest. Each holds its own copy of the pages and its own cache. */
const RENDERERS = 2;

export interface Renderers {
  handle: RequestListener;
  /** Rejects when one of them ends unasked. */
  failed: Promise<never>;
  stop(): Promise<void>;
}

interface Renderer {
  thread: Worker;
  /** Requests that it has been given, and those of them that it has not closed. */
  taken: number;
  open: number;
  asked: boolean;
}

/**
 * SQLite's driver is synchronous, so a slow request stops its whole thread. This thread only passes requests on, to
 * threads that call `answerRequests`. The first is preferred, since its cache is the warmest.
 */
export async function startRenderers(startThread: () => Worker): Promise<Renderers> {
  const renderers = Array.from({ length: RENDERERS }, (): Renderer => ({
    thread: startThread(),
    taken: 0,
    open: 0,
    asked: false,
  }));
  const waiting = new Map<IncomingMessage, ServerResponse>();

  function giveNext(renderer: Renderer): void {
    const [next] = waiting;
    if (!next) return;
    waiting.delete(next[0]);
    renderer.taken += 1;
    renderer.open += 1;
    const { port1, port2 } = new MessageChannel();
    renderer.thread.postMessage({ kind: 'request', port: port2 } satisfies ToRenderer, [port2]);
    relay(...next, portSocket(port1));
  }

  /** An open request may be at work, or only waiting for its client. So when all have one, they are asked. */
  function dispatch(): void {
    for (const renderer of renderers) if (renderer.open === 0) giveNext(renderer);
    for (const renderer of waiting.size > 0 ? renderers.filter(({ asked }) => !asked) : []) {
      renderer.asked = true;
      renderer.thread.postMessage({ kind: 'ask', taken: renderer.taken } satisfies ToRenderer);
    }
  }

  for (const renderer of renderers) {
    renderer.thread.on('message', (message: FromRenderer) => {
      if (message.kind === 'closed') renderer.open -= 1;
      if (message.kind === 'free') {
        renderer.asked = false;
        if (message.taken === renderer.taken) giveNext(renderer);
      }
      dispatch();
    });
  }

  const ends = renderers.map(({ thread }) => once(thread, 'exit'));
  const failed = Promise.race(ends).then(() => Promise.reject(new Error('A thread that renders the pages has ended.')));
  try {
    await Promise.race([failed, Promise.all(renderers.map(({ thread }) => once(thread, 'message')))]);
  } catch (error) {
    await Promise.all(renderers.map(({ thread }) => thread.terminate()));
    throw error;
  }
  return {
    failed,
    handle(request, response) {
      if (response.destroyed) return;
      waiting.set(
        request,
        response.once('close', () => waiting.delete(request)),
      );
      dispatch();
    },
    async stop() {
      for (const { thread } of renderers) thread.postMessage({ kind: 'stop' } satisfies ToRenderer);
      await Promise.allSettled(ends);
    },
  };
}
