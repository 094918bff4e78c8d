'use client';

import { useState, type ReactNode } from 'react';

/** One of a few views of the same thing. Unlike Tabs, the choice is not worth a place in the URL. */
export function Switcher({
  label,
  views,
}: {
  label: string;
  views: { name: string; content: ReactNode }[];
}): ReactNode {
  const [chosen, choose] = useState<string | null>(null);
  const shown = views.find(({ name }) => name === chosen) ?? views[0];
  if (views.length < 2) return shown?.content;
  return (
    <div className="space-y-3">
      <div role="group" aria-label={label} className="segments">
        {views.map((view) => (
          <button
            key={view.name}
            type="button"
            aria-pressed={view === shown}
            onClick={() => choose(view.name)}
            className="segment"
          >
            {view.name}
          </button>
        ))}
      </div>
      {views.map((view) => (
        <div key={view.name} hidden={view !== shown} className="space-y-3">
          {view.content}
        </div>
      ))}
    </div>
  );
}
