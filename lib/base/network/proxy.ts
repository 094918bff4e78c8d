import { BlockList, isIP } from 'node:net';
import { unescape } from 'node:querystring';
import { UserError } from '../errors';
import type { Environment } from '../settings/paths';

/** It holds a password: never store or print it whole. */
export interface Proxy {
  /** Without the user and password, so fit to show. */
  url: URL;
  login: { user: string; password: string } | null;
  /** The entries of NO_PROXY. */
  exceptions: string[];
}

/** As in the Databricks CLI, the name in capitals wins. */
export function readProxy(env: Environment): Proxy | null {
  const setting = env.HTTPS_PROXY?.trim() || env.https_proxy?.trim();
  if (!setting) return null;
  const url = URL.parse(setting.includes('://') ? setting : `http://${setting}`);
  // A bare # or / in a password cuts the address short, and would pass a part of it off as the host.
  if (!url || !/^https?:$/.test(url.protocol) || `${url.pathname}${url.search}${url.hash}`.includes('@')) {
    throw new UserError(
      'Set HTTPS_PROXY to an http or https address, such as http://user:password@proxy.example.com:3128. In a password, write # as %23, / as %2F and ? as %3F.',
    );
  }
  return {
    url: new URL(url.origin),
    login: url.username || url.password ? { user: unescape(url.username), password: unescape(url.password) } : null,
    exceptions: (env.NO_PROXY?.trim() || env.no_proxy || '')
      .toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean),
  };
}

export function goesThrough({ exceptions }: Proxy, host: string, port: number): boolean {
  return !exceptions.some((entry) => covers(entry, withoutBrackets(host.toLowerCase()), port));
}

export function withoutBrackets(host: string): string {
  return host.replace(/^\[(.*)\]$/, '$1');
}

function covers(entry: string, host: string, port: number): boolean {
  if (entry === '*') return true;
  const [, range, bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
  if (range) return inRange(host, range, Number(bits));
  const [, name = entry, itsPort] = (isIP(entry) ? null : /^(.+):(\d+)$/.exec(entry)) ?? [];
  if (itsPort && Number(itsPort) !== port) return false;
  const domain = withoutBrackets(name).replace(/^\*\./, '.');
  return host === domain || (!isIP(host) && host.endsWith(domain.startsWith('.') ? domain : `.${domain}`));
}

function inRange(host: string, range: string, bits: number): boolean {
  const version = isIP(range);
  if (version === 0 || isIP(host) !== version || bits > (version === 4 ? 32 : 128)) return false;
  const [list, family] = [new BlockList(), version === 4 ? 'ipv4' : 'ipv6'] as const;
  list.addSubnet(range, bits, family);
  return list.check(host, family);
}
