import fc from 'fast-check';
import { expect, test } from 'vitest';
import { View } from '@/app/components/view';
import { attachmentNamed, fileNameOf, type FilePeriod } from './file-name';

const MARCH = { from: '2026-03-01', to: '2026-03-31' };
const named = (period: FilePeriod, query: Record<string, string | string[]>) =>
  fileNameOf('cost', 'csv', period, new View('/', query));

test('a name carries its period and filters, and not the order or the page', () => {
  expect(named(MARCH, { by: 'workload', team: ['Data & AI', ''], range: '30', sort: '-cost', page: '2', q: '' })).toBe(
    'brickwatch-cost_2026-03-01-to-2026-03-31_by-workload_team-Data-AI_team-none.csv',
  );
  expect(named('2026-03', { name: 'analytics', month: '2026-03', total: 'cloud-net' })).toBe(
    'brickwatch-cost_2026-03_analytics_cloud-net.csv',
  );
  expect(named({ asOf: '2026-03-15' }, {})).toBe('brickwatch-cost_as-of-2026-03-15.csv');
});

test('filters that do not fit are counted', () => {
  // 15 + 8 bytes, and 46 for each filter: three fit in 180.
  expect(named('2026-03', { team: Array(5).fill('x'.repeat(60)) })).toMatch(
    /^[^_]+_2026-03(_team-x{40}){3}_and-2-more\.csv$/,
  );
});

test('a name in any script arrives whole, with a plain one for old programs', () => {
  expect(attachmentNamed(named('2026-03', { name: 'Zürich 財務' }))).toBe(
    `attachment; filename="brickwatch-cost_2026-03_Zurich--.csv"; filename*=UTF-8''brickwatch-cost_2026-03_Z%C3%BCrich-%E8%B2%A1%E5%8B%99.csv`,
  );
});

test('any text gives a valid header, and a name that a file system takes', () => {
  const awkward = fc.constantFrom('"\r\nSet-Cookie: a=b', '../../x', '\ud800', 'a\u202egpj.exe', '%22;');
  const text = fc.oneof(fc.string({ unit: 'binary', maxLength: 300, size: 'max' }), awkward);
  fc.assert(
    fc.property(fc.dictionary(text, text), (query) => {
      const name = named(MARCH, query);
      expect(name).toMatch(/^brickwatch-cost_2026-03-01-to-2026-03-31[\p{L}\p{M}\p{N}_-]*\.csv$/u);
      expect(Buffer.byteLength(name)).toBeLessThan(220);
      expect(attachmentNamed(name)).toMatch(/^attachment; filename="[\w.-]+"(; filename\*=UTF-8''[\w.%-]+)?$/);
    }),
  );
});
