import { randomUUID } from 'node:crypto';
import { STORED_CATALOG, type Catalog } from './catalog';
import { deltaStatement } from './delta-tables';
import { Service, thrift, Types } from './driver-packages';
import { inDatabricksWords, MESSAGES, type Failure, type Faults } from './faults';
import { ResultSet } from './result-set';
import { inDuckDbWords } from './spark-dialect';

/** A test may change these while the warehouse runs. */
export interface Behaviour {
  catalog: string;
  format: 'arrow' | 'columns';
  /** The zone of a session that sets none. */
  timeZone: string;
  /** `refused` fails a session that asks for any; `ignored` also leaves DuckDB's dialect as it is. */
  sessionSettings: 'honoured' | 'refused' | 'ignored';
  /** Sends this many rows at a time, whatever was asked for. */
  rowsPerFetch?: number;
  /** An answer of more rows is refused as too much data. */
  mostRows?: number;
  /** Answers a statement only when polled, as a slow one is. */
  polled?: boolean;
}

interface StatementLog {
  text: string;
  rowsSent: number;
  tags: string | undefined;
  lz4: boolean;
}

interface Session {
  timeZone: string;
  tags?: string;
}

interface Operation {
  log: StatementLog;
  result?: ResultSet;
  error?: string;
  endless?: boolean;
}

interface Request {
  sessionHandle?: { sessionId: { guid: Buffer } };
  operationHandle?: { operationId: { guid: Buffer } };
  configuration?: Record<string, string>;
  statement?: string;
  canDecompressLZ4Result?: boolean;
  getDirectResults?: { maxRows: unknown };
  maxRows?: unknown;
}

const OK = { statusCode: Types.TStatusCode.SUCCESS_STATUS };
const refusal = (errorMessage: string) => ({ status: { statusCode: Types.TStatusCode.ERROR_STATUS, errorMessage } });

export class ThriftService {
  readonly statements: StatementLog[] = [];
  readonly sessions = new Map<string, Session>();
  sessionsOpened = 0;
  /** Of all replies, after compression and before TLS. */
  bytesSent = 0;
  private readonly operations = new Map<string, Operation>();

  constructor(
    private readonly catalog: Catalog,
    private readonly behaviour: Behaviour,
    private readonly faults: Faults,
  ) {}

  /** The reply to one Thrift message, and the failure, if any, that the HTTP server must add. */
  answer(message: Buffer): Promise<{ reply: Buffer; failure?: Failure }> {
    return new Promise((resolve) => {
      let failure: Failure | undefined;
      const handler = new Proxy(
        {},
        {
          get: (_, call: string) => (request: Request) => {
            const operation = this.operations.get(request.operationHandle?.operationId.guid.toString('hex') ?? '');
            failure = this.faults.take(call, request.statement ?? operation?.log.text);
            return this.handle(call, request, operation, failure);
          },
        },
      );
      const output = new thrift.TBufferedTransport(undefined, (reply: Buffer) => {
        this.bytesSent += reply.length;
        resolve({ reply, failure });
      });
      thrift.TBufferedTransport.receiver((input: unknown) =>
        new Service.Processor(handler).process(new thrift.TBinaryProtocol(input), new thrift.TBinaryProtocol(output)),
      )(message);
    });
  }

  private async handle(call: string, request: Request, operation?: Operation, failure?: Failure): Promise<object> {
    if (typeof failure === 'object' && 'http' in failure) return { status: OK };
    const error = typeof failure === 'object' ? failure.error : undefined;
    const sessionId = request.sessionHandle?.sessionId.guid.toString('hex') ?? '';
    if (call === 'OpenSession') return this.openSession(request.configuration ?? {}, error);
    if (call === 'CloseSession') this.sessions.delete(sessionId);
    if (call === 'CloseOperation') this.operations.delete(request.operationHandle!.operationId.guid.toString('hex'));
    if (/^(Close|Cancel)/.test(call)) return { status: OK };
    if (call === 'ExecuteStatement') {
      const session = this.sessions.get(sessionId);
      return session
        ? this.execute(request, session, { error, endless: failure === 'run-for-ever' })
        : refusal('Invalid SessionHandle');
    }
    if (error || !operation) return refusal(error ?? 'Invalid OperationHandle');
    if (call === 'GetOperationStatus') return statusOf(operation);
    if (call === 'GetResultSetMetadata') return { status: OK, ...operation.result!.metadata() };
    return this.fetch(operation, request.maxRows);
  }

  private openSession(settings: Record<string, string>, error?: string): object {
    const { sessionSettings, timeZone } = this.behaviour;
    const serverProtocolVersion = Types.TProtocolVersion.SPARK_CLI_SERVICE_PROTOCOL_V8;
    const [setting] = Object.keys(settings);
    if (error || (setting && sessionSettings === 'refused')) {
      return { ...refusal(error ?? `Configuration ${setting} is not available.`), serverProtocolVersion };
    }
    const sessionId = newHandle();
    this.sessionsOpened += 1;
    this.sessions.set(sessionId.guid.toString('hex'), {
      timeZone: (sessionSettings === 'honoured' && settings.timezone) || timeZone,
      tags: settings.QUERY_TAGS,
    });
    return { status: OK, serverProtocolVersion, sessionHandle: { sessionId } };
  }

  private async execute(request: Request, session: Session, planned: Partial<Operation>): Promise<object> {
    const log = { text: request.statement!, rowsSent: 0, tags: session.tags, lz4: !!request.canDecompressLZ4Result };
    const operation: Operation = { log, ...planned };
    const operationId = newHandle();
    this.statements.push(log);
    this.operations.set(operationId.guid.toString('hex'), operation);
    if (!operation.error) Object.assign(operation, await this.run(log, session));
    const handle = { status: OK, operationHandle: { operationId, operationType: 0, hasResultSet: true } };
    if (this.behaviour.polled || operation.endless || !request.getDirectResults) return handle;
    const operationStatus = statusOf(operation);
    if (!operation.result) return { ...handle, directResults: { operationStatus } };
    const resultSetMetadata = { status: OK, ...operation.result.metadata() };
    const resultSet = await this.fetch(operation, request.getDirectResults.maxRows);
    if (!resultSet.hasMoreRows) this.operations.delete(operationId.guid.toString('hex'));
    const closeOperation = resultSet.hasMoreRows ? undefined : { status: OK };
    return { ...handle, directResults: { operationStatus, resultSetMetadata, resultSet, closeOperation } };
  }

  private async run({ text, lz4 }: StatementLog, session: Session): Promise<Partial<Operation>> {
    const { catalog, format, mostRows = Infinity, sessionSettings } = this.behaviour;
    const likeSpark = sessionSettings !== 'ignored';
    let statement = inDuckDbWords(text.replace(RegExp(`\`?\\b${catalog}\`?\\.(?=\\w+\\.)`, 'g'), `${STORED_CATALOG}.`));
    if (likeSpark) {
      session.timeZone = /^SET TIME ZONE '(.*)'$/.exec(text)?.[1] ?? session.timeZone;
      statement = statement.replaceAll('AS TIMESTAMP)', 'AS TIMESTAMPTZ)');
    }
    try {
      const result = await this.catalog.execute(deltaStatement(text, STORED_CATALOG) ?? statement, session.timeZone);
      if (result.rowCount > mostRows) return { error: MESSAGES.tooMuchData };
      return { result: new ResultSet(result, { format, lz4, dropsOffsets: likeSpark }) };
    } catch (error) {
      const { message } = error as Error;
      return { error: likeSpark ? inDatabricksWords(message, text) : message };
    }
  }

  private async fetch({ result, log }: Operation, maxRows: unknown) {
    const results = await result!.next(this.behaviour.rowsPerFetch ?? Number(maxRows));
    log.rowsSent = result!.sent;
    return { status: OK, hasMoreRows: result!.hasMore, results };
  }
}

function statusOf({ error, endless }: Operation): object {
  const state = endless ? 'RUNNING_STATE' : error ? 'ERROR_STATE' : 'FINISHED_STATE';
  return { status: OK, operationState: Types.TOperationState[state], errorMessage: error, displayMessage: error };
}

/** The driver formats these bytes as a UUID, and refuses any others. */
function newHandle() {
  const bytes = () => Buffer.from(randomUUID().replaceAll('-', ''), 'hex');
  return { guid: bytes(), secret: bytes() };
}
