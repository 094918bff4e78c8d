import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '@/e2e/fixtures/store';
import { folderOfBatch, saveUpload } from './save-upload';

async function* chunks(...texts: string[]) {
  for (const text of texts) yield Buffer.from(text);
}

test.each(['usage.csv', '../../brickwatch.db', '..', '', 'a\0b', '\u{1F9F1}'.repeat(300)])(
  'a file stays in a folder of its own, whatever its name (%#)',
  async (name) => {
    const parent = scratchFolder();
    const path = await saveUpload(folderOfBatch(parent, 'a-batch-1'), name, chunks('ab', 'cd'), 4);
    expect(dirname(dirname(path))).toBe(parent);
    expect(readFileSync(path, 'utf8')).toBe('abcd');
  },
);

test('a file over the limit is refused as it arrives, and nothing stays', async () => {
  const parent = scratchFolder();
  async function* endless() {
    for (;;) yield Buffer.alloc(1024);
  }
  await expect(saveUpload(folderOfBatch(parent, 'a-batch-1'), 'usage.csv', endless(), 2 ** 20)).rejects.toThrow('An upload may be 1 MB at most');
  expect(readdirSync(parent)).toEqual([]);
});

test('a file that fails leaves the others of its upload, and none is overwritten', async () => {
  const folder = folderOfBatch(scratchFolder(), 'a-batch-1');
  const path = await saveUpload(folder, 'a.csv', chunks('ab'), 4);
  await expect(saveUpload(folder, 'b.csv', chunks('abcde'), 4)).rejects.toThrow('at most');
  await expect(saveUpload(folder, 'a.csv', chunks('cd'), 4)).rejects.toThrow('Two files are named a.csv');
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['a.csv'], 'ab']);
  expect(() => folderOfBatch(folder, '../../elsewhere')).toThrow('no valid id');
});
