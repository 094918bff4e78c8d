import { formatCount, formatPercent, formatRoughMoney } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import { setFields } from '@/lib/model/edit';
import { workloadRule } from './engine/rule';
import { environmentOf } from './evidence/environment';
import { restingSaving, ROUND_THE_CLOCK_THRESHOLDS, roundTheClock, type Remedy } from './evidence/round-the-clock';

const SCHEDULE = 'Stop it in the evening and start it on working mornings, by a schedule.';

const STOP_APP: Remedy = {
  action: SCHEDULE,
  risk: 'Nobody can open it while it is stopped, and it loses what it holds in memory.',
  change: { kind: 'action', action: 'stop' },
};

const STOP_INSTANCE: Remedy = {
  action: SCHEDULE,
  risk: 'Nothing can read or write it while it is stopped, and tables that are synced to it fall behind.',
  change: {
    kind: 'settings',
    steps: [
      'Choose Stop.',
      'An instance has no schedule of its own, so have one job set stopped to true each evening, and another set it to false on working mornings.',
    ],
    edits: setFields({ stopped: true }),
    restarts: 'Closes its connections, and refuses new ones until it is started again.',
  },
};

const SUSPEND_PROJECT: Remedy = {
  action: 'Have its compute suspend after 5 idle minutes.',
  risk: 'The first query after a pause waits a moment, and finds the cache empty. A client that polls keeps it awake.',
  change: {
    kind: 'settings',
    steps: [
      'Edit the compute of each branch, turn on Scale to zero, and set it to 5 minutes.',
      'For the command, COMPUTE_PATH is the name of that compute: projects/PROJECT/branches/BRANCH/endpoints/COMPUTE.',
    ],
    edits: setFields({ suspend_timeout_duration: '300s', no_suspension: null }, ['spec']),
  },
};

export const alwaysOnService = workloadRule({
  id: 'always-on-service',
  name: 'Service always on',
  looksFor: 'An app or a database outside production never rests',
  kinds: ['app', 'database'],
  needs: ['usage', 'history', 'prices', 'environment'],
  pricesSaving: true,
  stage: 'week-1',
  evidence: {
    billedShare: ['Share of the last 7 days that was billed', 'share'],
    hourlyCost: ['Cost of an hour', 'money'],
    outsideProduction: ['Taken to be outside production from'],
  },
  thresholds: ROUND_THE_CLOCK_THRESHOLDS,
  check(workload, context) {
    const { window, limits, currency } = context;
    const environment = environmentOf(workload, context);
    if (environment.is === 'production') return [];
    const clock = roundTheClock(workload.bill, window, limits.billedShare);
    if (!clock || 'needs' in clock) return clock ?? [];
    if (environment.is !== 'outside') return { needs: 'environment' };

    const { billedShare, hourlyCost } = clock;
    return [
      {
        title: 'Runs around the clock outside production',
        summary: sentences(
          `It was billed for ${formatPercent(billedShare)} of the last 7 days, at ${formatRoughMoney(24 * hourlyCost, currency)} a day or more.`,
          `It is not production, to judge by ${environment.sign}.`,
          `The saving assumes that it is needed for ${formatCount(limits.workingHours, 'hour')} a week.`,
        ),
        basisDays: clock.days,
        ...(workload.kind === 'app' ? STOP_APP : workload.suspends ? SUSPEND_PROJECT : STOP_INSTANCE),
        checks: [
          'Confirm first that nothing needs it at night or at weekends: the bill does not show when it is used.',
        ],
        confidence: 'estimated',
        evidence: { billedShare, hourlyCost, outsideProduction: environment.sign },
        saving: restingSaving(clock, limits.workingHours),
      },
    ];
  },
});
