// What the clouds' names of files and folders say about a delivery.

const PERIOD = /^(\d{8}-\d{8}|billing_period=.+|month=\d\d?)$/i;
const RUN = /[a-f\d]{8}(-[a-f\d]{4}){3}-[a-f\d]{12}|^20\d\d-?\d\d-?\d\dT?\d\d[:_-]?\d\d/i;
const EXTENSIONS = /(\.(csv|tsv|txt|json|jsonl|ndjson|parquet|snappy|xlsx|gz|gzip|zst|zstd|zip))+$/i;
/** `report-00001`, `part_0_0001`, `000000000002`. A lone `-2` may as well be a second download. */
const PART_NUMBER = /(?<![a-z])part[-_ ]?\d.*$|(?<!\d)00\d{2,}$/i;

export function segmentsOf(path: string): string[] {
  return path.split(/[\\/]/).filter((segment) => segment !== '');
}

export function folderOf(path: string): string {
  return path.replace(/[\\/]?[^\\/]*$/, '');
}

export function nameWithoutPacking(path: string): string {
  return (segmentsOf(path).at(-1) ?? '').replace(/\.(gz|zip)$/i, '');
}

export function bareNameOf(path: string): string {
  return nameWithoutPacking(path).replace(EXTENSIONS, '');
}

export function isNumberedPart(path: string): boolean {
  return PART_NUMBER.test(bareNameOf(path));
}

/** The name that a delivery's parts share. The end of a date is no part's number. */
export function stemOf(path: string): string {
  const name = bareNameOf(path);
  return name.replace(PART_NUMBER.test(name) ? PART_NUMBER : /(?<!\d|\d{4}[-_]|\d{4}[-_]\d\d[-_])\d{1,3}$/, '');
}

/** The path up to the folder in which a cloud keeps all runs of one month. */
export function periodFolderOf(path: string): string | null {
  for (let folder = folderOf(path); folder !== ''; folder = folderOf(folder)) {
    if (PERIOD.test(segmentsOf(folder).at(-1) ?? '')) return folder;
  }
  return null;
}

/** Of the two folders above a file, those that are named after a run: its time, its id or both. */
export function runFolderOf(path: string): string | null {
  const folders = segmentsOf(folderOf(path)).slice(-2);
  return folders.filter((folder) => RUN.test(folder) && !PERIOD.test(folder)).join('/') || null;
}

export function commonStart(a: string[], b: string[]): number {
  const different = a.findIndex((segment, at) => segment !== b[at]);
  return different < 0 ? a.length : different;
}
