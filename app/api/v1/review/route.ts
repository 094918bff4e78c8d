import { answerWithToken } from '@/app/access/answer-with-token';
import { readReviewAnswer } from '@/db/reports/review/read-review';
import { countedAs } from '@/db/scope';
import { ENDPOINTS } from '@/lib/reports/api/endpoints';

export function GET(request: Request): Response {
  return answerWithToken(request, ENDPOINTS.review, (store, { week, withCloud, net }) =>
    readReviewAnswer(countedAs(store, { cloud: !!withCloud, net: !!net }), Date.now(), week),
  );
}
