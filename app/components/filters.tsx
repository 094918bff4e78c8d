import type { ReactNode } from 'react';
import { Link } from './link';
import type { View } from './view';

/** The filters in force. Each link leads to the view without that filter. */
export function FilterPills({ pills }: { pills: { label: string; removeHref: string }[] }): ReactNode {
  if (pills.length === 0) return null;
  return (
    <ul aria-label="Active filters" className="flex flex-wrap gap-2">
      {pills.map(({ label, removeHref }) => (
        <li key={label} className="min-w-0">
          <Link
            href={removeHref}
            aria-label={`Remove filter ${label}`}
            className="flex items-center gap-2 rounded-full bg-accent/10 px-3 py-1 font-medium text-accent hover:bg-accent/15"
          >
            <span className="truncate">{label}</span>
            <span aria-hidden>×</span>
          </Link>
        </li>
      ))}
    </ul>
  );
}

interface TabsProps {
  label: string;
  tabs: { label: string; href: string; current: boolean }[];
}

/** One choice among a few, such as a range or a grouping. */
export function Tabs({ label, tabs }: TabsProps): ReactNode {
  return (
    <nav aria-label={label} className="segments">
      {tabs.map((tab) => (
        <Link
          key={tab.label}
          href={tab.href}
          scroll={false}
          aria-current={tab.current ? 'true' : undefined}
          className="segment"
        >
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}

interface FilterFormProps {
  view: View;
  /** The names of the fields among its children. The view's other parameters are kept. */
  fields: string[];
  submit?: string;
  children: ReactNode;
}

/** Puts its fields in the URL. */
export function FilterForm({ view, fields, submit = 'Apply', children }: FilterFormProps): ReactNode {
  const kept = view.entries().filter(([name]) => name !== 'page' && !fields.includes(name));
  return (
    <form
      key={view.href()}
      action={view.path}
      className="flex flex-wrap items-end gap-2 print:hidden [&>div]:flex-1 [&>div]:basis-36 sm:[&>div]:max-w-72 sm:[&>div:has([type=number])]:max-w-32"
    >
      {kept.map(([name, value], index) => (
        <input key={index} type="hidden" name={name} value={value} />
      ))}
      {children}
      <button className="button">{submit}</button>
    </form>
  );
}
