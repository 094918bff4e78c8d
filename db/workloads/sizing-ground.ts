import { eq } from 'drizzle-orm';
import { sizingLimitsOf, type SizingGround } from '@/lib/findings/analysis/advise-size';
import type { Window } from '@/lib/model/window';
import type { ClassicWorkload } from '@/lib/model/workload';
import { RULE_THRESHOLDS } from '@/lib/rules/engine/thresholds';
import { riskFor, SIZING_RISK } from '@/lib/sizing/risk';
import { tunings } from '../schema/tunings';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readAnalysedCatalog } from './account-catalog';
import { readClusterEvents } from './cluster-events';
import { readSparkApplications } from './spark-runs';

export interface StoredGround extends SizingGround {
  started?: typeof tunings.$inferSelect;
}

/** All that sizing and trials know of one workload besides its own history, by today's settings. */
export function readSizingGround(store: Store, workload: ClassicWorkload, window: Window): StoredGround {
  return {
    window,
    catalog: readAnalysedCatalog(store, window.asOf),
    risk: riskFor(readSetting(store, SIZING_RISK), workload.key),
    started: store.select().from(tunings).where(eq(tunings.key, workload.key)).get(),
    applications: readSparkApplications(store, workload, window),
    events: readClusterEvents(store, workload, window),
    ...sizingLimitsOf(readSetting(store, RULE_THRESHOLDS)),
  };
}
