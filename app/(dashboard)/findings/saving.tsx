import type { ReactNode } from 'react';
import type { NetSavings } from '@/db/findings/net-savings';
import { formatRoughMoney } from '@/lib/base/format';
import { sumInCents } from '@/lib/base/money';
import type { Life } from '@/lib/findings/life';
import type { Finding } from '@/lib/model/finding';
import { CONFIDENCE_NAMES } from './names';
import { whyNoSaving } from './overlaps';

interface Props {
  /** One finding, or an action's, by money. */
  findings: [Finding & { life?: Life }, ...Finding[]];
  currency: string;
  net?: NetSavings;
}

export function SavingCell({ findings, confidence, currency, net }: Props & Pick<Finding, 'confidence'>): ReactNode {
  const [first] = findings;
  const saving = sumInCents(findings, ({ monthlySaving }) => monthlySaving);
  if (saving === 0) {
    return (
      <p className="ml-auto w-24 whitespace-normal text-xs text-muted">
        {first.life?.unconfirmed ? 'Not priced' : whyNoSaving(first)}
      </p>
    );
  }
  return (
    <>
      <p className="font-semibold">{formatRoughMoney(saving, currency)}</p>
      {net?.discounted && (
        <p className="mt-0.5 text-xs text-muted">{formatRoughMoney(sumInCents(findings, net.of), currency)} net</p>
      )}
      <p className="mt-0.5 text-xs text-muted">{CONFIDENCE_NAMES[confidence]}</p>
    </>
  );
}

/** A saving can exceed Databricks' charge, so wherever it stands out it says whose bill it comes off. */
export function savingParts({ findings, currency, net }: Props): string {
  const money = (amountOf: (finding: Finding) => number) => formatRoughMoney(sumInCents(findings, amountOf), currency);
  const [dbu, vm] = [sumInCents(findings, ({ saving }) => saving.dbu), sumInCents(findings, ({ saving }) => saving.vm)];
  const part = (amount: number, bill: string): string[] =>
    amount === 0 ? [] : [`${formatRoughMoney(Math.abs(amount), currency)} ${amount > 0 ? 'less' : 'more'} for ${bill}`];
  const parts = [...part(dbu, 'Databricks'), ...part(vm, 'the cloud’s VMs')];
  return [
    ...(vm === 0 ? [] : [`That is ${parts.join(' and ')}.`]),
    ...(net?.discounted ? [`After your discounts it saves ${money(net.of)}.`] : []),
  ].join(' ');
}
