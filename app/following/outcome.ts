/** What a form tells its user. */
export interface Outcome {
  ok: boolean;
  message: string;
  /** Warnings of a job that it started. */
  notices?: string[];
  /** The ticket of a job that goes on. The message then says how far it is. */
  job?: string;
}

/** What `/activity` answers. */
export interface Activity {
  /** What a job is doing to the figures now, or null. */
  doing: string | null;
  /** Of the job that was asked for. */
  outcome?: Outcome;
}
