'use client';

import { unstable_rethrow, useRouter } from 'next/navigation';
import { startTransition, useContext, useEffect, useRef, useState } from 'react';
import { AnnounceContext, TIME_TO_READ_MS } from './announcer';
import { askActivity } from './ask-activity';
import type { Outcome } from './outcome';

const UNREACHED = 'This did not reach the server. What you typed is still here: check the connection, and try again.';
const OUT_OF_TOUCH = 'The server cannot be reached. The job goes on, and so does this page when it is back.';

export interface Submission<Result> {
  /** While `pending`, how far it is. */
  outcome: Result | Outcome | null;
  pending: boolean;
  /** Sends, and follows any job that this starts to its end. `tell` shows progress meanwhile. */
  submit(send: (tell: (message: string) => void) => Promise<Result | null>, succeeded?: () => void): void;
}

/** An outcome that holds a secret must not be announced. */
export function useSubmission<Result extends Outcome>({ announces = true } = {}): Submission<Result> {
  const router = useRouter();
  const announce = useContext(AnnounceContext);
  const [state, setState] = useState<{ outcome: Result | Outcome | null; pending: boolean }>({
    outcome: null,
    pending: false,
  });
  // A success often takes its own form off the page, and the outcome is then told by the layout.
  const own = useRef<{ shown: boolean; untold?: Outcome }>({ shown: true });
  useEffect(() => {
    const form = own.current;
    form.shown = true;
    return () => {
      form.shown = false;
      if (form.untold) announce(form.untold);
    };
  }, [announce]);

  function finish(outcome: Outcome | null): void {
    const form = own.current;
    setState({ outcome, pending: false });
    if (!outcome || !announces) return;
    if (!form.shown) return announce(outcome);
    form.untold = outcome;
    setTimeout(() => form.untold === outcome && delete form.untold, TIME_TO_READ_MS);
  }

  async function follow(first: Outcome): Promise<void> {
    let outcome = first;
    while (outcome.job) {
      setState({ outcome, pending: true });
      outcome = (await askActivity(outcome.job))?.outcome ?? { ...outcome, message: OUT_OF_TOUCH };
    }
    finish(outcome);
    router.refresh();
  }

  function submit(send: Parameters<Submission<Result>['submit']>[0], succeeded?: () => void): void {
    if (state.pending) return;
    setState({ outcome: null, pending: true });
    // In a transition, so that a redirect of the action reaches the router.
    startTransition(async () => {
      const tell = (message: string) =>
        setTimeout(() => setState((now) => (now.pending ? { ...now, outcome: { ok: true, message } } : now)));
      const outcome = await send(tell).catch(failureOf);
      if (outcome?.ok) succeeded?.();
      if (outcome?.job) void follow(outcome);
      else finish(outcome);
    });
  }

  return { ...state, submit };
}

function failureOf(error: unknown): Outcome {
  unstable_rethrow(error);
  const { digest } = error as { digest?: string };
  if (!digest) return { ok: false, message: UNREACHED };
  return {
    ok: false,
    message: `The server failed at this. What you typed is still here, and its log has the cause under the number ${digest}.`,
  };
}
