import { expect, test } from 'vitest';
import { draftOfBudget, NEW_BUDGET_DRAFT, withAddedBudget, withEditedBudget } from './budget-draft';

const setUp = { now: 1, currency: 'USD', reportingCurrency: 'EUR' };
const later = { ...setUp, now: 2, reportingCurrency: 'GBP' };
const typed = {
  ...{ name: 'Prod', covers: 'team=a=b', tag: 'env = prod', amount: '€12,000', every: 'quarter' },
  ...{ total: 'cloud-list', currency: 'EUR', recipients: 'Ann@example.com; bo@example.com ann@example.com' },
};
const budgets = withAddedBudget([], 'one', typed, setUp);
const add = (fields: object) => () =>
  withAddedBudget(budgets, 'two', { ...NEW_BUDGET_DRAFT, name: 'New', amount: '5', ...fields }, setUp);

test('a team and a tag are both kept', () => {
  expect(budgets).toEqual([
    {
      ...{ id: 'one', name: 'Prod', amount: 12_000, every: 'quarter', definedAt: 1 },
      covers: { by: 'team', key: 'a=b' },
      andTag: { by: 'tag:env', key: 'prod' },
      counting: { cloud: true, net: false, currency: 'EUR' },
      recipients: ['ann@example.com', 'bo@example.com'],
    },
  ]);
  expect(add({ tag: 'env=prod' })()[1]).toMatchObject({ covers: { by: 'tag:env', key: 'prod' }, andTag: null });
});

test('adding a name again is refused, in any letter case', () => {
  expect(add({ name: 'prod' })).toThrow('There is a budget named “Prod”. Edit that one');
});

test('an edit keeps the rest, even a currency that is no longer the reporting one', () => {
  const draft = { ...draftOfBudget(budgets[0]), name: 'PROD', amount: '15000' };
  expect(withEditedBudget(budgets, 'one', draft, later)).toEqual([
    { ...budgets[0], name: 'PROD', amount: 15_000, definedAt: 2 },
  ]);
});

test('an edit of what it covers defines it anew, and one of its name or recipients does not', () => {
  const renamed = { ...draftOfBudget(budgets[0]), name: 'Live', recipients: '' };
  expect(withEditedBudget(budgets, 'one', renamed, later)[0].definedAt).toBe(1);
  const [edited] = withEditedBudget(budgets, 'one', { ...draftOfBudget(budgets[0]), tag: '' }, later);
  expect(edited).toMatchObject({ id: 'one', andTag: null, definedAt: 2 });
});

test('an edit neither takes another’s name nor revives a removed budget', () => {
  expect(() => withEditedBudget(add({})(), 'two', typed, setUp)).toThrow('There is a budget named');
  expect(() => withEditedBudget([], 'one', typed, setUp)).toThrow('removed meanwhile');
});

test.each([
  [{ tag: 'prod' }, 'key=value'],
  [{ tag: 'env=' }, 'key=value'],
  [{ amount: '0' }, 'above zero'],
  [{ every: 'week' }, 'a month, a quarter or a year'],
  [{ currency: 'JPY' }, 'reporting currency has changed'],
  [{ recipients: 'ann' }, 'Write email addresses'],
])('%o is refused', (fields, message) => expect(add(fields)).toThrow(message));
