import type { Activity } from './outcome';

const PAUSE_MS = 800;

/** After a pause. Null when the server cannot be reached or the session has ended, which may both pass. */
export async function askActivity(job?: string): Promise<Activity | null> {
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  try {
    const response = await fetch(job ? `/activity?job=${job}` : '/activity', { redirect: 'manual' });
    return response.ok ? ((await response.json()) as Activity) : null;
  } catch {
    return null;
  }
}
