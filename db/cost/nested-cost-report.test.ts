import fc from 'fast-check';
import { expect, test } from 'vitest';
import { billedStore, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { readCostReport } from './cost-report';
import { readNestedCostReport } from './nested-cost-report';

const cents = (amount: number) => Math.round(amount * 100);

test('each row is that of the plain report, and its own rows add up to it to the cent', () => {
  const usage = fc.record({
    thousandths: fc.integer({ min: -50, max: 999 }),
    team: fc.constantFrom('a', 'b', 'c', 'platform', ''),
    workspace: fc.constantFrom('1', '2', '3'),
    month: fc.constantFrom('02', '03', '04'),
  });
  fc.assert(
    fc.property(fc.array(usage, { minLength: 8, maxLength: 30 }), (rows) => {
      const store = billedStore(
        rows.map(({ thousandths, team, workspace, month }) =>
          usageRow(
            thousandths / 1000,
            { workspace_id: workspace, custom_tags: { team } },
            `2026-${month}-10T10:00:00Z`,
          ),
        ),
      );
      setTeams(store, { splits: [{ from: 'platform', method: 'even', among: [] }] });
      for (const [by, thenBy] of [
        ['workspace', 'team'],
        ['team', 'month'],
        ['quarter', 'month'],
      ] as const) {
        const nested = readNestedCostReport(store, { by, thenBy, cents: true });
        expect(nested.rows).toMatchObject(readCostReport(store, { by, cents: true }).rows);
        for (const row of nested.rows)
          expect(row.rows.reduce((sum, { cost }) => sum + cents(cost), 0)).toBe(cents(row.cost));
      }
    }),
    { numRuns: 15 },
  );
});
