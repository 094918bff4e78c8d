import { once } from 'node:events';
import { createServer as plainServer } from 'node:http';
import { createServer as secureServer } from 'node:https';
import { connect, type AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { onTestFinished } from 'vitest';
import { loopbackCertificate } from './certificate';

interface ProxyOptions {
  /** `user:password`. */
  login?: string;
  /** Answers every CONNECT with this status, or not at all. */
  refuses?: number | 'silently';
  secure?: boolean;
}

/** A forward proxy that tunnels to this machine and nowhere else, until the test ends. */
export async function testProxy({ login, refuses, secure }: ProxyOptions = {}) {
  const server = secure ? secureServer(await loopbackCertificate()) : plainServer();
  const targets: string[] = [];
  const sockets = new Set<Duplex>();
  const keep = <Socket extends Duplex>(socket: Socket): Socket => (sockets.add(socket), socket.on('error', () => {}));
  server.on('connect', ({ url = '', headers }, client: Duplex) => {
    keep(client);
    targets.push(url);
    const port = /^(?:127\.0\.0\.1|localhost):(\d+)$/.exec(url)?.[1];
    const admitted = !login || headers['proxy-authorization'] === `Basic ${Buffer.from(login).toString('base64')}`;
    if (refuses === 'silently') return;
    const status = admitted ? (refuses ?? (port ? 200 : 403)) : 407;
    if (status !== 200) return void client.end(`HTTP/1.1 ${status} No\r\nContent-Length: 0\r\n\r\n`);
    const upstream = keep(connect(Number(port), '127.0.0.1'));
    upstream.on('close', () => client.destroy());
    upstream.on('connect', () => {
      client.write('HTTP/1.1 200 Connection established\r\n\r\n');
      client.pipe(upstream).pipe(client);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = (): void => {
    for (const socket of sockets) socket.destroy();
    server.close();
  };
  onTestFinished(stop);
  return { host: `127.0.0.1:${(server.address() as AddressInfo).port}`, targets, stop };
}
