import type { Reply } from '@/lib/base/network/exchange';

const LONGEST_QUOTE = 300;

/** An HTTP answer other than 200, fit to store and print. */
export interface Refusal {
  status: number;
  /** The server's own words, or empty. */
  reason: string;
  retryAfterMs: number;
}

export function refusalOf({ status, headers, body }: Reply, secrets: Iterable<string>): Refusal {
  const redirect = headers.location && URL.parse(headers.location, 'https://host');
  const [reason = ''] = [
    redirect && (redirect.searchParams.get('error') ?? `a redirect to ${redirect.pathname}`),
    headers['x-databricks-reason-phrase'],
    reasonIn(body),
    headers['x-thriftserver-error-message'],
  ].filter((words): words is string => typeof words === 'string' && words.trim() !== '');
  return { status, reason: quoted(reason, secrets), retryAfterMs: Number(headers['retry-after']) * 1000 || 0 };
}

export function describeRefusal({ status, reason }: Refusal): string {
  return `HTTP ${status}${reason && `: ${reason}`}`;
}

/** For a refusal of this machine's place in the network, which no other credentials would mend. */
export function networkRemedy({ reason }: Refusal): string | null {
  if (/private-link-validation-error|unauthorized network access/i.test(reason)) {
    return 'The workspace admits only its private network (Private Link or Private Service Connect). Run Brickwatch inside that network, check that the host resolves to the private endpoint, and list it in NO_PROXY if there is a proxy.';
  }
  if (/IP ACL|IP access list|Source IP address/i.test(reason)) {
    return "Ask a workspace admin to add this machine's public address, or its proxy's, to the IP access list.";
  }
  return null;
}

export function lacksScope({ reason }: Refusal): boolean {
  return /\bscopes?\b|invalid_scope/i.test(reason);
}

/** A server's words as one short line. A proxy may echo a request's headers. */
export function quoted(text: string, secrets: Iterable<string>): string {
  const hidden = [...secrets]
    .filter(Boolean)
    .sort((a, b) => b.length - a.length)
    .reduce((clean, secret) => clean.replaceAll(secret, '[hidden]'), text);
  const [line = ''] = hidden.trim().split(/\r?\n/);
  return line.replace(/\p{Cc}/gu, ' ').slice(0, LONGEST_QUOTE);
}

/** Databricks, OAuth servers and Google each have their own field. Of a page, only the title says much. */
function reasonIn(body: string): unknown {
  try {
    const { error_description: description, message, error } = Object(JSON.parse(body));
    return description ?? message ?? error?.message ?? error;
  } catch {
    return body.trimStart().startsWith('<') ? /<title>([^<]*)/i.exec(body)?.[1] : body;
  }
}
