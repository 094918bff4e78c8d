'use client';

import { createContext, useEffect, useState, type ReactNode } from 'react';
import type { Outcome } from './outcome';
import { OutcomeText } from './outcome-text';

export const TIME_TO_READ_MS = 5000;

export const AnnounceContext = createContext<(outcome: Outcome) => void>(() => {});

/** Tells the outcome of a form that has left the page. A failure or a warning stays until it is closed. */
export function Announcer({ children }: { children: ReactNode }): ReactNode {
  const [outcome, announce] = useState<Outcome | null>(null);
  useEffect(() => {
    if (!outcome?.ok || outcome.notices?.length) return;
    const timer = setTimeout(() => announce(null), TIME_TO_READ_MS);
    return () => clearTimeout(timer);
  }, [outcome]);
  return (
    <AnnounceContext value={announce}>
      {children}
      <div
        aria-live="polite"
        className="pointer-events-none fixed inset-x-4 bottom-4 z-40 flex justify-end print:hidden"
      >
        {outcome && (
          <div className="pointer-events-auto flex max-h-[50vh] max-w-xl items-start gap-4 overflow-auto rounded-xl border bg-surface p-4 shadow-lg">
            <OutcomeText outcome={outcome} />
            <button className="button shrink-0" onClick={() => announce(null)}>
              Close
            </button>
          </div>
        )}
      </div>
    </AnnounceContext>
  );
}
