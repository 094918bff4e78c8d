import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { Facts } from '@/app/components/facts';
import { BulletList } from '@/app/components/lists';
import { Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section, SideBySide } from '@/app/components/section';
import { Stat, Stats } from '@/app/components/stat';
import { View, type PageProps } from '@/app/components/view';
import { readNodeCatalog } from '@/db/cost/price-list';
import { inCents } from '@/lib/base/apportion';
import { UserError } from '@/lib/base/errors';
import { formatMoney, formatNumber } from '@/lib/base/format';
import type { NodeCatalog } from '@/lib/cost/nodes/catalog';
import { planCluster, type ClusterPlan } from '@/lib/sizing/planner/plan';
import { parsePlanRequest } from '@/lib/sizing/planner/plan-request';
import { workersOf } from '../clusters/names';
import { choicesOf, fieldsOf } from './plan-fields';
import { PlanForm } from './plan-form';

export const metadata = { title: 'Planner' };

export default async function PlannerPage({ searchParams }: PageProps): Promise<ReactNode> {
  const { store } = await requireViewer();
  const view = new View('/planner', await searchParams);
  const catalog = readNodeCatalog(store);
  const choices = choicesOf(view);
  const { kind, changed } = choices;
  const counts = fieldsOf(choices);
  const cloud = view.text('cloud')?.toUpperCase() ?? catalog.offered?.find((spec) => spec.cloud)?.cloud ?? 'AWS';
  const typed = Object.fromEntries(view.entries().filter(([name, value]) => value !== '' && counts[name] !== false));
  const fields = { ...typed, kind, cloud, simple: typed.simple === 'on', photon: typed.photon === 'on' };
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="A starting cluster for work that has no history yet. After two active hours, its own metrics take over."
      />
      <Section title="The work">
        <PlanForm view={view} choices={choices} cloud={cloud} />
      </Section>
      {!changed && (typed.dataGb ?? typed.servers) && <Result fields={fields} catalog={catalog} />}
    </>
  );
}

function Result({ fields, catalog }: { fields: Record<string, unknown>; catalog: NodeCatalog }): ReactNode {
  let plan: ClusterPlan;
  try {
    plan = planCluster(parsePlanRequest(fields), catalog);
  } catch (error) {
    if (error instanceof UserError) return <Notice tone="bad">{error.message}</Notice>;
    throw error;
  }
  const { shape, monthlyCost, hoursAMonth, settings } = plan;
  const [dbu = 0, vm = 0] = inCents([monthlyCost.dbu, monthlyCost.vm]);
  return (
    <>
      {plan.warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      <Stats>
        <Stat
          label="A month, estimated"
          value={formatMoney(dbu + vm)}
          note={`For ${formatNumber(hoursAMonth, 2)} hours`}
        />
        <Stat label="Databricks" value={formatMoney(dbu)} note="Its charge for DBUs" />
        <Stat label="VMs" value={formatMoney(vm)} note="The cloud’s charge, on demand" />
      </Stats>
      <SideBySide>
        <Section title="Starting cluster">
          <Facts
            facts={[
              [shape.maxWorkers ? 'Driver' : 'Single node', shape.driverNodeType],
              ['Workers', workersOf(shape)],
              ...settings.map(({ name, value }): [string, string] => [name, value]),
            ]}
          />
          <BulletList title="Tuning notes" items={plan.tuningNotes} />
        </Section>
        <Section title="Assumptions" description="Rules of thumb, not measurements. Real speeds differ severalfold.">
          <BulletList items={plan.assumptions} />
        </Section>
      </SideBySide>
    </>
  );
}
