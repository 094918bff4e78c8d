import { formatCount } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import { addCosts, totalOf } from '@/lib/model/charge';
import { workloadRule } from './engine/rule';
import {
  LONGEST_GOOD_TIMEOUT,
  TIMEOUT_EVIDENCE,
  TIMEOUT_PROOF,
  TIMEOUT_RISK,
  timeoutFix,
  timeoutOf,
} from './evidence/timeout-fix';

export const idleGap = workloadRule({
  id: 'idle-gap',
  name: 'Idle gap',
  looksFor: 'Auto-termination that is off, long or defeated',
  compute: ['all-purpose'],
  needs: ['configuration', 'metrics'],
  pricesSaving: true,
  stage: 'week-1',
  evidence: {
    timeoutMinutes: ['Stops when idle for', 'timeout'],
    advisedTimeoutMinutes: ['Should stop when idle for', 'timeout'],
    ...TIMEOUT_EVIDENCE,
  },
  proof: TIMEOUT_PROOF,
  thresholds: {
    longestTimeout: {
      label: 'Longest good timeout',
      unit: 'minutes',
      fallback: LONGEST_GOOD_TIMEOUT,
      min: 10,
      max: 10_000,
    },
    keptAwake: { label: 'Idle past its timeout for at least', unit: 'hours a month', fallback: 1, min: 0.1, max: 720 },
  },
  check(workload, context) {
    if (workload.streaming) return 'not-applicable';
    const timeout = timeoutOf(workload);
    if (timeout === null) return { needs: 'configuration' };
    const fix = timeoutFix(workload, context, { longest: context.limits.longestTimeout });
    const keptAwake = fix.keptAwakeHours >= context.limits.keptAwake;
    if (fix.advised === null && !keptAwake) return fix.evidence.basis === 'metrics' ? [] : { needs: 'metrics' };

    const setting = timeout ? `It waits ${timeout} minutes before it stops.` : 'It runs until someone stops it.';
    const endedHours = fix.savedHours - fix.keptAwakeHours;
    const summary = sentences(
      setting,
      keptAwake &&
        `Yet it stays idle past that for ${formatCount(fix.keptAwakeHours, 'hour')} a month, so something keeps it awake.`,
      fix.advised &&
        endedHours > 0 &&
        `A ${fix.advised}-minute timeout would save ${formatCount(endedHours, 'hour')} a month.`,
    );
    const action = sentences(
      keptAwake && 'Find what keeps it awake, such as a dashboard that polls or a JDBC connection, and stop that.',
      fix.advised && `Set auto-termination to ${fix.advised} minutes.`,
    );
    // Without metrics there may be nothing to price, which does not make a missing timeout minor.
    const priced = fix.evidence.basis === 'metrics' || totalOf(addCosts(fix.lines.map((line) => line.cost))) > 0;
    return [
      {
        title: keptAwake
          ? 'Something keeps it awake'
          : timeout
            ? `Waits ${timeout} minutes to stop`
            : 'Auto-termination is off',
        summary,
        action,
        risk: TIMEOUT_RISK,
        checks: fix.checks,
        severe: timeout === 0,
        confidence: fix.confidence,
        evidence: { timeoutMinutes: timeout, advisedTimeoutMinutes: fix.advised, ...fix.evidence },
        change: fix.advised ? { kind: 'auto-termination', minutes: fix.advised } : null,
        saving: priced ? { lever: 'idle', lines: fix.lines } : null,
      },
    ];
  },
});
