import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MINUTE } from '@/lib/base/time';
import { packSamples, STRETCH, unpackSamples } from './minute-pack';
import { FIGURES, MINUTE_KINDS, type MinuteKind, type Sample } from './sample';

const START = Date.UTC(2026, 2, 1);

function samplesOf(kind: MinuteKind, percent: fc.Arbitrary<number>, bytes: fc.Arbitrary<number>) {
  const name = fc.oneof(fc.constantFrom('', 'a', '"]'), fc.string({ unit: 'binary' }));
  const figure = (its: string) => fc.oneof(fc.constantFrom(NaN, 0, 50), its.includes('Bytes') ? bytes : percent);
  const sample = fc.record({
    minute: fc.nat(STRETCH / MINUTE - 1).map((minute) => START + minute * MINUTE),
    driver: fc.boolean(),
    nodeType: name,
    instanceId: kind === 'nodeMinutes' ? name : fc.constant(''),
    nodes: kind === 'nodeMinutes' ? fc.constant(1) : fc.integer(),
    figures: fc.tuple(...FIGURES[kind].map(figure)),
    loads: fc.uniqueArray(fc.nat(4), { minLength: 1 }),
  });
  return fc.array(sample, { maxLength: 200, size: 'max' });
}

const readBack = (kind: MinuteKind, samples: Sample[]) => unpackSamples(packSamples(kind, START, samples));

test.each(MINUTE_KINDS)('%s of whole bytes and up to six decimals are read back to the bit', (kind) => {
  const percent = fc.integer({ min: -1e6, max: 125e6 }).map((millionths) => Number((millionths / 1e6).toFixed(6)));
  const bytes = fc.oneof(fc.maxSafeInteger(), fc.nat(), fc.constantFrom(2 ** 48 - 1, 2 ** 48, 1e18, Infinity));
  fc.assert(
    fc.property(samplesOf(kind, percent, bytes), (samples) => void expect(readBack(kind, samples)).toEqual(samples)),
    { numRuns: 20 },
  );
});

test.each(MINUTE_KINDS)('other %s are rounded to those, and only once', (kind) => {
  const percent = fc.nat().map((part) => (126 * part) / 2 ** 31 - 1);
  const bytes = fc.nat().map((sum) => sum / 7);
  fc.assert(
    fc.property(samplesOf(kind, percent, bytes), (samples) => {
      const read = readBack(kind, samples);
      const errors = FIGURES[kind].flatMap((name, at) =>
        samples.map(({ figures }, row) => {
          const [given, got] = [figures[at]!, read[row]!.figures[at]!];
          return Object.is(given, got) ? 0 : Math.abs(got - given) * (name.includes('Bytes') ? 1 : 1e6);
        }),
      );
      expect(Math.max(0, ...errors)).toBeLessThan(0.501);
      expect(readBack(kind, read)).toEqual(read);
    }),
    { numRuns: 20 },
  );
});

test('an average that lies midway is rounded alike, whatever the order in which it was added', () => {
  const node = { minute: START, driver: true, nodeType: '', instanceId: 'i', nodes: 1, loads: [0] };
  const samples = [-1e-12, 0, 1e-12].map((noise) => ({ ...node, figures: Array(7).fill(43.7834375 + noise) }));
  expect(readBack('nodeMinutes', samples).map(({ figures }) => figures[0])).toEqual(Array(3).fill(43.783438));
});
