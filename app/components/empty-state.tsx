import type { ReactNode } from 'react';

/** The children say why it is empty, and what to do next. */
export function EmptyState({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="rounded-xl border border-dashed border-muted/30 px-4 py-8 text-center [.tremor-Card-root_&]:border-none">
      <p className="font-medium">{title}</p>
      {children && <div className="mx-auto mt-1 max-w-lg text-muted">{children}</div>}
    </div>
  );
}
