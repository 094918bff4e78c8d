import { z } from 'zod';
import { groupBy } from '@/lib/base/collections';
import { isDay } from '@/lib/base/time';
import type { CostFilter } from '@/lib/cost/cost-query';
import { isDimension, isStep, NAMED_DIMENSIONS, type Dimension } from '@/lib/cost/dimensions';
import { STATUSES } from '@/lib/findings/life';
import { patchRequest } from '@/lib/fixes/patch/request';
import { actionsAnswer, costAnswer, findingsAnswer, reviewAnswer, sizingAnswer } from './answers';

const KEYS = `${NAMED_DIMENSIONS.join(', ')} or tag:NAME`;

const day = (description: string) =>
  z.string().refine(isDay, 'Write a day as YYYY-MM-DD.').meta({ format: 'date', description }).optional();

const dimension = (description: string) =>
  z
    .string()
    .refine(isDimension, `Choose ${KEYS}.`)
    .transform((by) => by as Dimension)
    .describe(description)
    .optional();

const filter = z.string().transform((text, context) => {
  const [, by = '', value = ''] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  if (isDimension(by) && !isStep(by)) return { by, key: value || null };
  context.addIssue('Write a key and a value, such as team=analytics.');
  return z.NEVER;
});

/** By the last part of their paths. The parameters are those of the commands of the same names. */
export const ENDPOINTS = {
  cost: {
    summary: 'Databricks’ charge at list price, and the cloud’s if asked',
    answer: costAnswer,
    query: z
      .strictObject({
        from: day('The first day, in UTC. By default the first stored.'),
        to: day('The last day, included. By default the last stored.'),
        by: dimension(`Group by ${KEYS}. By default, day.`),
        thenBy: dimension('Divide each row by another of the same keys.'),
        withCloud: z.stringbool().describe('Add the cloud’s charge, billed or estimated.').optional(),
        filter: z
          .array(filter)
          .transform((all) =>
            [...groupBy(all, ({ by }) => by)].map(([by, its]): CostFilter => ({ by, keys: its.map(({ key }) => key) })),
          )
          .describe('KEY=VALUE, or KEY= for usage without one. Values of one key are alternatives.')
          .optional(),
      })
      .refine(({ from, to }) => !from || !to || from <= to, '"from" is after "to". Swap them.')
      .refine(({ by = 'day', thenBy }) => by !== thenBy, '"thenBy" is the same as "by". Choose another.'),
  },
  actions: {
    summary: 'The findings as changes to make, one action a workload, by money',
    answer: actionsAnswer,
    query: z.strictObject({ status: z.enum(STATUSES).describe('By default, open.').optional() }),
  },
  findings: {
    summary: 'The findings of the latest analysis, by money',
    answer: findingsAnswer,
    query: z.strictObject({ status: z.enum(STATUSES).describe('By default, open.').optional() }),
  },
  patch: {
    summary: 'The open findings as edits, which "brickwatch patch --server" makes in a repository',
    answer: patchRequest,
    query: z.strictObject({
      keys: z.string().describe('Only these findings or actions, with commas between.').optional(),
    }),
  },
  sizing: {
    summary: 'A sizing verdict for each classic workload and SQL warehouse',
    answer: sizingAnswer,
    query: z.strictObject({}),
  },
  review: {
    summary: 'The weekly review',
    answer: reviewAnswer,
    query: z.strictObject({
      week: day('Any day of the week. By default the last complete week.'),
      withCloud: z.stringbool().describe('Give its spend with the cloud’s charge too, as `counted`.').optional(),
      net: z.stringbool().describe('Give its spend after contract discounts too, as `counted`.').optional(),
    }),
  },
};

/** Only `filter` may be repeated. Any other that is comes as a list, which its schema refuses. */
export function parametersOf(query: URLSearchParams): Record<string, string | string[]> {
  return Object.fromEntries(
    [...query].map(([name, value]) => {
      const values = query.getAll(name);
      return [name, name === 'filter' || values.length > 1 ? values : value];
    }),
  );
}
