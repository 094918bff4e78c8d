'use client';

import { useRef, useState, type ReactNode } from 'react';

const CONFIRMATION_MS = 2000;

export function CodeBlock({ label, code }: { label: string; code: string }): ReactNode {
  const block = useRef<HTMLPreElement>(null);
  const [outcome, setOutcome] = useState<string | null>(null);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(code);
      setOutcome('Copied');
    } catch {
      // Browsers give the clipboard only to HTTPS and localhost.
      if (block.current) getSelection()?.selectAllChildren(block.current);
      setOutcome('Selected: press Ctrl+C');
    }
    setTimeout(() => setOutcome(null), CONFIRMATION_MS);
  }

  return (
    <figure className="min-w-0 rounded-lg border bg-sunken text-left">
      <figcaption className="flex items-center justify-between gap-3 border-b py-1 pl-3 pr-1 text-xs text-muted">
        {label}
        <button type="button" onClick={copy} className="rounded px-2 py-1 font-medium text-accent print:hidden">
          <span aria-live="polite">{outcome ?? 'Copy'}</span>
          <span className="sr-only"> {label}</span>
        </button>
      </figcaption>
      <pre ref={block} tabIndex={0} className="max-h-96 overflow-auto p-3 font-mono text-xs leading-5 text-ink">
        {code}
      </pre>
    </figure>
  );
}
