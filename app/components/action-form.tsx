'use client';

import { useActionState, type FormEvent, type ReactNode } from 'react';
import type { Outcome } from '@/app/following/outcome';
import { OutcomeText } from '@/app/following/outcome-text';
import { useSubmission } from '@/app/following/use-submission';
import type { ActionResult } from './action-result';

const BUTTON_OF_LOOK = { primary: 'button button-primary', plain: 'button', danger: 'button button-danger' };

interface Props<Result extends Outcome> {
  action(previous: null, form: FormData): Promise<Result | null>;
  submit: string;
  look?: keyof typeof BUTTON_OF_LOOK;
  /** Sent with the fields, such as the id of a row. */
  values?: Record<string, string | number>;
  /** The `versionOf` what an editing form shows. Its action calls `refuseIfStale`. */
  version?: string;
  /** A question to answer first, for what cannot be undone. */
  confirm?: string;
  /** Empties the fields after a success, for a form that adds something. */
  resets?: boolean;
  /** Shows an outcome below the button, in place of its message. */
  render?(outcome: Result | Outcome): ReactNode;
  /** Said while the action runs. */
  meanwhile?: string;
  children?: ReactNode;
}

/** Every form that changes something. It keeps what was typed whatever goes wrong, and follows a job to its end. */
export function ActionForm<Result extends Outcome>(props: Props<Result>): ReactNode {
  const { action, submit, look = 'primary', values, version, confirm, resets, render, meanwhile, children } = props;
  // Only without JavaScript does the browser post the form itself.
  const [posted, post] = useActionState(
    action as (previous: ActionResult, form: FormData) => Promise<ActionResult>,
    null,
  );
  const submission = useSubmission<Result>({ announces: !render });
  const { pending } = submission;
  const outcome = pending
    ? (submission.outcome ?? (meanwhile ? { ok: true, message: meanwhile } : null))
    : (submission.outcome ?? posted);

  function send(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    if (pending || (confirm && !window.confirm(confirm))) return;
    const form = event.currentTarget;
    const fields = new FormData(form, (event.nativeEvent as SubmitEvent).submitter);
    submission.submit(() => action(null, fields), resets ? () => form.reset() : undefined);
  }

  return (
    <form action={post} onSubmit={send} className="flex flex-col gap-3">
      {Object.entries({ ...values, ...(version && { version }) }).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      {children}
      <div className="flex flex-wrap items-center gap-y-2 [td.text-right_&]:justify-end">
        <button className={BUTTON_OF_LOOK[look]} aria-busy={pending}>
          {submit}
        </button>
        <div
          role="status"
          className={render && !pending ? 'min-w-0 basis-full space-y-3 empty:basis-0' : 'min-w-0 *:px-3'}
        >
          {outcome && (render && !pending ? render(outcome) : <OutcomeText outcome={outcome} pending={pending} />)}
        </div>
      </div>
    </form>
  );
}
