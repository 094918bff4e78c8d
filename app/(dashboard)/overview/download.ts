import type { Download } from '@/app/download/download';
import { readLeverSavings } from '@/db/reports/lever-savings';
import { exportTable } from '@/lib/reports/export/table';
import { LEVER_NAMES } from '../findings/names';

export const leversDownload: Download = {
  read({ store }) {
    const { rows, discounted } = readLeverSavings(store);
    return exportTable(rows, {
      Lever: ({ lever }) => LEVER_NAMES[lever],
      'Measured monthly saving': ({ measured }) => measured,
      'Estimated monthly saving': ({ estimated }) => estimated,
      'Measured monthly saving, net': discounted && (({ net }) => net.measured),
      'Estimated monthly saving, net': discounted && (({ net }) => net.estimated),
    });
  },
};
