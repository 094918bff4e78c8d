// Splits a CSV file into rows and does nothing else, with the library or with the product's own splitter.
import { createReadStream } from 'node:fs';
import { finished } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { parse } from 'csv-parse';
import { CsvSplitter } from '@/lib/ingest/files/formats/csv-splitter';

const [parser, path = ''] = process.argv.slice(2);
const bytes = createReadStream(path).pipe(createGunzip({ chunkSize: 65_536 }));
let rows = 0;
if (parser === 'csv-parse') await finished(bytes.pipe(parse()).on('data', () => (rows += 1)));
else {
  const splitter = new CsvSplitter({ separator: ',', backslashes: false });
  for await (const text of bytes.setEncoding('utf8')) rows += splitter.push(text).length;
}
console.log(rows);
