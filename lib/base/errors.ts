/** A failure that the user can fix. Its message names the cause and the remedy, and is shown without a stack. */
export class UserError extends Error {
  override name = 'UserError';
}

/** The Databricks driver also throws plain objects that carry a message. */
export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}

/** The form was filled in on a page that no longer shows what is stored. */
export class StaleEdit extends UserError {
  constructor(change = 'Someone has changed this meanwhile.') {
    super(`${change} Nothing was saved. The page is now up to date: look again, and repeat it if it still applies.`);
  }
}
