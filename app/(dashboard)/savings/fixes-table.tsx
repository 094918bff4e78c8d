import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { DataTable } from '@/app/components/data-table';
import { Link } from '@/app/components/link';
import { Badge } from '@/app/components/tone';
import { formatDay, formatRoughMoney } from '@/lib/base/format';
import { describeProof, describeRuns, OUTCOME_NAMES } from '@/lib/findings/proof';
import type { ReviewedFix } from '@/lib/reports/review/review';
import { findingHref } from '../findings/names';
import { deleteOwnFix } from './actions';

/** Only a fix with its `resourceKey` can be removed, and a review's have none. */
type Row = ReviewedFix & { resourceKey?: string };

const ORIGINS = { finding: null, recorded: 'Recorded', noticed: 'Noticed' };

export function FixesTable({ fixes, currency }: { fixes: Row[]; currency: string }): ReactNode {
  return (
    <DataTable<Row>
      label="Fixes"
      rows={fixes}
      columns={[
        {
          title: 'Fix',
          cell: ({ name, fixedOn, findings, changes = [], origin = 'finding', resourceKey }) => (
            <>
              <p>
                <span className="font-medium">{name}</span> <span className="text-muted">on {formatDay(fixedOn)}</span>{' '}
                {ORIGINS[origin] && <Badge>{ORIGINS[origin]}</Badge>}
              </p>
              {findings.map((finding) => (
                <Link key={finding.key} href={findingHref(finding)} className="block text-muted hover:underline">
                  {finding.title}
                </Link>
              ))}
              {changes.map(({ on, words, setting }) => (
                <div key={`${on} ${words}`} className="max-w-sm break-words text-muted">
                  {words}
                  {on !== fixedOn && `, on ${formatDay(on)}`}
                  {setting === null && resourceKey && (
                    <ActionForm
                      action={deleteOwnFix}
                      submit="Remove"
                      look="plain"
                      values={{ workload: resourceKey, on, note: words }}
                      confirm="Remove this recorded fix?"
                    />
                  )}
                </div>
              ))}
            </>
          ),
        },
        {
          title: 'What the bills show',
          folds: true,
          cell: ({ proof }) => (
            <p className="max-w-md text-muted">
              {describeProof(proof, currency)} {describeRuns(proof)}
            </p>
          ),
        },
        {
          title: 'Promised a month',
          numeric: true,
          secondary: true,
          cell: ({ promised, findings }) => (findings.length > 0 ? formatRoughMoney(promised, currency) : '–'),
        },
        {
          title: 'Realised a month',
          numeric: true,
          cell: ({ proof, realised, netRealised = realised }) => (
            <>
              {'realised' in proof && <p className="font-semibold">{formatRoughMoney(realised, currency)}</p>}
              {netRealised !== realised && (
                <p className="text-xs text-muted">{formatRoughMoney(netRealised, currency)} net</p>
              )}
              <Badge tone={proof.outcome === 'saved' ? 'good' : proof.outcome === 'cost-more' ? 'bad' : 'neutral'}>
                {OUTCOME_NAMES[proof.outcome]}
              </Badge>
            </>
          ),
        },
      ]}
    />
  );
}
