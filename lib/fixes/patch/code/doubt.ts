/** A line of a file, whose path is from the repository's root. */
export interface Spot {
  file: string;
  line: number;
}

/** Why a fix is left to a person. Its message is a clause that can follow the spot. */
export class Doubt extends Error {
  override name = 'Doubt';

  constructor(
    reason: string,
    readonly at: Spot | null = null,
  ) {
    super(reason);
  }
}

export function spotText({ file, line }: Spot): string {
  return `${file}:${line}`;
}

export function orDoubt<Result>(work: () => Result): Result | Doubt {
  try {
    return work();
  } catch (error) {
    if (error instanceof Doubt) return error;
    throw error;
  }
}

/** Null where there is a doubt. */
export function ifSure<Result>(work: () => Result): Result | null {
  const result = orDoubt(work);
  return result instanceof Doubt ? null : result;
}
