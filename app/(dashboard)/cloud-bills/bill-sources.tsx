import type { ReactNode } from 'react';
import { CodeBlock } from '@/app/components/code-block';
import { GCP_QUERY } from '@/lib/ingest/cloud-bills/formats/gcp';
import { NEEDED_TAGS } from '@/lib/ingest/cloud-bills/subjects';
import { WATCHED, watchedFolders } from '@/lib/ingest/loads/watched-folders';

/** How to get each cloud's bill, and how to keep it current. */
export function BillSources(): ReactNode {
  const watched = watchedFolders(process.env).find(({ kind }) => kind === 'bills');
  return (
    <div className="space-y-3">
      <div className="divide-y">
        <Cloud name="AWS" file="A Cost and Usage Report (2.0 or legacy), or a FOCUS export.">
          <p className="text-muted">
            First activate the cost allocation tags {NEEDED_TAGS.join(', ')}, JobId and ClusterName in the management
            account. Without them the bill does not say which VMs are Databricks’.
          </p>
        </Cloud>
        <Cloud name="Azure" file="A Cost Management export of amortized cost, or a FOCUS export.">
          <p className="text-muted">
            Choose amortized, not actual cost: in an actual-cost export, reserved VMs look free.
          </p>
        </Cloud>
        <Cloud name="Google Cloud" file="The result of a query on the billing export in BigQuery.">
          <CodeBlock label="Query for Google Cloud’s bill. Put in the name of your export table." code={GCP_QUERY} />
        </Cloud>
      </div>
      <p className="text-muted">
        Upload all the parts of a month at once: a new delivery replaces its month.{' '}
        {watched ? (
          <>
            New deliveries in <span className="code break-all">{watched.folder}</span> are imported by themselves.
          </>
        ) : (
          <>
            To keep it current, copy the exports to a folder, and name it as{' '}
            <span className="code">{WATCHED.bills.setting}</span> in <span className="code">.env</span>.
          </>
        )}
      </p>
    </div>
  );
}

function Cloud({ name, file, children }: { name: string; file: string; children: ReactNode }): ReactNode {
  return (
    <details className="space-y-2 py-2 first:pt-0">
      <summary>
        <span className="mr-2 font-medium">{name}</span> <span className="text-muted">{file}</span>
      </summary>
      {children}
    </details>
  );
}
