import type { ReactNode } from 'react';
import { Notice } from '@/app/components/notice';
import { formatDay } from '@/lib/base/format';
import type { Day } from '@/lib/base/time';

export function StaleNotice({ asOf }: { asOf: Day }): ReactNode {
  return (
    <Notice tone="warn" title={`These figures end on ${formatDay(asOf)}.`}>
      What was spent since is not counted, and no alert goes out until newer usage is loaded.
    </Notice>
  );
}
