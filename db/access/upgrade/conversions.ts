import type { Conversion } from './conversion';
import { METRICS } from './convert-metrics';

/** They run in this order, after every migration, and so write the tables as they are today. */
export const CONVERSIONS: Conversion[] = [METRICS];
