'use client';

import { useRouter } from 'next/navigation';
import { useEffect, type ReactNode } from 'react';
import { Badge } from '@/app/components/tone';
import { askActivity } from './ask-activity';

/** Says that the figures are about to change, and brings the page up to date when they have. */
export function BusyBadge({ doing }: { doing: string }): ReactNode {
  const router = useRouter();
  useEffect(() => {
    let shown = true;
    void (async () => {
      while (shown) {
        const activity = await askActivity();
        if (shown && activity && activity.doing !== doing) router.refresh();
      }
    })();
    return () => void (shown = false);
  }, [doing, router]);
  return (
    <span className="shrink-0 print:hidden" title="The page updates when this has finished.">
      <Badge tone="accent">{doing}…</Badge>
    </span>
  );
}
