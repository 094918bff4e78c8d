'use client';

import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { CodeBlock } from '@/app/components/code-block';
import { Notice } from '@/app/components/notice';
import { testConnection } from './actions';

export function ConnectionTest(): ReactNode {
  return (
    <ActionForm
      action={testConnection}
      submit="Test the connection"
      look="plain"
      meanwhile="Testing. A stopped warehouse can take a few minutes to start."
      render={(outcome) => (
        <>
          <Notice tone={outcome.ok ? 'good' : 'bad'}>
            <span className="whitespace-pre-line">{outcome.message}</span>
          </Notice>
          {outcome.notices?.map((warning, index) => (
            <p key={index} className="text-muted">
              {warning}
            </p>
          ))}
          {'grants' in outcome && outcome.grants.length > 0 && (
            <CodeBlock label="Missing grants" code={outcome.grants.join('\n')} />
          )}
        </>
      )}
    />
  );
}
