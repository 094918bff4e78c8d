import { answerWithToken } from '@/app/access/answer-with-token';
import { readCostAnswer } from '@/db/cost/cost-answer';
import { costJson } from '@/db/reports/cost-json';
import { ENDPOINTS } from '@/lib/reports/api/endpoints';

export function GET(request: Request): Response {
  return answerWithToken(request, ENDPOINTS.cost, (store, { filter, ...query }) =>
    costJson(readCostAnswer(store, { ...query, filters: filter })),
  );
}
