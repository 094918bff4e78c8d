'use client';

import { useActionState, type ReactNode } from 'react';
import { CodeBlock } from '@/app/components/code-block';
import { Notice } from '@/app/components/notice';
import { testConnection } from './actions';

export function ConnectionTest(): ReactNode {
  const [outcome, test, pending] = useActionState(testConnection, null);
  return (
    <form action={test} onSubmit={(event) => pending && event.preventDefault()}>
      <button className={`button ${pending ? 'opacity-60' : ''}`} aria-busy={pending}>
        Test the connection
      </button>
      <div role="status" className="space-y-3 pt-3 empty:pt-0">
        {pending && <p className="text-muted">Testing. A stopped warehouse can take a few minutes to start.</p>}
        {!pending && outcome && (
          <>
            <Notice tone={outcome.ok ? 'good' : 'bad'}>
              <span className="whitespace-pre-line">{outcome.message}</span>
            </Notice>
            {outcome.warnings.map((warning, index) => (
              <p key={index} className="text-muted">
                {warning}
              </p>
            ))}
            {outcome.grants.length > 0 && <CodeBlock label="Missing grants" code={outcome.grants.join('\n')} />}
          </>
        )}
      </div>
    </form>
  );
}
