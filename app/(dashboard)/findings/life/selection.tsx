'use client';

import { createContext, useContext, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import type { ActionResult } from '@/app/components/action-result';
import { SelectField } from '@/app/components/fields';
import { formatCount, formatNumber } from '@/lib/base/format';
import type { ChosenFinding } from '@/lib/findings/life';
import { workOnFinding } from './actions';
import type { ChangeForm } from './change-forms';

const CHECKBOX = 'size-4 shrink-0 accent-accent';

interface Picking {
  isPicked(key: string): boolean;
  pick(key: string, on: boolean, asRange: boolean): void;
  onKeyDown(event: KeyboardEvent): void;
}

const PickingContext = createContext<Picking | null>(null);

interface Props {
  noun: string;
  /** In the order of the page. */
  rows: { key: string; findings: ChosenFinding[] }[];
  /** Where the list has more pages: its length, and the fields that stand for all of it. */
  allPages: { count: number; values: Record<string, string> } | null;
  forms: (ChangeForm & { kind: string })[];
  children: ReactNode;
}

/** Lets the rows among its children be ticked, each by its `Pickable`, and works on all of them at once. */
export function Selection({ noun, rows, allPages, forms, children }: Props): ReactNode {
  const [picked, choose] = useState<ReadonlySet<string> | 'allPages'>(new Set());
  const [kind, setKind] = useState(forms[0]?.kind);
  const last = useRef<string | null>(null);
  const [top, bar] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const keys = rows.map(({ key }) => key);
  const isPicked = (key: string): boolean => picked === 'allPages' || picked.has(key);
  const chosen = rows.filter(({ key }) => isPicked(key));
  const allPagesChosen = picked === 'allPages' ? allPages : null;
  const findings = chosen.flatMap((row) => row.findings);
  const form = forms.find((its) => its.kind === kind) ?? forms[0];

  function pick(key: string, on: boolean, asRange: boolean): void {
    const ends = [keys.indexOf(key), keys.indexOf(asRange && last.current ? last.current : key)].filter(
      (at) => at >= 0,
    );
    const range = keys.slice(Math.min(...ends), Math.max(...ends) + 1);
    last.current = key;
    choose(new Set(keys.filter((its) => (range.includes(its) ? on : isPicked(its)))));
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') choose(new Set());
    if (event.key !== 'Enter') return;
    // Or the same key would go on to open the list of choices.
    event.preventDefault();
    bar.current?.querySelector('select')?.focus();
  }

  async function send(previous: ActionResult, fields: FormData): Promise<ActionResult> {
    const result = await workOnFinding(previous, fields);
    if (result?.ok) {
      choose(new Set());
      // The form goes with the selection, and would take the focus with it.
      top.current?.focus();
    }
    return result;
  }

  return (
    <PickingContext value={{ isPicked, pick, onKeyDown }}>
      <div
        ref={top}
        tabIndex={-1}
        className="flex flex-wrap items-center gap-x-4 gap-y-1 outline-none empty:hidden print:hidden"
      >
        {rows.length > 0 && (
          <label className="flex items-center gap-2.5 py-1">
            <input
              type="checkbox"
              className={CHECKBOX}
              checked={chosen.length === rows.length}
              ref={(box) => void (box && (box.indeterminate = chosen.length > 0 && chosen.length < rows.length))}
              onChange={({ target }) => choose(new Set(target.checked ? keys : []))}
              onKeyDown={onKeyDown}
            />
            Select all{allPages && ' on this page'}
          </label>
        )}
        {allPages && chosen.length === rows.length && rows.length > 0 && (
          <button
            type="button"
            className="button"
            aria-pressed={!!allPagesChosen}
            onClick={() => choose(allPagesChosen ? new Set(keys) : 'allPages')}
          >
            {allPagesChosen ? 'Only this page' : `Select all ${formatNumber(allPages.count)}`}
          </button>
        )}
      </div>
      {children}
      {chosen.length > 0 && form && (
        <div
          ref={bar}
          role="group"
          aria-label="Work on the selection"
          className="sticky bottom-2 z-10 space-y-2 rounded-xl border border-accent/40 bg-surface p-3 shadow-lg print:hidden"
        >
          <div className="flex items-baseline gap-4">
            <p className="font-semibold" aria-live="polite">
              {formatCount(allPagesChosen?.count ?? chosen.length, noun)} selected
            </p>
            <p className="text-xs text-muted max-md:hidden">
              On a tick box, Shift and a click select a range, and Enter comes here.
            </p>
            <button type="button" className="ml-auto text-accent hover:underline" onClick={() => choose(new Set())}>
              Clear
            </button>
          </div>
          <ActionForm
            action={send}
            submit={form.submit}
            values={
              allPagesChosen?.values ?? {
                key: findings.map(({ key }) => key).join(' '),
                version: findings.map(({ version }) => version).join(' '),
              }
            }
          >
            <div className="grid max-w-2xl grid-cols-2 gap-3">
              <SelectField
                label="What to do"
                name="kind"
                value={form.kind}
                onChange={({ target }) => setKind(target.value)}
                options={forms.map((its) => ({ value: its.kind, label: its.title }))}
              />
              <div key={form.kind} className="min-w-0">
                {form.fields}
              </div>
            </div>
          </ActionForm>
        </div>
      )}
    </PickingContext>
  );
}

/** A row's first cell, with its tick box where the table is within a `Selection`. */
export function Pickable({ rowKey, name, children }: { rowKey: string; name: string; children: ReactNode }): ReactNode {
  const picking = useContext(PickingContext);
  if (!picking) return children;
  return (
    <div className="flex items-baseline gap-2.5">
      <label className="-m-2.5 flex self-start p-2.5 pt-3 print:hidden">
        <input
          type="checkbox"
          className={`${CHECKBOX} scroll-mb-64`}
          aria-label={`Select ${name}`}
          checked={picking.isPicked(rowKey)}
          onChange={({ target, nativeEvent }) =>
            picking.pick(rowKey, target.checked, (nativeEvent as MouseEvent).shiftKey)
          }
          onKeyDown={picking.onKeyDown}
        />
      </label>
      <div className="min-w-0">{children}</div>
    </div>
  );
}
