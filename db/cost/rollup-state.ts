import { z } from 'zod';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import type { PriceBasis } from '@/lib/cost/price-list';
import { recognitionFingerprint } from '@/lib/workloads/billing/recognition';
import { readSetting } from '../settings';
import type { Store } from '../store';

/** The price basis of the rollups. */
export const ROLLUP_STATE: StoredSetting<PriceBasis> = {
  key: 'cost-rollups',
  schema: z.object({ currency: z.string(), builtIn: z.boolean(), ownPrices: z.boolean().optional() }),
  fallback: { currency: 'USD', builtIn: true },
};

/** The `recognitionFingerprint` under which the rollups got their resources. */
export const ROLLUP_RECOGNITION: StoredSetting<string> = { key: 'cost-recognition', schema: z.string(), fallback: '' };

export function isRecognitionOutdated(store: Store): boolean {
  return readSetting(store, ROLLUP_RECOGNITION) !== recognitionFingerprint();
}
