import type { Billionths } from '@/lib/base/money';
import type { Instant, Month } from '@/lib/base/time';
import type { CloudCategory, CloudPricing, CloudProvider } from '@/lib/model/cloud-bill';

/** One row of any cloud's bill. Its texts may be parts of a large one: copy those that are kept. */
export interface BillRow {
  provider: CloudProvider;
  account: string;
  /** The subscription or member account, where an export can be limited to one. */
  member: string;
  currency: string;
  /** Effective. */
  cost: Billionths;
  /** Only usage can be a workload's: not tax, a fee, a credit or an unused commitment. */
  isUsage: boolean;
  isDatabricksCharge: boolean;
  category: CloudCategory;
  pricing: CloudPricing;
  /** With the time, these two tell a row that comes again from another row. */
  resource: string;
  meter: string;
  /** Azure's resource group. */
  group?: string;
  /** What the row shows about the kind of its export. */
  sign?: KindSign;
  /** Google's: what a commitment took off this row, and whether the row is a commitment's fee. */
  commitmentCredit?: Billionths;
  isCommitmentFee?: boolean;
}

export type KindSign = 'purchase' | 'amortized' | 'free';

/** What is read only of Databricks' rows. */
export interface Machine {
  nodeType: string | null;
  hours: number;
}

export interface BillColumn {
  /** As the clouds spell it, best first. With a dot, it may also be a field of a nested column. */
  names: string[];
  type?: 'decimal' | 'timestamp';
}

/** Typed access to a row, by a format's own names for its columns. Each throws a FieldError for a bad value. */
export interface BillCells<Name extends string> {
  has(name: Name): boolean;
  /** Empty for no value. */
  text(name: Name): string;
  /** In lower case, and mended where a spreadsheet took it for a number. */
  id(name: Name): string;
  amount(name: Name): Billionths | null;
  needAmount(name: Name): Billionths;
  quantity(name: Name): number;
  time(name: Name): Instant | null;
  month(name: Name): Month | null;
}

/** The columns that every format has a name for. */
export type CommonColumn = 'start' | 'end' | 'period' | 'cost' | 'tags';

export interface BillFormat<Name extends string = string> {
  /** Such as "an AWS Cost and Usage Report". */
  title: string;
  columns: Record<Name | CommonColumn, BillColumn>;
  required: NoInfer<Name | CommonColumn>[];
  /** Its rows may hold actual cost, which has the same header. */
  mayBeActual?: boolean;
  /** Its own dates, which have no time, are written month first. */
  monthFirst?: boolean;
  /** Makes the reader of one file's rows, which may remember what they have in common. */
  startReading(cells: BillCells<NoInfer<Name | CommonColumn>>): { row(): BillRow; machine(row: BillRow): Machine };
}

export const NO_MACHINE: Machine = { nodeType: null, hours: 0 };

export function column(...names: string[]): BillColumn {
  return { names };
}

export function amountColumn(...names: string[]): BillColumn {
  return { names, type: 'decimal' };
}

export function timeColumn(...names: string[]): BillColumn {
  return { names, type: 'timestamp' };
}

export function billFormat<Name extends string>(format: BillFormat<Name>): BillFormat {
  return format as BillFormat;
}

export function namesDatabricks(text: string): boolean {
  return /databricks/i.test(text);
}

/** A spreadsheet drops the zeros at the start of AWS's twelve digits. */
export function awsAccountOf(id: string): string {
  return id.length < 12 && /^\d+$/.test(id) ? id.padStart(12, '0') : id;
}
