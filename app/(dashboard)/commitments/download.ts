import type { Download } from '@/app/download/download';
import { readCommitments } from '@/db/reports/commitments';
import { readAnalysedDay } from '@/db/workloads/window';
import { COVERAGES } from '@/lib/cost/commitments/commitment';
import { COMMITMENT_STATES } from '@/lib/cost/commitments/commitment-status';
import { exportTable } from '@/lib/reports/export/table';

export const commitmentsDownload: Download = {
  role: 'finops',
  period(store) {
    const asOf = readAnalysedDay(store);
    return asOf ? { from: asOf, to: asOf } : null;
  },
  read({ store }) {
    const asOf = readAnalysedDay(store);
    return exportTable(asOf ? readCommitments(store, asOf) : [], {
      Commitment: ({ name }) => name,
      'First day': ({ from }) => from,
      'Last day': ({ to }) => to,
      'Pays for': ({ covers }) => COVERAGES[covers].label,
      'Burns at': ({ basis }) => basis,
      Currency: ({ currency }) => currency,
      Amount: ({ amount }) => amount,
      Left: ({ left }) => left,
      State: ({ state }) => COMMITMENT_STATES[state],
      'Runs out on': ({ outlook }) => outlook?.expected.runsOutOn ?? null,
      'Runs out on, if spend is high': ({ outlook }) => outlook?.high.runsOutOn ?? null,
      'Runs out on, if spend is low': ({ outlook }) => outlook?.low.runsOutOn ?? null,
      Shortfall: ({ outlook }) => outlook?.expected.shortfall ?? null,
      'Shortfall, if spend is high': ({ outlook }) => outlook?.high.shortfall ?? null,
      'Shortfall, if spend is low': ({ outlook }) => outlook?.low.shortfall ?? null,
      'Open savings a month': ({ withSavings }) => withSavings?.monthlySaving ?? null,
      'Runs out on, with the savings': ({ withSavings }) => withSavings?.outlook.expected.runsOutOn ?? null,
      'Shortfall, with the savings': ({ withSavings }) => withSavings?.outlook.expected.shortfall ?? null,
      Notes: ({ caveats }) => caveats.join(' '),
    });
  },
};
