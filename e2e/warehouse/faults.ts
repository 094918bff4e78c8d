export type Call = 'OpenSession' | 'ExecuteStatement' | 'GetOperationStatus' | 'FetchResults' | 'token';

export type Failure =
  | { http: number; reason?: string; retryAfter?: number; headers?: Record<string, string>; body?: string }
  /** An error of the statement or the session, in the server's words. */
  | { error: string }
  /** Takes the request and never answers. */
  | 'hang'
  /** Closes the connection half-way through the answer. */
  | 'drop'
  /** Answers 200 with half a message, as a broken proxy does. */
  | 'truncate'
  /** Reports the statement as running for ever. */
  | 'run-for-ever';

export interface Fault {
  on: Call;
  with: Failure;
  /** Only for calls about a statement that matches. */
  statement?: RegExp;
  /** Matching calls that pass first. */
  after?: number;
  /** How often it strikes. The default is always. */
  times?: number;
}

export const MESSAGES = {
  tableNotFound: (table: string) =>
    `[TABLE_OR_VIEW_NOT_FOUND] The table or view \`${table.split('.').join('`.`')}\` cannot be found. SQLSTATE: 42P01`,
  schemaNotFound: (schema: string) => `[SCHEMA_NOT_FOUND] The schema \`system\`.\`${schema}\` cannot be found.`,
  noGrant: (table: string) =>
    `[INSUFFICIENT_PERMISSIONS] Insufficient privileges: User does not have SELECT on Table '${table}'. SQLSTATE: 42501`,
  unknownColumn: (column: string) =>
    `[UNRESOLVED_COLUMN.WITH_SUGGESTION] A column, variable, or function parameter with name \`${column}\` cannot be resolved. SQLSTATE: 42703`,
  unknownField: (field: string) => `[FIELD_NOT_FOUND] No such struct field \`${field}\`. SQLSTATE: 42704`,
  tooMuchData: 'System Table query returned too much data. Please repeat query with more selective predicates.',
  resultTooLarge:
    'Job aborted due to stage failure: Total size of serialized results of 9 tasks (4.0 GiB) is bigger than spark.driver.maxResultSize 4.0 GiB.',
  blockedAddress: 'Source IP address: 203.0.113.7 is blocked by Databricks IP ACL for workspace: 1',
  realTime: 'BAD_REQUEST: Lakehouse/RT is not supported for Thrift protocol.',
  invalidToken: 'Invalid access token.',
  noCredential: 'Credential was not sent or was of an unsupported type for this API.',
  noWarehouseRight: 'You do not have permission to use the SQL Warehouse',
};

export class Faults {
  private planned: (Fault & { after: number; times: number })[] = [];

  add(fault: Fault): void {
    this.planned.push({ after: 0, times: Infinity, ...fault });
  }

  clear(): void {
    this.planned = [];
  }

  take(call: string, statement = ''): Failure | undefined {
    for (const fault of this.planned) {
      if (fault.on !== call || fault.times <= 0 || fault.statement?.test(statement) === false) continue;
      if (fault.after-- > 0) continue;
      fault.times -= 1;
      return fault.with;
    }
  }
}

/** DuckDB's error, as Databricks would word it. */
export function inDatabricksWords(message: string, statement: string): string {
  const column = /(?:Referenced column|Column) "(\w+)"/.exec(message)?.[1];
  const field = /Could not find key "(\w+)"/.exec(message)?.[1];
  if (column) return MESSAGES.unknownColumn(column);
  if (field) return MESSAGES.unknownField(field);
  if (!/(Table|Catalog|Schema) .*does not exist/.test(message)) return message;
  return MESSAGES.tableNotFound(/FROM (\S+)/.exec(statement)?.[1] ?? '');
}
