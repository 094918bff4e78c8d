// The entry of a renderer's thread, which is built as dist/render-pages.js.
import { workerData } from 'node:worker_threads';
import next from 'next';
import { answerRequests } from './renderers/answer-requests';

const { dir, origin } = workerData as { dir: string; origin: string };
const { hostname, port } = new URL(origin);
const app = next({ dir, dev: false, hostname, port: Number(port || 80) });
await app.prepare();
const handle = app.getRequestHandler();
answerRequests((request, response) => void handle(request, response));
