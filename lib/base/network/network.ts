import type { Environment } from '../settings/paths';
import { readExtraCa } from '../settings/trust';
import { readProxy, type Proxy } from './proxy';

/** The way out of the company's network, for every HTTPS call. */
export interface Network {
  proxy: Proxy | null;
  /** PEM text, trusted beside the usual authorities. */
  extraCa: string | null;
}

export function readNetwork(env: Environment): Network {
  return { proxy: readProxy(env), extraCa: readExtraCa(env) };
}
