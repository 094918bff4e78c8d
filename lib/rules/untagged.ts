import { groupBy, sum } from '@/lib/base/collections';
import { formatRoughMoney } from '@/lib/base/format';
import { sentences, those } from '@/lib/base/sentences';
import { isClassic } from '@/lib/model/workload';
import { workloadRule, type Estate } from './engine/rule';
import { quoted } from './evidence/wording';

export const untagged = workloadRule({
  id: 'untagged',
  name: 'Untagged',
  looksFor: 'Spend without a required tag',
  needs: [],
  widespread: true,
  evidence: {
    monthlyCost: ['Cost a month', 'money'],
    missing: ['Missing tags', { key: ['Tag'], likelyValue: ['Likely value'] }],
  },
  thresholds: {
    agreement: {
      label: 'A value is likely when it is on over',
      unit: "% of the owner's tagged workloads",
      fallback: 50,
      min: 0,
      max: 99,
    },
  },
  prepare: usualValues,
  check(workload, context) {
    const { requiredTags, tagReader, limits, window, currency } = context;
    if (!requiredTags.length || !workload.bill.length) return 'not-applicable';
    const tags = tagReader.read(workload.tags);
    const missing = requiredTags.filter((key) => !tags.has(tagReader.keyOf(key)));
    if (!missing.length) return [];

    const likely = missing.map((key) => {
      const usual = context.prepared.get(workload.owner)?.get(key);
      return { key, likelyValue: usual && usual.share * 100 > limits.agreement ? usual.value : null };
    });
    const guesses = likely.flatMap(({ key, likelyValue }) => (likelyValue ? [`${key}=${likelyValue}`] : []));
    const monthlyCost = sum(workload.bill, (line) => line.cost) * window.toMonthly;
    const noun = missing.length > 1 ? 'tags' : 'tag';
    return [
      {
        title: `No ${quoted(missing)} ${noun}`,
        summary: sentences(
          `Databricks charges ${formatRoughMoney(monthlyCost, currency)} a month for it (any VMs are extra). Reports by ${missing.length > 1 ? 'those tags' : 'that tag'} show this cost as untagged.`,
          guesses.length && `Its owner's other workloads mostly have ${quoted(guesses)}.`,
        ),
        action: `Add the ${noun} ${quoted(likely.map(({ key, likelyValue }) => (likelyValue ? `${key}=${likelyValue}` : key)))}.`,
        risk: 'A tag applies to usage from then on. Past usage stays untagged.',
        checks: those(
          guesses.length && 'The value is a guess, and cost is charged by it. Confirm it with the owner.',
          isClassic(workload) &&
            workload.config?.workerPoolId &&
            "VMs from a pool carry the pool's tags on the cloud's bill, so tag the pool too.",
        ),
        confidence: 'measured',
        evidence: { monthlyCost, missing: likely },
        change: { kind: 'tags', tags: Object.fromEntries(likely.map(({ key, likelyValue }) => [key, likelyValue])) },
      },
    ];
  },
});

/** By owner and required key: the value that the owner uses most, and its share of their tagged workloads. */
function usualValues({ workloads, requiredTags, tagReader }: Estate) {
  const owners = [...groupBy(workloads, (workload) => workload.owner)].filter(([owner]) => owner !== null);
  return new Map(
    owners.map(([owner, owned]) => {
      const tags = owned.map((workload) => tagReader.read(workload.tags));
      const usual = requiredTags.map((key) => {
        const values = tags.flatMap((each) => each.get(tagReader.keyOf(key))?.value ?? []);
        const [most] = [...groupBy(values, (value) => value).values()].sort((a, b) => b.length - a.length);
        return [key, most && { value: most[0], share: most.length / values.length }] as const;
      });
      return [owner, new Map(usual)];
    }),
  );
}
