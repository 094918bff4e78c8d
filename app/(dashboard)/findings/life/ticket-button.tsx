import type { ReactNode } from 'react';
import { readLinkOrigin } from '@/db/alerts/link-actions';
import { readSetting } from '@/db/settings';
import type { Store } from '@/db/store';
import { formatRoughMoney } from '@/lib/base/format';
import { TICKET_TEMPLATE, ticketAddress } from '@/lib/findings/ticket';
import type { Finding } from '@/lib/model/finding';
import { workloadLabel } from '@/lib/model/subject';

interface Props {
  store: Store;
  /** Of the action or the finding. */
  about: Pick<Finding, 'key' | 'subject' | 'title' | 'monthlySaving' | 'confidence'>;
  path: string;
  currency: string;
  lines: string[];
}

/** Opens the tracker's own form. Brickwatch sends it nothing itself. */
export function TicketButton({ store, about, path, currency, lines }: Props): ReactNode {
  const { template } = readSetting(store, TICKET_TEMPLATE);
  if (!template) return null;
  const { key, subject, title, monthlySaving, confidence } = about;
  const saving = `Saves about ${formatRoughMoney(monthlySaving, currency)} a month at list price, ${confidence}.`;
  const href = ticketAddress(template, {
    key,
    link: readLinkOrigin(store, process.env) + path,
    title: `${workloadLabel(subject.ref)}: ${title}`,
    lines: [...(monthlySaving > 0 ? [saving] : []), ...lines],
  });
  return (
    <a href={href} target="_blank" rel="noreferrer" className="button">
      Open a ticket
    </a>
  );
}
