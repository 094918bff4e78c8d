import type { Conversion } from './conversion';

/** They run in this order, after every migration, and so write the tables as they are today. */
export const CONVERSIONS: Conversion[] = [];
