import { expect, it } from 'vitest';
import { outlookWords } from './outlook-words';

const words = ([low, high], [least, most]) =>
  outlookWords({ runTime: { low, high }, saving: { low: least, high: most }, hasRun: true }, 'USD');

it.each([
  [[0.73, 1.81], 'be anywhere from 27% shorter to 81% longer than today'],
  [[1, 2.5], 'be up to 150% longer than today'],
  [[0.8, 1], 'be up to 20% shorter than today'],
  [[1.2, 1.201], 'be about 20% longer than today'],
  [[0.999, 1.001], 'take as long as today'],
])('says a run time of %j without a ratio', (runTime, said) => {
  expect(words(runTime, [100, 200])).toContain(`a run should ${said}.`);
});

it.each([
  [[100, 200], 'should save $100 to $200 a month.'],
  [[-100, 200], 'could save up to $200 a month, or cost up to $100 more.'],
  [[-200, -100], 'should cost $100 to $200 more a month.'],
])('says which way a saving of %j goes', (saving, said) => {
  expect(words([1, 2], saving)).toContain(said);
});
