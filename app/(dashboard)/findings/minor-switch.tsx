import type { ReactNode } from 'react';
import { Link } from '@/app/components/link';
import type { View } from '@/app/components/view';
import type { FindingQuery } from '@/db/findings/list-findings';
import { formatCount, formatRoughMoney } from '@/lib/base/format';

interface Props {
  view: View;
  query: FindingQuery;
  noun: string;
  minor: { total: number; monthlySaving: number };
  currency: string;
}

export function worth({ monthlySaving }: { monthlySaving: number }, currency: string): string {
  return monthlySaving > 0 ? `, worth ${formatRoughMoney(monthlySaving, currency)} a month` : '';
}

export function MinorSwitch({ view, query, noun, minor, currency }: Props): ReactNode {
  const shown = view.text('minor') === 'show';
  if (minor.total === 0 || (!shown && query.minor === undefined)) return null;
  return (
    <p className="border-t pt-4 text-muted">
      <Link href={view.href({ minor: shown ? null : 'show' })} scroll={false}>
        {shown ? 'Hide' : 'Show'} {formatCount(minor.total, `minor ${noun}`)}
      </Link>
      {worth(minor, currency)}.
    </p>
  );
}
