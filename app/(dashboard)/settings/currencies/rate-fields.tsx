'use client';

import { useState, type ReactNode } from 'react';
import { FieldRow, TextField } from '@/app/components/fields';
import { rateByExample, readRate } from '@/lib/cost/close/rates';

interface Pair {
  from: string;
  to: string;
}

/** Says what a rate will do while it is typed, since a rate upside down looks as plausible as the right one. */
export function RateField({ from, to }: Pair): ReactNode {
  const [text, setText] = useState('');
  const rate = readRate(text);
  const isPair = [from, to].every((code) => /^[A-Z]{3}$/.test(code));
  return (
    <TextField
      label={isPair ? `${to} for 1 ${from}` : 'Rate'}
      name="rate"
      inputMode="decimal"
      autoComplete="off"
      required
      onChange={({ target }) => setText(target.value)}
      hint={isPair && (rate ? `So ${rateByExample({ from, to, rate })}.` : `1 ${from} = how many ${to}?`)}
    />
  );
}

export function AnyRateFields({ month, ...suggested }: Pair & { month: string }): ReactNode {
  const [pair, setPair] = useState(suggested);
  const code = (label: string, name: keyof Pair) => (
    <TextField
      {...{ label, name }}
      defaultValue={suggested[name]}
      maxLength={3}
      required
      onChange={({ target }) => setPair({ ...pair, [name]: target.value.toUpperCase() })}
    />
  );
  return (
    <FieldRow>
      <TextField label="Month" name="month" type="month" placeholder="YYYY-MM" defaultValue={month} required />
      {code('From currency', 'from')}
      {code('To currency', 'to')}
      <RateField {...pair} />
    </FieldRow>
  );
}
