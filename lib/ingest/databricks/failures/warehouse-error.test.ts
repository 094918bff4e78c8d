import { expect, test } from 'vitest';
import { explainFailure } from './warehouse-error';

test.each([
  [0, '[TABLE_OR_VIEW_NOT_FOUND] The table or view `a`.`b`.`c` cannot be found.', 'missing'],
  [0, 'Not on offer', 'statement'],
  [7, 'Request timed out', 'dropped'],
])('a Thrift exception of type %i that says %j is of kind %s', (type, message, kind) => {
  const thrown = Object.assign(new Error(message), { name: 'TApplicationException', type });
  expect(explainFailure(thrown, []).kind).toBe(kind);
});
