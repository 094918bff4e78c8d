'use client';

import { useRouter } from 'next/navigation';
import type { MouseEvent, ReactNode } from 'react';

/** Puts its form's fields into the URL, from which the page previews them. */
export function PreviewButton({ fields }: { fields: readonly string[] }): ReactNode {
  const router = useRouter();
  function preview({ currentTarget: { form } }: MouseEvent<HTMLButtonElement>): void {
    const typed = new FormData(form ?? undefined);
    const filled = fields.map((field) => [field, String(typed.get(field) ?? '')]).filter(([, text]) => text);
    router.replace(`?${new URLSearchParams(filled)}`, { scroll: false });
  }
  return (
    <button type="button" className="button" onClick={preview}>
      Preview
    </button>
  );
}
