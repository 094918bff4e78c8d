// Who may use each way into the server. roles.spec.ts tries them all, and fails on one that is not listed.

/** The least role, or `token` for the API. `anyone` is for what gives no data away, or needs a signed link. */
export type Entry = 'anyone' | 'token' | 'owner' | 'team-lead' | 'finops' | 'admin';

export const ROUTE_ACCESS: Record<string, Entry> = {
  '/sign-in': 'anyone',
  '/sign-in/link': 'anyone',
  '/sign-in/email': 'anyone',
  '/api/auth/[...nextauth]': 'anyone',
  '/api/health': 'anyone',
  '/api/v1/openapi.json': 'anyone',
  '/mail': 'anyone',
  '/mail/confirm': 'anyone',

  '/api/v1/cost': 'token',
  '/api/v1/actions': 'token',
  '/api/v1/findings': 'token',
  '/api/v1/patch': 'token',
  '/api/v1/review': 'token',
  '/api/v1/sizing': 'token',

  '/': 'owner',
  '/activity': 'owner',
  '/actions': 'owner',
  '/actions/[key]': 'owner',
  '/ai': 'owner',
  '/clusters': 'owner',
  '/workloads': 'owner',
  '/cost': 'owner',
  '/download/[name]': 'owner',
  '/findings': 'owner',
  '/findings/[key]': 'owner',
  '/jobs': 'owner',
  '/not-allowed': 'owner',
  '/pipelines': 'owner',
  '/planner': 'owner',
  '/savings': 'owner',
  '/search': 'owner',
  '/tags': 'owner',
  '/tokens': 'owner',
  '/total': 'owner',
  '/warehouses': 'owner',
  '/workloads/[key]': 'owner',

  '/budgets': 'team-lead',
  '/review': 'team-lead',
  '/teams': 'team-lead',
  '/teams/team': 'team-lead',

  '/close': 'finops',
  '/commitments': 'finops',
  '/coverage': 'finops',
  '/data': 'finops',
  '/data/upload': 'finops',
  '/invoice': 'finops',
  '/cloud-bills': 'finops',
  '/policy': 'finops',
  '/tables': 'finops',

  '/settings': 'admin',
  '/settings/alerts': 'admin',
  '/settings/audit': 'admin',
  '/settings/recipients': 'admin',
  '/settings/currencies': 'admin',
  '/settings/discounts': 'admin',
  '/settings/fiscal-year': 'admin',
  '/settings/retention': 'admin',
  '/settings/rules': 'admin',
  '/settings/sizing': 'admin',
  '/settings/tables': 'admin',
  '/settings/teams': 'admin',
  '/settings/tickets': 'admin',
  '/settings/users': 'admin',
};

export const DOWNLOAD_ACCESS = entries({
  owner: `actions clusters cost earlier-workloads evidence findings focus jobs levers pipelines queries resizes saving savings
    search shapes sizing warehouses warehouse-spenders ai`,
  'team-lead': `budgets review-actions review-budgets review-change review-savings review-stages statement
    team-changes team-findings`,
  finops:
    'commitments cloud-bills coverage coverage-by-product dbu-check imports invoice invoices ledger loaded-tables refused-clusters tables',
  admin: 'audit discounts outbox team-rules users',
});

export const ACTION_ACCESS = entries({
  owner: 'changeTuning createToken deleteOwnFix saveOwnFix revokeToken workOnFinding',
  finops: `issueWeek prepareNextReview removeBudget saveBudget saveWorkloadRisk syncNow undoImport vouchForImport
    closeTheMonth reopenTheMonth editBudget removeCommitment saveCommitment`,
  admin: `addDiscount addMerge moveRuleUp removeAccount removeDiscount removeMerge removeRule removeSplit saveAccount
    saveAccountRisk saveFallbackTag saveInvoice saveRequiredTags saveRetention saveRule saveSchemas saveSplit
    saveTicketTemplate saveThresholds saveVmPrices sendTestMail switchDigests testConnection
    removeExchangeRate saveExchangeRate saveReportingCurrency saveFiscalYear
    addAccount mergeTeams saveTeam sendDueMessages undoTeamMerge
    removeContact removeOverride resubscribe saveContact saveLeavers saveOverride saveReviewRecipients`,
});

function entries(namesByEntry: Partial<Record<Entry, string>>): Record<string, Entry> {
  return Object.fromEntries(
    Object.entries(namesByEntry).flatMap(([entry, names]) => names.split(/\s+/).map((name) => [name, entry as Entry])),
  );
}
