import type { ReactNode } from 'react';
import { Notice } from '@/app/components/notice';
import { readNodeCatalog } from '@/db/cost/price-list';
import { readCurrency } from '@/db/cost/usage-span';
import { readNetSavings } from '@/db/findings/net-savings';
import type { Store } from '@/db/store';
import { readWorkload } from '@/db/workloads/read-workload';
import { UserError } from '@/lib/base/errors';
import { formatPercent } from '@/lib/base/format';
import { subtractCost, totalOf } from '@/lib/model/charge';
import { loadTests } from '@/lib/sizing/back-test';
import { replayShape } from '@/lib/sizing/replay';
import { MARGINS } from '@/lib/sizing/risk';
import { studyWorkload } from '@/lib/sizing/study';
import { tryShape, type Trial } from '@/lib/sizing/trial';
import { Comparison } from './comparison';
import { loadSentence, moneySentence, netSentence, outcomeOf } from './sentences';

interface Props {
  store: Store;
  workloadKey: string;
  fields: Parameters<typeof tryShape>[1];
}

/** The only part of the page that reads the workload's minutes. */
export function TrialResult({ store, workloadKey, fields }: Props): ReactNode {
  const stored = readWorkload(store, workloadKey);
  const study = stored && studyWorkload(stored.workload, { window: stored.window, catalog: readNodeCatalog(store) });
  if (!study || 'declined' in study) return <Notice tone="warn">{study?.declined ?? 'Its history is gone.'}</Notice>;
  let trial: Trial;
  try {
    trial = tryShape(study, fields);
  } catch (error) {
    if (error instanceof UserError) return <Notice tone="bad">{error.message}</Notice>;
    throw error;
  }
  const { replay, warnings } = trial;
  const current = replayShape(study, study.current) ?? replay;
  const currency = readCurrency(store);
  const saving = subtractCost(current.monthlyCost, replay.monthlyCost);
  const net = netSentence(readNetSavings(store), { workloadKey, saving }, currency);
  const slower = replay.stretch > MARGINS.balanced.longestStretch;
  const [tone, title] = !replay.fitsMemory
    ? (['bad', 'It does not fit.'] as const)
    : slower
      ? (['warn', 'It fits, but runs slower.'] as const)
      : ([warnings.length ? 'warn' : 'good', 'It would have held.'] as const);
  return (
    <>
      <Notice tone={tone} title={title}>
        This size {outcomeOf(replay)}.
        {replay.stretch >= 0.005 && ` The work takes up to ${formatPercent(replay.stretch)} longer.`}
        {replay.fitsMemory &&
          ` It costs ${moneySentence(totalOf(saving), currency)}.${net} ${loadSentence(loadTests(study, replay.shape))}`}{' '}
        {warnings.join(' ')}
      </Notice>
      <Comparison
        label="Current against your size"
        replays={{ Current: current, 'Your size': replay }}
        currency={currency}
      />
    </>
  );
}
