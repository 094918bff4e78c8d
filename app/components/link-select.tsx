'use client';

import { useRouter } from 'next/navigation';
import { useEffect, useOptimistic, useRef, useTransition, type ReactNode } from 'react';
import { SelectField } from './fields';

interface Props {
  label: string;
  name: string;
  value: string;
  options: { value: string; label: string }[];
  path: string;
  /** The view's other parameters. */
  kept: [name: string, value: string][];
}

/**
 * A choice that the page follows at once, so that it never shows one value while the page's forms save under another.
 * Those forms are hidden until the page has followed: see `data-leaving` in globals.css.
 */
export function LinkSelect({ label, name, value, options, path, kept }: Props): ReactNode {
  const router = useRouter();
  const form = useRef<HTMLFormElement>(null);
  const [leaving, startLeaving] = useTransition();
  const [shown, show] = useOptimistic(value);

  function follow(chosen: string): void {
    startLeaving(() => {
      show(chosen);
      router.push(`${path}?${new URLSearchParams([...kept, [name, chosen]])}`, { scroll: false });
    });
  }

  // A choice that was made before the scripts had loaded raised no event.
  useEffect(() => {
    const select = form.current?.querySelector('select');
    if (select && select.value !== shown) form.current?.submit();
  }, [shown]);

  return (
    <form
      ref={form}
      action={path}
      autoComplete="off"
      data-leaving={leaving || undefined}
      className="flex w-64 items-end gap-2 print:hidden [&>div]:flex-1"
    >
      {kept.map(([its, text], index) => (
        <input key={index} type="hidden" name={its} value={text} />
      ))}
      <SelectField {...{ label, name, options }} value={shown} onChange={({ target }) => follow(target.value)} />
      <button className="button">Show</button>
    </form>
  );
}
