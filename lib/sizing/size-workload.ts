import type { NodeCatalog } from '@/lib/cost/nodes/catalog';
import { vmBasisWords } from '@/lib/cost/nodes/vm-words';
import { NO_COST, subtractCost, totalOf } from '@/lib/model/charge';
import type { SavingLine } from '@/lib/model/finding';
import { ownWindow, type Window } from '@/lib/model/window';
import type { ClassicWorkload } from '@/lib/model/workload';
import { spotWorkers } from '@/lib/workloads/classic/spot-price';
import { backTest, loadTests } from './back-test';
import { currentShape } from './current-shape';
import { decide } from './decision';
import { activeMinutesOf } from './demand';
import { firstStep } from './first-step';
import { checksFor, tuningNotes } from './notes';
import { reasonFor } from './reason';
import { MARGINS, type Risk } from './risk';
import type { Replay, Resources, Sizing, SizingDetail } from './sizing';
import { studyWorkload, type Study } from './study';
import type { RoleSummary } from './summary';

const ALTERNATIVES = 3;

interface SizingContext {
  window: Window;
  catalog: NodeCatalog;
  risk: Risk;
}

/** One verdict for a workload, with the evidence for it. docs/sizing.md describes the method. */
export function sizeWorkload(
  workload: ClassicWorkload,
  context: SizingContext,
  study = studyWorkload(workload, context),
): Sizing {
  if ('declined' in study) {
    const current = currentShape(workload);
    const reason = study.declined;
    return { verdict: 'insufficient-data', reason, current, proposed: null, monthlySaving: NO_COST, detail: null };
  }
  const margins = MARGINS[context.risk];
  const decision = decide(study, margins);
  const { verdict, current, proposed, runnersUp } = decision;
  const monthlySaving = proposed ? subtractCost(current.monthlyCost, proposed.monthlyCost) : NO_COST;
  const worthShowing = (option: Replay): boolean =>
    verdict === 'upsize' || totalOf(option.monthlyCost) < totalOf(current.monthlyCost);
  return {
    verdict,
    reason: reasonFor(study, decision, ownWindow(context.window, workload)),
    current: study.current,
    proposed: proposed?.shape ?? null,
    monthlySaving,
    detail: {
      risk: context.risk,
      profile: study.profile,
      activeMinutes: activeMinutesOf(study.minutes),
      used: usedBy(study),
      current,
      proposed,
      arithmetic: proposed ? arithmeticOf(workload, current, proposed) : [],
      backTest: proposed && backTest(study, margins),
      loadTests: loadTests(study, (proposed ?? current).shape),
      firstStep: proposed && firstStep(study, current, proposed, margins),
      alternatives: runnersUp
        .filter(worthShowing)
        .sort((a, b) => totalOf(a.monthlyCost) - totalOf(b.monthlyCost))
        .slice(0, ALTERNATIVES),
      tuningNotes: proposed ? notesFor(proposed) : [],
      checks: proposed ? checksFor(study, proposed) : [],
    },
  };
}

function arithmeticOf({ config, rates }: ClassicWorkload, current: Replay, proposed: Replay): SavingLine[] {
  const basis = ({ shape }: Replay): string =>
    vmBasisWords({ ...rates.vmTerms, usesSpot: spotWorkers(config, shape.maxWorkers) > 0 });
  return [
    { label: 'DBUs today', amount: current.monthlyCost.dbu },
    { label: `VMs today, ${basis(current)}`, amount: current.monthlyCost.vm },
    { label: 'DBUs as proposed', amount: -proposed.monthlyCost.dbu },
    { label: `VMs as proposed, ${basis(proposed)}`, amount: -proposed.monthlyCost.vm },
  ];
}

function usedBy({ driver, workers }: Study): SizingDetail['used'] {
  const usedOf = (role: RoleSummary): Resources => ({ cores: role.busyCores, memoryGb: role.memory.peakGb });
  return { driver: driver && usedOf(driver), workers: workers && usedOf(workers) };
}

function notesFor({ shape, capacity: { driver, workers } }: Replay): string[] {
  if (!workers) return tuningNotes(driver.cores, null);
  const node = { cores: workers.cores / shape.maxWorkers, memoryGb: workers.memoryGb / shape.maxWorkers };
  return tuningNotes(workers.cores, node);
}
