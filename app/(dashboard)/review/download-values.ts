import type { ShownReview } from '@/lib/reports/review/review';

/** The parameters that give a download of the review on the screen. */
export function downloadValues({ from, total }: ShownReview): Record<string, string> {
  return { week: from, total };
}
