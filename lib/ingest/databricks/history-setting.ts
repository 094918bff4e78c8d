import { UserError } from '@/lib/base/errors';
import type { Environment } from '@/lib/base/settings/paths';

/** Whether the days before a first sync's window are summed on the warehouse, instead of read row by row. */
export function sumsHistory(env: Environment): boolean {
  const value = env.BRICKWATCH_HISTORY?.trim().toLowerCase() || 'detailed';
  if (value !== 'detailed' && value !== 'summed') throw new UserError('Set BRICKWATCH_HISTORY to detailed or summed.');
  return value === 'summed';
}
