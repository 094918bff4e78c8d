import type { Role } from '@/lib/model/viewer';

export interface Destination {
  href: string;
  label: string;
  /** The least role that sees it. The page still has to guard itself. */
  role?: Role;
  /** The beginnings of other paths that count as being here. */
  covers?: string[];
  /** Pages that are needed less often. On a low screen they show only from within this part. */
  beneath?: Destination[];
}

/** Grouped by the questions that people come with. */
export const NAVIGATION: { question: string | null; destinations: Destination[] }[] = [
  {
    question: null,
    destinations: [
      // The whole picture.
      { href: '/', label: 'Overview' },
      { href: '/review', label: 'Weekly review', role: 'team-lead' },
    ],
  },
  {
    question: 'Where does it go?',
    destinations: [
      // For team leads and finance.
      {
        href: '/cost',
        label: 'Cost explorer',
        covers: ['/ai'],
        beneath: [
          { href: '/invoice', label: 'Invoice', role: 'finops' },
          { href: '/cloud-bills', label: 'Cloud bills', role: 'finops' },
        ],
      },
      {
        href: '/teams',
        label: 'Teams',
        role: 'team-lead',
        beneath: [{ href: '/close', label: 'Close', role: 'finops' }],
      },
      { href: '/tags', label: 'Tags' },
      {
        href: '/budgets',
        label: 'Budgets',
        role: 'team-lead',
        beneath: [{ href: '/commitments', label: 'Commitments', role: 'finops' }],
      },
    ],
  },
  {
    question: 'What is wasted?',
    destinations: [
      // For the FinOps analyst.
      { href: '/actions', label: 'Actions' },
      { href: '/findings', label: 'Findings', beneath: [{ href: '/coverage', label: 'Coverage', role: 'finops' }] },
      { href: '/savings', label: 'Savings' },
    ],
  },
  {
    question: 'What do I change?',
    destinations: [
      // For those who own the compute.
      {
        href: '/workloads',
        label: 'Workloads',
        covers: ['/clusters', '/jobs', '/pipelines', '/warehouses'],
        beneath: [
          { href: '/planner', label: 'Planner' },
          { href: '/policy', label: 'Policy', role: 'finops' },
        ],
      },
      { href: '/tables', label: 'Table upkeep', role: 'finops' },
    ],
  },
];

/** In one row at the foot of the sidebar. */
export const SET_UP_NAVIGATION: Destination[] = [
  { href: '/data', label: 'Data', role: 'finops' },
  { href: '/settings', label: 'Settings', role: 'admin' },
  { href: '/tokens', label: 'API tokens' },
];

/** The pages under /settings. */
export const SETTINGS_NAVIGATION: Destination[] = [
  // In the order of their tabs.
  { href: '/settings/teams', label: 'Teams' },
  { href: '/settings/discounts', label: 'Discounts' },
  { href: '/settings/currencies', label: 'Currencies' },
  { href: '/settings/fiscal-year', label: 'Fiscal year' },
  { href: '/settings/rules', label: 'Rules' },
  { href: '/settings/sizing', label: 'Sizing' },
  { href: '/settings/tables', label: 'Tables' },
  { href: '/settings/alerts', label: 'Alerts' },
  { href: '/settings/recipients', label: 'Recipients' },
  { href: '/settings/tickets', label: 'Tickets' },
  { href: '/settings/retention', label: 'Retention' },
  { href: '/settings/users', label: 'Users' },
  { href: '/settings/audit', label: 'Audit log' },
];

export function isAt({ href, covers = [] }: Destination, path: string): boolean {
  return path === href || [`${href}/`, ...covers].some((beginning) => path.startsWith(beginning));
}
