'use client';

import { useEffect, type ReactNode } from 'react';

/** When a page turns into another by itself, the browser would keep its place, below the new page's start. */
export function LeaveAtTop(): ReactNode {
  useEffect(() => {
    const { pathname } = location;
    return () => {
      if (location.pathname === pathname) scrollTo(0, 0);
    };
  }, []);
  return null;
}
