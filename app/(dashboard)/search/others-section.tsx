import type { ReactNode } from 'react';
import { actionHref } from '@/app/(dashboard)/findings/names';
import { Link } from '@/app/components/link';
import { Section } from '@/app/components/section';
import { View } from '@/app/components/view';
import type { FoundOther } from '@/db/reports/search/search-others';

const to = (path: string, query: Record<string, string>) => new View(path, {}).href(query);

const KINDS: Record<FoundOther['kind'], { words: string; href(key: string): string }> = {
  job: { words: 'Job on a shared cluster', href: (q) => to('/jobs', { q }) },
  assignee: { words: 'Assignee', href: (assignee) => to('/actions', { assignee }) },
  action: { words: 'Action', href: (key) => actionHref({ key }) },
  workspace: { words: 'Workspace', href: (workspace) => to('/cost', { by: 'workload', workspace }) },
  tag: {
    words: 'Tag',
    href: (tag) =>
      to('/cost', {
        by: 'workload',
        range: 'all',
        [`tag:${tag.slice(0, tag.indexOf('='))}`]: tag.slice(tag.indexOf('=') + 1),
      }),
  },
  budget: { words: 'Budget', href: () => '/budgets' },
  table: { words: 'Table', href: () => '/tables' },
};

export function OthersSection({ found }: { found: FoundOther[] }): ReactNode {
  if (found.length === 0) return null;
  return (
    <Section title="Also by that name">
      <ul className="divide-y">
        {found.map(({ kind, key, name }) => (
          <li key={kind + key} className="flex gap-5 py-2.5 first:pt-0 last:pb-0">
            <Link
              href={KINDS[kind].href(key)}
              className="min-w-0 grow truncate font-medium hover:text-accent hover:underline"
            >
              {name}
            </Link>
            <span className="shrink-0 text-muted">{KINDS[kind].words}</span>
          </li>
        ))}
      </ul>
    </Section>
  );
}
