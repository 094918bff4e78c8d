// The driver's own proxy option loses the trusted authorities, and passes a proxy's refusal off as the server's.
import { request as plainRequest, type ClientRequest } from 'node:http';
import { Agent, request as secureRequest, type RequestOptions } from 'node:https';
import { isIPv6, type Socket } from 'node:net';
import { connect, type ConnectionOptions } from 'node:tls';
import { messageOf, UserError } from '../errors';
import { trusting } from '../settings/trust';
import type { Network } from './network';
import { goesThrough, withoutBrackets, type Proxy } from './proxy';

const TUNNEL_TIMEOUT_MS = 15_000;

/** Its message names the remedy, and never the password. The code outlives the wrapping of HTTP libraries. */
export class ProxyError extends UserError {
  constructor(
    readonly code: 'PROXY_REFUSED' | 'PROXY_UNREACHABLE',
    message: string,
  ) {
    super(message);
  }
}

/** Makes an agent trust the company's authority and use its proxy. */
export function routedAgent({ proxy, extraCa }: Network, agent = new Agent()): Agent {
  Object.assign(agent.options, trusting(extraCa));
  if (!proxy) return agent;
  const [direct, destroy] = [agent.createConnection.bind(agent), agent.destroy.bind(agent)];
  const opening = new Set<ClientRequest>();
  return Object.assign(agent, {
    createConnection(options: RequestOptions, done: (error: Error | null, socket?: Socket) => void) {
      const [host, port] = [withoutBrackets(options.host ?? ''), Number(options.port)];
      if (!goesThrough(proxy, host, port)) return direct(options);
      const tunnel = openTunnel(proxy, extraCa, `${isIPv6(host) ? `[${host}]` : host}:${port}`, (outcome) => {
        opening.delete(tunnel);
        if (outcome instanceof ProxyError) done(outcome);
        else done(null, connect({ ...(options as ConnectionOptions), socket: outcome }));
      });
      opening.add(tunnel);
    },
    destroy() {
      for (const tunnel of opening) tunnel.destroy();
      destroy();
    },
  });
}

function openTunnel(
  { url, login }: Proxy,
  extraCa: string | null,
  target: string,
  done: (outcome: Socket | ProxyError) => void,
): ClientRequest {
  const pair = login && Buffer.from(`${login.user}:${login.password}`).toString('base64');
  const hostname = withoutBrackets(url.hostname);
  const tunnel = (url.protocol === 'https:' ? secureRequest : plainRequest)(url, {
    method: 'CONNECT',
    path: target,
    agent: false,
    headers: { Host: target, ...(pair && { 'Proxy-Authorization': `Basic ${pair}` }) },
    // Otherwise the proxy's certificate is checked against the Host header.
    servername: /^[\d.]+$|:/.test(hostname) ? '' : hostname,
    ...trusting(extraCa),
  });
  const timer = setTimeout(() => tunnel.destroy(new Error('it gave no answer')), TUNNEL_TIMEOUT_MS);
  tunnel.once('connect', ({ statusCode = 0 }, socket) => {
    clearTimeout(timer);
    if (statusCode >= 200 && statusCode < 300) return done(socket);
    socket.destroy();
    done(refusal(`The proxy ${url.host}`, statusCode, target, login !== null));
  });
  tunnel.on('error', (error) => {
    clearTimeout(timer);
    const remedy = 'Check HTTPS_PROXY, and BRICKWATCH_CA_FILE if its address starts with https.';
    done(new ProxyError('PROXY_UNREACHABLE', `Cannot reach the proxy ${url.host} (${messageOf(error)}). ${remedy}`));
  });
  return tunnel.end();
}

function refusal(proxy: string, status: number, target: string, hasLogin: boolean): ProxyError {
  if (status === 407) {
    const fault = hasLogin ? 'refused the user and password' : 'wants a user and password';
    return new ProxyError(
      'PROXY_REFUSED',
      `${proxy} ${fault} (HTTP 407). Set HTTPS_PROXY to http://user:password@host:port. Only Basic authentication is spoken.`,
    );
  }
  const remedy = 'or list the host in NO_PROXY if it is reached directly.';
  return status >= 500
    ? new ProxyError('PROXY_UNREACHABLE', `${proxy} cannot reach ${target} (HTTP ${status}). Check the host, ${remedy}`)
    : new ProxyError(
        'PROXY_REFUSED',
        `${proxy} refused to connect to ${target} (HTTP ${status}). Have it allowed there, ${remedy}`,
      );
}
