import { answerWithToken } from '@/app/access/answer-with-token';
import { readStoredAnalysis } from '@/db/findings/stored-analysis';
import { actionsJson } from '@/db/reports/actions-json';
import { ENDPOINTS } from '@/lib/reports/api/endpoints';

export function GET(request: Request): Response {
  return answerWithToken(request, ENDPOINTS.actions, (store, { status }) =>
    actionsJson(store, readStoredAnalysis(store, status)),
  );
}
