import { Fragment, type ReactNode } from 'react';
import { DataTable, type Column } from '@/app/components/data-table';
import { Pager } from '@/app/components/pager';
import { CostChange } from '@/app/components/stat';
import { Badge } from '@/app/components/tone';
import type { View } from '@/app/components/view';
import type { CostRow, PagedCostReport } from '@/db/cost/cost-report';
import { formatMoney, formatNumber, formatShare } from '@/lib/base/format';
import { mapAmounts, type Amounts } from '@/lib/cost/amounts';
import { COST_SORTS } from '@/lib/cost/cost-sheet';
import { LIST_COST_ALONE, type Counting } from '@/lib/cost/counting';
import { isStep, labelWithout, titleOf, type Dimension } from '@/lib/cost/dimensions';
import { CLOUD_PARTS, databricksPartOf, totalTitle } from '@/lib/cost/totals';
import type { Comparison } from './comparison';
import { keyName } from './cost-view';
import { Priced } from './priced';
import type { InnerRow } from './second-grouping';

interface Props {
  view: View;
  by: Dimension;
  report: PagedCostReport;
  comparison?: Comparison | null;
  /** That of the report's store. */
  counting?: Counting;
  hrefOf(row: CostRow): string | null;
  /** A second grouping, beneath each row. Without a row, `hrefOf` leads to all of them. */
  second?: { by: Dimension; rowsOf(key: string | null): InnerRow[]; hrefOf(outer: CostRow, row?: CostRow): string };
}

type Line = InnerRow & { outer?: CostRow };

const WHOLE_DBUS_FROM = 10_000;
const LONGEST_UNBROKEN = 20;

export function CostTable({
  view,
  by,
  report,
  comparison,
  hrefOf,
  second,
  counting = LIST_COST_ALONE,
}: Props): ReactNode {
  const { total, currency, sheet } = report;
  const ordering = view.ordering(COST_SORTS, isStep(by) ? '-name' : '-cost');
  const paging = view.paging();
  const nameOf = by === 'owner' || by === 'product' ? (row: CostRow) => keyName(by, row) : undefined;
  const page = sheet.page({ ...ordering, nameOf }, paging);
  // Usage without a key stays in sight on every page. Where someone should own it, it shows even at zero.
  const [keyless] = sheet.rowsOf([null]);
  const none = (by === 'team' || by === 'owner' || by.startsWith('tag:')) && {
    ...mapAmounts(() => 0),
    key: null,
    label: labelWithout(by),
  };
  const rows = page.some(({ key }) => key === null) ? page : [...page, keyless ?? none].filter((row) => row !== false);
  const dbuPlaces = total.dbus < WHOLE_DBUS_FROM ? 2 : 0;
  const money = (title: string, field: 'cost' | 'net'): Column<Line> => ({
    title,
    numeric: true,
    cell: (row) => <Priced amounts={row} field={field} currency={currency} />,
    footer: formatMoney(total[field], currency),
  });
  const part = (title: string, amountOf: (amounts: Amounts) => number): Column<Line> => ({
    title,
    numeric: true,
    secondary: true,
    cell: (row) => (amountOf(row) === 0 ? '–' : formatMoney(amountOf(row), currency)),
    footer: formatMoney(amountOf(total), currency),
  });
  const changeOf = comparison?.ofKeys?.(rows.map(({ key }) => key));
  const columns: (Column<Line> | false | null | undefined)[] = [
    {
      title: titleOf(by),
      sort: 'name',
      href: (row) => (row.outer && second ? second.hrefOf(row.outer, row.rest ? undefined : row) : hrefOf(row)),
      bar: (row) => (row.outer ? 0 : row.cost),
      cell: (row) =>
        row.outer && second ? (
          <span className="block pl-4 font-normal">
            {row.rest ? row.label : <RowName {...{ row, currency }} by={second.by} />}
          </span>
        ) : (
          <RowName {...{ row, by, currency }} />
        ),
      footer: 'Total',
    },
    {
      title: 'DBUs',
      sort: 'dbus',
      numeric: true,
      secondary: true,
      cell: (row) => formatNumber(row.dbus, dbuPlaces),
      footer: formatNumber(total.dbus, dbuPlaces),
    },
    counting.cloud && part('Databricks', databricksPartOf),
    ...CLOUD_PARTS.map(({ part: its, label }) => total[its] !== 0 && part(label, (amounts) => amounts[its])),
    { ...money(totalTitle(counting), 'cost'), sort: 'cost' },
    report.discounted && !counting.net && money(totalTitle({ ...counting, net: true }), 'net'),
    total.cost > 0 && {
      title: 'Share',
      numeric: true,
      secondary: true,
      cell: (row) => (row.cost === 0 && row.unpricedDbus !== 0 ? '–' : formatShare(row.cost / total.cost)),
    },
    comparison &&
      changeOf && {
        title: 'Change',
        numeric: true,
        secondary: true,
        cell: ({ key, outer }) =>
          outer ? null : changeOf(key).before === 0 && changeOf(key).now > 0 ? (
            'New'
          ) : (
            <CostChange {...changeOf(key)} />
          ),
        footer: <CostChange {...comparison.total} />,
      },
  ];
  return (
    <>
      <DataTable
        label={`Cost by ${titleOf(by).toLowerCase()}`}
        columns={columns.filter((column) => !!column)}
        rows={rows.flatMap((outer): Line[] => [
          outer,
          ...(second?.rowsOf(outer.key) ?? []).map((row) => ({ ...row, outer })),
        ])}
        sorting={{ view, ordering }}
      />
      {comparison && changeOf && (
        <p className="text-xs text-muted max-md:hidden">
          Change compares whole days with {comparison.label}. The total also counts what has stopped since.
        </p>
      )}
      <Pager view={view} paging={paging} total={sheet.count} />
    </>
  );
}

function RowName({ row, by, currency }: { row: CostRow; by: Dimension; currency: string }): ReactNode {
  const part = (amount: number, word: string) =>
    amount !== 0 && <Badge>{amount === row.cost ? word : `${formatMoney(amount, currency)} ${word}`}</Badge>;
  const name = keyName(by, row);
  const showsId = !isStep(by) && by !== 'workload' && by !== 'product' && row.key !== null && row.key !== name;
  return (
    <span className="inline-flex flex-wrap items-baseline gap-x-2 gap-y-0.5">
      <span className={row.key === null ? 'italic' : ''}>{breakable(name)}</span>
      {showsId && <span className="text-xs font-normal text-muted">{row.key}</span>}
      {part(row.inheritedCost, 'inherited')}
      {part(row.sharedCost, 'shared')}
      {row.unpricedDbus !== 0 && <Badge tone="warn">{formatNumber(row.unpricedDbus, 2)} unpriced DBU</Badge>}
    </span>
  );
}

/** A SKU is one long word, which reads best when it breaks after an underscore. */
function breakable(name: string): ReactNode {
  if (name.length <= LONGEST_UNBROKEN) return name;
  return name.split(/(?<=_)/).map((part, index) => (
    <Fragment key={index}>
      {index > 0 && <wbr />}
      {part}
    </Fragment>
  ));
}
