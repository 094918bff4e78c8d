import type { NextRequest } from 'next/server';
import { requireViewer } from '@/app/access/viewer';
import { readDoing, readOutcome } from '@/app/following/followed-jobs';
import type { Activity } from '@/app/following/outcome';

export async function GET(request: NextRequest): Promise<Response> {
  const { store, ownStore } = await requireViewer();
  const job = request.nextUrl.searchParams.get('job');
  const activity: Activity = {
    doing: readDoing(store),
    outcome: job === null ? undefined : readOutcome([store, ownStore], job),
  };
  return Response.json(activity, { headers: { 'cache-control': 'no-store' } });
}
