import { answerWithToken } from '@/app/access/answer-with-token';
import { readStoredAnalysis } from '@/db/findings/stored-analysis';
import { readPatchRequest } from '@/db/fixes/patch-request';
import { ENDPOINTS } from '@/lib/reports/api/endpoints';

export function GET(request: Request): Response {
  return answerWithToken(request, ENDPOINTS.patch, (store, { keys }) =>
    readPatchRequest(store, readStoredAnalysis(store), keys?.split(',')),
  );
}
