import { isSameOrigin } from '@/app/access/same-origin';
import { requireViewer } from '@/app/access/viewer';
import { saveChosenTotal } from '@/db/access/chosen-total';
import { localPath } from '@/lib/access/local-path';
import { TOTAL_NAMES } from '@/lib/cost/totals';

/** Remembers the total that `CountingSwitch` posts, and goes back to its page, where the keyboard carries on from it. */
export async function POST(request: Request): Promise<Response> {
  const { ownStore, viewer } = await requireViewer();
  if (!isSameOrigin(request)) return new Response(null, { status: 403 });
  const { searchParams } = new URL(request.url);
  const total = TOTAL_NAMES.find((name) => name === searchParams.get('total'));
  if (!total) return new Response(`The total must be one of ${TOTAL_NAMES.join(', ')}.`, { status: 400 });
  saveChosenTotal(ownStore, viewer.id, total);
  return new Response(null, { status: 303, headers: { location: `${localPath(searchParams.get('next'))}#total` } });
}
