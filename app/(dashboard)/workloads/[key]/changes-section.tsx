import type { ReactNode } from 'react';
import { Section } from '@/app/components/section';
import { readCurrency } from '@/db/cost/usage-span';
import { listFixes } from '@/db/findings/fixes';
import type { Store } from '@/db/store';
import type { Subject } from '@/lib/model/subject';
import { FixesTable } from '../../savings/fixes-table';
import { OwnFixForm } from '../../savings/own-fix-form';

export function ChangesSection({ store, workload }: { store: Store; workload: Subject }): ReactNode {
  const fixes = listFixes(store, { resourceKey: workload.resourceKey, withNoticed: true });
  return (
    <Section
      title="Changes, and what they saved"
      description="A change of its settings is noticed by itself. Record any other fix, such as one to its code, and it is held against the bill too."
    >
      {fixes.length > 0 && <FixesTable fixes={fixes} currency={readCurrency(store)} />}
      <OwnFixForm workload={workload.key} />
    </Section>
  );
}
