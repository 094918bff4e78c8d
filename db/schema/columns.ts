import { sql, type SQL, type SQLWrapper } from 'drizzle-orm';
import { customType } from 'drizzle-orm/sqlite-core';
import type { Billionths } from '@/lib/base/money';

/** A 64-bit integer. The driver reads integers as floats, so select large values and sums with the two below. */
export const billionths = customType<{ data: Billionths; driverData: bigint | number }>({
  dataType: () => 'integer',
  fromDriver: (value) => BigInt(value),
});

/** For a whole company's bill, which in yen or rupiah can pass 64 bits. */
export const billionthsAsText = customType<{ data: Billionths; driverData: string }>({
  dataType: () => 'text',
  toDriver: String,
  fromDriver: BigInt,
});

export function exactly(column: SQLWrapper): SQL<Billionths> {
  return sql`cast(${column} as text)`.mapWith(BigInt);
}

export function exactSum(column: SQLWrapper): SQL<Billionths> {
  return exactly(sql`coalesce(sum(${column}), 0)`);
}
