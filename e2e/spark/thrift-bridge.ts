import { once } from 'node:events';
import { Service, thrift, Types } from '../warehouse/driver-packages';

const PROTOCOL = Types.TProtocolVersion.HIVE_CLI_SERVICE_PROTOCOL_V10;
const MOST_ROWS_IN_A_FETCH = 500;

/**
 * Passes the Databricks driver's calls on to Spark's Thrift server. It mends only what the two dialects of the protocol
 * spell differently, and never a statement or a value. All go over one socket, since Spark ends a session with its socket.
 */
export class ThriftBridge {
  /** Of the sessions that are opened from now on. */
  ansi = true;
  /** Those of the driver, with Spark's reason where one failed. */
  readonly statements: { text: string; error?: string }[] = [];

  private constructor(
    private readonly socket,
    private readonly spark,
  ) {}

  static async connect(port: number): Promise<ThriftBridge> {
    const socket = thrift.createConnection('127.0.0.1', port, {});
    await once(socket, 'connect');
    return new ThriftBridge(socket, thrift.createClient(Service, socket));
  }

  /** The reply to one Thrift message. */
  answer(message: Buffer): Promise<{ reply: Buffer }> {
    return new Promise((resolve) => {
      const handler = new Proxy({}, { get: (_, call: string) => (request: object) => this.pass(call, request) });
      const output = new thrift.TBufferedTransport(undefined, (reply: Buffer) => resolve({ reply }));
      thrift.TBufferedTransport.receiver((input: unknown) =>
        new Service.Processor(handler).process(new thrift.TBinaryProtocol(input), new thrift.TBinaryProtocol(output)),
      )(message);
    });
  }

  /** For a test's own set-up. They run in one session, and the first that fails throws. */
  async run(...statements: string[]): Promise<void> {
    const { sessionHandle } = await this.pass('OpenSession', new Types.TOpenSessionReq());
    try {
      for (const statement of statements) await this.execute(sessionHandle, statement);
    } finally {
      await this.spark.CloseSession(new Types.TCloseSessionReq({ sessionHandle }));
    }
  }

  close(): void {
    this.socket.destroy();
  }

  private async pass(call: string, request) {
    if (call === 'OpenSession') request.client_protocol = PROTOCOL;
    if (call === 'FetchResults') request.maxRows = MOST_ROWS_IN_A_FETCH;
    if (call === 'ExecuteStatement') this.statements.push({ text: request.statement });
    const response = await this.spark[call](request);
    const error = response.errorMessage ?? response.status.errorMessage;
    if (error) Object.assign(this.statements.at(-1) ?? {}, { error });
    if (call === 'OpenSession') await this.execute(response.sessionHandle, `SET spark.sql.ansi.enabled = ${this.ansi}`);
    if (call === 'GetResultSetMetadata' && response.schema) {
      response.resultFormat = Types.TSparkRowSetType.COLUMN_BASED_SET;
      for (const column of response.schema.columns) column.position += 1;
    }
    return response;
  }

  private async execute(sessionHandle: object, statement: string): Promise<void> {
    const { status } = await this.spark.ExecuteStatement(new Types.TExecuteStatementReq({ sessionHandle, statement }));
    if (status.errorMessage) throw new Error(`${status.errorMessage}\n${statement}`);
  }
}
