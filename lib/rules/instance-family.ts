import { formatNumber, formatPercent } from '@/lib/base/format';
import { sentences, those } from '@/lib/base/sentences';
import type { NodeSpec } from '@/lib/cost/nodes/catalog';
import { familyOf, isOld } from '@/lib/cost/nodes/family';
import { totalOf, type Cost } from '@/lib/model/charge';
import { describeShape, isSingleNode, singleNode, type Shape } from '@/lib/model/shape';
import { CLASSIC, type ClassicWorkload } from '@/lib/model/workload';
import type { Study } from '@/lib/sizing/study';
import { SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { costAtPresentSize } from '@/lib/workloads/classic/present-cost';
import { hourlyPaid } from '@/lib/workloads/classic/spot-price';
import { workloadRule, type Draft, type RuleContext, type Saving } from './engine/rule';
import { sizingFix, studyOf, type Sized } from './evidence/demand';
import { ladderFor, mayUseArm } from './evidence/family-ladder';

type Context = RuleContext<'largestGb' | 'wellUsed' | 'littleUsed'> & Sized;
type Remedy = Pick<Draft, 'action' | 'checks' | 'confidence' | 'change' | 'saving'> & { ladder?: Draft['evidence'][] };

const RESERVED = 'A new family can leave reserved instances unused. Ask whoever buys them.';
/** Unlike null, which is a saving that cannot be priced, this folds the finding away. */
const NOTHING_TO_SAVE: Saving = { lever: 'other', lines: [] };

export const instanceFamily = workloadRule({
  id: 'instance-family',
  name: 'Node type',
  looksFor: 'Old, ill-matched or very large node type',
  compute: CLASSIC,
  needs: ['configuration', 'prices'],
  pricesSaving: true,
  stage: 'week-3',
  widespread: true,
  evidence: {
    nodeType: ['Node type today'],
    cause: null,
    ladder: [
      'Node types to try, in order',
      { nodeType: ['Node type'], nodes: ['Nodes'], costAnHour: ['Cost an hour', 'money'] },
    ],
  },
  proof: { settings: SHAPE_FIELDS },
  thresholds: {
    largestGb: { label: 'A worker is too large above', unit: 'GB', fallback: 128, min: 32, max: 4096 },
    wellUsed: { label: 'Ill-matched when one of CPU and memory is used to', unit: '%', fallback: 60, min: 1, max: 100 },
    littleUsed: {
      label: 'And the one that the family is built for to under',
      unit: '%',
      fallback: 35,
      min: 1,
      max: 100,
    },
  },
  check(workload, context) {
    const { sizing, catalog, limits } = context;
    const nodeType = sizing?.current ? mainType(sizing.current) : workload.bill.at(-1)?.nodeType;
    if (!nodeType) return { needs: 'configuration' };
    const spec = catalog.get(nodeType);
    if (!spec) return { needs: 'prices' };
    if (spec.gpu) return 'not-applicable';

    const found = studyOf(workload, context);
    const study = 'needs' in found ? null : found;
    const tooLarge = (node: NodeSpec, shape?: Shape | null): boolean =>
      node.memoryGb > limits.largestGb && Boolean(shape && !isSingleNode(shape));
    const next = sizing?.proposed ? catalog.get(mainType(sizing.proposed)) : null;
    // Sizing proposes such large workers only where no smaller ones will do.
    const needsLarge = Boolean(next && tooLarge(next, sizing?.proposed));
    const [old, large] = [isOld(spec), !needsLarge && tooLarge(spec, sizing?.current)];
    const unused = study && next && familyOf(next) !== familyOf(spec) ? unusedStrength(study, limits) : null;
    if (!old && !large && !unused) return [];

    const cured = next && !isOld(next);
    const { advice, ...resize } = sizingFix(workload, context);
    const target = next ?? spec;
    const pieces = large && !next ? Math.ceil(target.memoryGb / limits.largestGb) : 1;
    const { ladder = [], ...fix }: Remedy =
      cured && advice ? { ...resize, action: advice } : climb(workload, context, study, target, pieces);
    const warned = fix.checks?.some((check) => check.includes('reserved instances'));
    return [
      {
        ...fix,
        title: old
          ? `Runs on ${familyOf(spec)}, an old node family`
          : large
            ? `Its workers have ${formatNumber(spec.memoryGb)} GB each`
            : `Pays for ${unused} that it does not use`,
        summary: sentences(
          old && `${spec.name} is older hardware. Newer families do more with each core.`,
          large && `Above ${limits.largestGb} GB on a node, Spark stops for longer to tidy its memory.`,
          unused && `${spec.name} is built for work that needs much ${unused}, and this work needs little.`,
        ),
        risk: 'The work may run faster or slower on other hardware. Compare a few runs.',
        checks: those(...(fix.checks ?? []), !warned && !(cured && familyOf(next) === familyOf(spec)) && RESERVED),
        evidence: { nodeType: spec.name, cause: old ? 'old' : large ? 'large' : 'ill-matched', ladder },
      },
    ];
  },
});

function mainType(shape: Shape): string {
  return isSingleNode(shape) ? shape.driverNodeType : shape.workerNodeType;
}

function unusedStrength({ workers, workerSpec, current }: Study, limits: Context['limits']): string | null {
  if (!workers || workers.cpuShare === null || isSingleNode(current)) return null;
  const cpu = workers.cpuShare * 100;
  const memory = (workers.fullestNodeGb * 100) / workerSpec.memoryGb;
  if (workerSpec.category === 'memory' && cpu >= limits.wellUsed && memory < limits.littleUsed) return 'memory';
  return workerSpec.category === 'compute' && memory >= limits.wellUsed && cpu < limits.littleUsed ? 'CPU' : null;
}

/** The same cores and memory on newer or smaller nodes. It is a trial, and comes after whatever sizing advises. */
function climb(
  workload: ClassicWorkload,
  context: Context,
  study: Study | null,
  present: NodeSpec,
  pieces: number,
): Remedy {
  const { sizing, catalog, limits } = context;
  const shape = sizing?.proposed ?? sizing?.current ?? null;
  const driver = shape && !isSingleNode(shape) ? catalog.get(shape.driverNodeType) : null;
  const armAllowed = present.arm || mayUseArm(workload, driver);
  const drivers = driver ? ladderFor(driver, 1, workload, context) : [];
  // A cluster cannot mix ARM and x86 nodes.
  const driverFor = (spec: NodeSpec): NodeSpec | undefined =>
    !driver
      ? spec
      : spec.arm === driver.arm && !isOld(driver)
        ? driver
        : drivers.find((rung) => rung.spec.arm === spec.arm)?.spec;
  const fullestGb = study?.workers?.fullestNodeGb ?? Infinity;
  const rungs = ladderFor(present, pieces, workload, context).filter(
    ({ spec }) =>
      (armAllowed || !spec.arm) &&
      (spec.localDisk === true || study?.profile.stress !== 'io-heavy') &&
      driverFor(spec) &&
      (pieces === 1 || (spec.memoryGb <= limits.largestGb && spec.memoryGb >= fullestGb)),
  );
  const [best] = rungs;
  if (!best) {
    const why = study ? 'No smaller node holds what its fullest one does today' : 'Its memory use is not known';
    const action =
      pieces > 1
        ? `${why}, so none is advised. If it pauses, try the same memory on more nodes of up to ${limits.largestGb} GB in a test run.`
        : 'Try a current family with the same cores and memory.';
    return { action, checks: [], confidence: 'estimated', change: null, saving: NOTHING_TO_SAVE };
  }

  const to = shape && {
    driverNodeType: driverFor(best.spec)?.name ?? shape.driverNodeType,
    workerNodeType: best.spec.name,
    minWorkers: shape.minWorkers * pieces,
    maxWorkers: shape.maxWorkers * pieces,
  };
  const hourOf = (of: Shape | null, nodeType: string): Cost =>
    hourlyPaid(workload, { ...(of ?? singleNode(nodeType)), workerNodeType: nodeType }, of?.minWorkers);
  const [before, after] = [hourOf(shape, present.name), hourOf(to, best.spec.name)];
  const known = before.dbu > 0 && workload.rates.vmPerHour(present.name) !== null;
  const { dbu, vm } = costAtPresentSize(workload);
  const later = { dbu: (-dbu * after.dbu) / before.dbu, vm: before.vm ? (-vm * after.vm) / before.vm : 0 };
  const cut = known ? 1 - totalOf(after) / totalOf(before) : 0;
  const price =
    Math.abs(cut) < 0.01 ? '' : `, for ${formatPercent(Math.abs(cut))} ${cut > 0 ? 'less' : 'more'} an hour`;
  const lines = [
    { label: 'On its present family', cost: { dbu, vm } },
    { label: `The same hours on ${familyOf(best.spec)}`, cost: later },
  ];
  // The resize may be dismissed, so this names no size that rests on it.
  const advice = sizing?.proposed
    ? `After any resize, try the ${familyOf(best.spec)} family`
    : `Try ${to ? describeShape(to) : best.spec.name}`;
  return {
    action: `${advice}: at least the same cores and memory${price}.`,
    checks: those(
      best.spec.arm &&
        !present.arm &&
        `The ${familyOf(best.spec)} family has ARM processors. Before moving to it, check that native libraries and any container image run on ARM.`,
      present.localDisk && 'Check that the new local disk is large enough for its cache.',
      workload.config?.workerPoolId && 'Its nodes come from a pool, so this needs a new pool.',
      !catalog.offered && 'compute.node_types is not loaded, so check that your region offers these node types.',
    ),
    confidence: 'estimated',
    change: shape && to && !study && !workload.config?.workerPoolId ? { kind: 'shape', from: shape, to } : null,
    saving: cut >= 0.01 ? { lever: 'other', lines } : known && pieces === 1 ? NOTHING_TO_SAVE : null,
    ladder: rungs.map(({ spec, cost }) => ({ nodeType: spec.name, nodes: pieces, costAnHour: totalOf(cost) })),
  };
}
