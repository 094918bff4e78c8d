// Installs Apache Spark from conda-forge into the user's cache, once, and runs the jobs of jobs.py or a Thrift server on it.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const SPARK_VERSION = '4.1.2';
const PACKAGES = [`pyspark=${SPARK_VERSION}`, 'openjdk=17', 'python=3.12'];
const PREFIX = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'brickwatch', `spark-${SPARK_VERSION}`);
/** Written last, so an installation that was cut short has none. */
const STAMP = join(PREFIX, 'installed.txt');

const PYTHON = join(PREFIX, 'bin', 'python');
const SPARK_HOME = join(PREFIX, 'lib', 'python3.12', 'site-packages', 'pyspark');
const ENVIRONMENT = {
  ...process.env,
  JAVA_HOME: join(PREFIX, 'lib', 'jvm'),
  PYSPARK_PYTHON: PYTHON,
  SPARK_HOME: undefined,
  SPARK_LOCAL_IP: '127.0.0.1',
  SPARK_LOCAL_HOSTNAME: 'localhost',
};

const run = promisify(execFile);

export interface LocalRun {
  job: string;
  clusterId: string;
  settings: Record<string, string>;
}

export async function installSpark(): Promise<void> {
  if (existsSync(STAMP)) return;
  if (spawnSync('micromamba', ['--version']).error) {
    throw new Error(
      'This test installs Apache Spark with micromamba, which is not on the PATH. Install it, and try again.',
    );
  }
  console.log(`Installing Apache Spark ${SPARK_VERSION} and a JDK into ${PREFIX}. This happens once.`);
  rmSync(PREFIX, { recursive: true, force: true });
  await run('micromamba', [
    'create',
    '-y',
    '-q',
    '-p',
    PREFIX,
    '--override-channels',
    '-c',
    'conda-forge',
    ...PACKAGES,
  ]);
  writeFileSync(STAMP, PACKAGES.join('\n'));
}

/** Leaves their event logs in the folder, which must exist. */
export async function runOnSpark(logFolder: string, runs: LocalRun[]): Promise<void> {
  const script = fileURLToPath(new URL('jobs.py', import.meta.url));
  await run(PYTHON, [script, logFolder, JSON.stringify(runs)], { env: ENVIRONMENT, cwd: dirname(logFolder) });
}

/** Starts Spark's Thrift server on loopback, with an empty catalog. It keeps its files in the folder. */
export async function startThriftServer(folder: string) {
  const port = await freePort();
  const settings = {
    'spark.ui.enabled': 'false',
    'spark.sql.catalogImplementation': 'in-memory',
    'spark.sql.shuffle.partitions': '2',
    // Half an hour off, so that a statement that leans on the session's zone fails the test.
    'spark.sql.session.timeZone': 'Asia/Kolkata',
    'spark.local.dir': folder,
    'spark.driver.extraJavaOptions': `-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Djava.io.tmpdir=${folder}`,
  };
  const hiveSettings = {
    // The HTTP transport would listen on every interface.
    'hive.server2.transport.mode': 'binary',
    'hive.server2.thrift.bind.host': '127.0.0.1',
    'hive.server2.thrift.port': port,
    'hive.server2.authentication': 'NOSASL',
    'hive.server2.enable.doAs': 'false',
    'hive.exec.scratchdir': join(folder, 'scratch'),
  };
  const flags = (flag: string, values: object) => Object.entries(values).flatMap((pair) => [flag, pair.join('=')]);
  const server = spawn(
    join(SPARK_HOME, 'bin', 'spark-submit'),
    [
      ...['--class', 'org.apache.spark.sql.hive.thriftserver.HiveThriftServer2', '--master', 'local[1]'],
      ...[...flags('--conf', settings), 'spark-internal', ...flags('--hiveconf', hiveSettings)],
    ],
    // These two of Hive's would win over the settings.
    {
      env: {
        ...ENVIRONMENT,
        SPARK_HOME,
        HIVE_SERVER2_THRIFT_BIND_HOST: undefined,
        HIVE_SERVER2_THRIFT_PORT: undefined,
      },
      cwd: folder,
      stdio: ['ignore', 'ignore', 'pipe'],
    },
  );
  const ended = once(server, 'exit');
  let log = '';
  await new Promise<void>((resolve, reject) => {
    server.stderr.on('data', (chunk) => {
      log = (log + chunk).slice(-20_000);
      if (log.includes(`ThriftBinaryCLIService on port ${port}`)) resolve();
    });
    ended.then(() => reject(new Error(`Spark's Thrift server did not start:\n${log}`)), reject);
  });
  return {
    port,
    pid: server.pid,
    async stop() {
      server.kill('SIGKILL');
      await ended;
    },
  };
}

async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
