import type { FoundFile } from '@/lib/ingest/files/read-path';

/** One look at a watched folder. */
export interface FolderLook {
  folder: string;
  /** New is a file that has not been read at its present size and time. */
  files: (FoundFile & { isNew: boolean })[];
  /** The file is not new again until it changes. */
  done(file: FoundFile): void;
}
