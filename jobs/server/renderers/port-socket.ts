import { Duplex } from 'node:stream';
import type { MessagePort } from 'node:worker_threads';

/** Asks the other end for its next write. */
const MORE = 'more';

/**
 * A connection between two threads, which needs no address that others could reach. A write waits until the other
 * end has room, so a download goes at its reader's pace. Closing either end ends the other.
 */
export function portSocket(port: MessagePort): Duplex {
  let written: (() => void) | undefined;
  let owesMore = false;
  const socket = new Duplex({
    allowHalfOpen: false,
    writev(chunks, done) {
      // A buffer may be a slice of a larger one, all of which would be sent.
      const bytes = new Uint8Array(Buffer.concat(chunks.map(({ chunk }) => chunk as Buffer)));
      written = done;
      port.postMessage(bytes, [bytes.buffer]);
    },
    read() {
      if (owesMore) port.postMessage(MORE);
      owesMore = false;
    },
    final(done) {
      port.close();
      done();
    },
    destroy(error, done) {
      port.close();
      done(error);
    },
  });
  port.on('message', (message: Uint8Array | typeof MORE) => {
    if (message === MORE) return written?.();
    owesMore = true;
    socket.push(Buffer.from(message.buffer));
  });
  port.once('close', () => socket.once('end', () => socket.destroy()).push(null));
  return socket;
}
