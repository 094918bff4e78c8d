'use client';

import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { CodeBlock } from '@/app/components/code-block';
import { Notice } from '@/app/components/notice';
import { createToken } from './actions';

export function NewTokenForm({ children }: { children: ReactNode }): ReactNode {
  return (
    <ActionForm
      action={createToken}
      submit="Make token"
      render={({ ok, message }) => (
        <>
          <Notice tone={ok ? 'good' : 'bad'}>{ok ? 'Copy it now: it is not shown again.' : message}</Notice>
          {ok && <CodeBlock label="Your new token" code={message} />}
        </>
      )}
    >
      {children}
    </ActionForm>
  );
}
