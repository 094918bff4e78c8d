import { readFileSync } from 'node:fs';
import { createSecureContext, rootCertificates, type SecureContext } from 'node:tls';
import { messageOf, UserError } from '../errors';
import type { Environment } from './paths';

let latest: { extraCa: string; secureContext: SecureContext } | undefined;

/** PEM text from BRICKWATCH_CA_FILE. */
export function readExtraCa(env: Environment): string | null {
  const file = env.BRICKWATCH_CA_FILE?.trim();
  if (!file) return null;
  try {
    const pem = readFileSync(file, 'utf8');
    if (!/-----BEGIN CERTIFICATE-----[^]+-----END CERTIFICATE-----/.test(pem))
      throw new Error('it holds no certificate');
    return pem;
  } catch (error) {
    throw new UserError(`Cannot use ${file}: ${messageOf(error)}. Set BRICKWATCH_CA_FILE to a PEM file.`);
  }
}

/** Node's `ca` option replaces all that it trusts, so that is listed again beside the company's own authority. */
export function trustedCertificates(extraCa: string): string[] {
  return [...rootCertificates, ...readNodeExtras(), extraCa];
}

/** TLS options. Given as `ca`, the list would be parsed for each connection and copied for each request. */
export function trusting(extraCa: string | null): { secureContext?: SecureContext } {
  if (!extraCa) return {};
  if (latest?.extraCa !== extraCa) {
    latest = { extraCa, secureContext: createSecureContext({ ca: trustedCertificates(extraCa) }) };
  }
  return { secureContext: latest.secureContext };
}

function readNodeExtras(): string[] {
  const file = process.env.NODE_EXTRA_CA_CERTS;
  try {
    return file ? [readFileSync(file, 'utf8')] : [];
  } catch {
    // Node has warned of it at start-up, and goes on without it.
    return [];
  }
}
