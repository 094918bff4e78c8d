import type { Conversion } from './conversion';
import { COST_RUNS } from './convert-cost-runs';
import { METRICS } from './convert-metrics';
import { TAGS } from './convert-tags';

/** They run in this order, after every migration, and so write the tables as they are today. */
export const CONVERSIONS: Conversion[] = [METRICS, TAGS, COST_RUNS];
