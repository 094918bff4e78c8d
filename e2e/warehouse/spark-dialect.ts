// What Spark SQL spells or does otherwise than DuckDB. `npm run test:spark` runs the same statements on Spark itself.
import { DuckDBScalarFunction, VARCHAR, type DuckDBConnection } from '@duckdb/node-api';
import { memoized } from '@/lib/base/memoized';

/** They go where every connection looks first. */
const MACROS = [
  'shiftleft(bits, places) AS bits << places',
  'unix_seconds(moment) AS CAST(floor(epoch(moment)) AS BIGINT)',
  'timestamp_seconds(seconds) AS to_timestamp(seconds)',
  'unix_millis(moment) AS CAST(floor(epoch_us(moment) / 1000) AS BIGINT)',
  'sha2(text, bits) AS sha256(text)',
  "conv(digits, base, wanted) AS CAST(CAST('0x' || digits AS BIGINT) AS VARCHAR)",
  'array_join(items, glue) AS array_to_string(items, glue)',
  'json_text(item) AS CAST(to_json(item) AS VARCHAR)',
  'map_from_arrays(keys, items) AS map(keys, items)',
];

/** Functions that DuckDB has under another name, or whose name it uses for something else. */
const RENAMED = {
  transform: 'list_transform',
  to_json: 'json_text',
  explode: 'unnest',
  array: 'list_value',
  collect_list: 'list',
  octet_length: 'strlen',
  regexp_replace: 'java_regexp_replace',
};

const LITERAL = /('(?:[^'\\]|\\.)*')/s;

export async function addSparkFunctions(connection: DuckDBConnection): Promise<void> {
  await connection.run(MACROS.map((macro) => `CREATE MACRO memory.main.${macro};`).join('\n'));
  // DuckDB's own replaces only the first match, and cannot look ahead or behind.
  connection.registerScalarFunction(
    DuckDBScalarFunction.create({
      name: RENAMED.regexp_replace,
      parameterTypes: [VARCHAR, VARCHAR, VARCHAR],
      returnType: VARCHAR,
      mainFunction(_, input, output) {
        const patternOf = memoized(javaPattern);
        input.getRows().forEach((row, at) => {
          const [text, pattern, replacement] = row as string[];
          output.setItem(at, row.includes(null) ? null : text.replace(patternOf(pattern), replacement));
        });
        output.flush();
      },
    }),
  );
}

function javaPattern(pattern: string): RegExp {
  const [, flags = '', source] = /^(?:\(\?([is]+)\))?(.*)$/s.exec(pattern)!;
  // JavaScript has no possessive `*+`, which is used only to spare Java's stack.
  return new RegExp(source.replaceAll(')*+', ')*'), `g${flags}`);
}

/** In a literal of Spark's, a backslash escapes the next character. */
export function inDuckDbWords(statement: string): string {
  const parts = statement.split(LITERAL).map((part, at) =>
    at % 2 === 1
      ? part.replace(/\\(.)/gs, (_, escaped) => (escaped === "'" ? "''" : escaped))
      : part
          .replace(/\b\w+(?=\()/g, (name) => RENAMED[name] ?? name)
          .replace(/\b(\w+) -> /g, 'lambda $1: ')
          .replaceAll('`', '"'),
  );
  return parts.join('');
}
