import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { listCutOffImports } from '@/db/ingest/cut-off-imports';
import type { Store } from '@/db/store';
import { seesEverything } from '@/lib/model/viewer';
import { vouchForImport } from '../(dashboard)/data/actions';

/** Stands above every page, since any total may be too low. */
export function CutOffNotice({ store }: { store: Store }): ReactNode {
  const [newest] = listCutOffImports(store);
  if (!newest) return null;
  const mayMend = seesEverything(store.scope);
  return (
    <Notice tone="warn" title="Totals may be too low.">
      {mayMend ? newest.name : 'An imported file'} has exactly as many rows as the limit of a download, so it may have
      been cut off.
      {mayMend && (
        <>
          {' '}
          Download all its rows, and{' '}
          <Link href="/data" className="link">
            upload
          </Link>{' '}
          it again.
          <div className="mt-2 print:hidden">
            <ActionForm action={vouchForImport} submit="The file is whole" look="plain" values={{ id: newest.id }} />
          </div>
        </>
      )}
    </Notice>
  );
}
