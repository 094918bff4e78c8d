import { z } from 'zod';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';

/** Trackers, and the proxies and sign-in pages before them, refuse longer addresses each at a limit of its own. */
export const LONGEST_TICKET_ADDRESS = 2000;
const LONGEST_TEMPLATE = 500;
const LONGEST_TITLE = 120;

export const TICKET_FIELDS = {
  title: 'The workload and what is wrong',
  body: 'The link, the saving and the changes, as plain text',
  html: 'The same as HTML',
  link: 'The address of its page in Brickwatch',
  key: 'Its key',
};

/** The words in capitals are for the admin to replace. */
export const TICKET_PRESETS = {
  jira: {
    name: 'Jira',
    template:
      'https://YOUR_SITE.atlassian.net/secure/CreateIssueDetails!init.jspa?pid=YOUR_PROJECT_ID&issuetype=YOUR_TYPE_ID&summary={title}&description={body}',
  },
  github: {
    name: 'GitHub',
    template: 'https://github.com/YOUR_OWNER/YOUR_REPOSITORY/issues/new?title={title}&body={body}',
  },
  'azure-boards': {
    name: 'Azure Boards',
    template:
      'https://dev.azure.com/YOUR_ORGANIZATION/YOUR_PROJECT/_workitems/create/Task?[System.Title]={title}&[System.Description]={html}',
  },
};

const PLACEHOLDER = /\{([^{}]*)\}/g;

/** Null until an admin sets one. */
export const TICKET_TEMPLATE: StoredSetting<{ template: string | null }> = {
  key: 'ticket-template',
  schema: z.object({
    template: z
      .string()
      .superRefine((template, context) => {
        const fault = faultOf(template);
        if (fault) context.addIssue(fault);
      })
      .nullable(),
  }),
  fallback: { template: null },
};

function faultOf(template: string): string | null {
  if (template.length > LONGEST_TEMPLATE) return `Keep the address to ${LONGEST_TEMPLATE} characters.`;
  const unfilled = /YOUR_[A-Z_]+/.exec(template)?.[0];
  if (unfilled) return `Replace ${unfilled} with your own.`;
  // A name from Databricks must never choose the host.
  if (!/^https?:\/\/[^/?#{}@\\\s]+[/?#][^\p{Cc}]*$/iu.test(template) || !URL.canParse(template)) {
    return 'Give a whole address that starts with https:// or http://, with no user name or placeholder in its host.';
  }
  const names = [...template.matchAll(PLACEHOLDER)].map(([, name = '']) => name);
  const known = Object.keys(TICKET_FIELDS).map((name) => `{${name}}`);
  const unknown = names.find((name) => !Object.hasOwn(TICKET_FIELDS, name));
  if (unknown !== undefined) return `{${unknown}} is no placeholder. Use ${known.join(', ')}.`;
  return names.length === 0 ? `Put at least one of ${known.join(', ')} in the address.` : null;
}

export interface Ticket {
  key: string;
  link: string;
  title: string;
  /** The most important first: what does not fit is left out from the end. */
  lines: string[];
}

export function ticketAddress(template: string, { key, link, title, lines }: Ticket): string {
  const addressWith = (lineCount: number, titleLength: number): string => {
    const body = [link, ...lines.slice(0, lineCount), ...(lineCount < lines.length ? ['More at the link above.'] : [])];
    const html = body.map((line) => `<p>${line.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</p>`).join('');
    const values = {
      key,
      link,
      html,
      body: body.join('\n\n'),
      title: shortened(title.replace(/\s+/g, ' '), titleLength),
    };
    const filled = template.replace(PLACEHOLDER, (_, name: keyof typeof TICKET_FIELDS) => encoded(values[name]));
    return new URL(filled).href;
  };
  let [lineCount, titleLength] = [lines.length, LONGEST_TITLE];
  while (addressWith(lineCount, titleLength).length > LONGEST_TICKET_ADDRESS && titleLength > 0) {
    if (lineCount > 0) lineCount -= 1;
    else titleLength -= 10;
  }
  return addressWith(lineCount, titleLength);
}

function shortened(text: string, longest: number): string {
  const characters = [...text];
  return characters.length > longest ? `${characters.slice(0, longest).join('')}…` : text;
}

/** Unlike `encodeURIComponent`, it takes text with half a surrogate pair. */
function encoded(text: string): string {
  return new URLSearchParams({ text }).toString().slice('text='.length).replaceAll('+', '%20');
}
