// The one place in which a workload's changes give way to each other. Each rule judged its change alone.
import { groupBy } from '@/lib/base/collections';
import { fixKeyOf } from '@/lib/findings/fix-key';
import type { Change, ChangeOf } from '@/lib/model/change';
import type { Edit } from '@/lib/model/edit';
import type { Finding } from '@/lib/model/finding';
import { isRange, sameWorkers } from '@/lib/model/shape';
import { planFor } from './plan-for';
import type { FixTarget } from './target';

/** One thing to do, however many findings lead to it. */
export interface ActionChange {
  /** What to do, in the words of the finding that is worth the most. */
  text: string;
  /** The keys of the findings that it cures. */
  findings: string[];
  /** Null where the advice is not a setting. */
  change: Change | null;
  /** Why it is not in the combined fix, but for afterwards. Null where it is in it. */
  later: string | null;
}

interface Candidate extends ActionChange {
  lead: Finding;
}

/** What a change that is made does to another: leaves it for later, makes it needless, or amends it. */
type Verdict = { later: string } | 'needless' | { change: Change; text?: string } | null;

const SAME_SETTING = 'It sets something that another of these changes sets too. See whether it is still advised.';

/** The findings are of one subject, and come by money. Changes for later come last. */
export function settleChanges(findings: Finding[], target: FixTarget): ActionChange[] {
  const candidates = [...groupBy(findings, fixKeyOf).values()].map((same): Candidate => {
    const lead = same.find(({ change }) => change) ?? same[0];
    return { lead, text: lead.action, change: lead.change, findings: same.map(({ key }) => key), later: null };
  });
  const made: Candidate[] = [];
  const needless = new Set<Candidate>();
  for (const next of candidates.toSorted((a, b) => precedenceOf(a) - precedenceOf(b))) {
    for (const earlier of made) {
      const verdict = verdictOn(next, earlier, target);
      if (verdict === 'needless') {
        earlier.findings.push(...next.findings);
        needless.add(next);
      } else Object.assign(next, verdict);
      if (needless.has(next) || next.later) break;
    }
    if (!needless.has(next) && !next.later) made.push(next);
  }
  return candidates
    .filter((one) => !needless.has(one))
    .sort((a, b) => Number(a.later !== null) - Number(b.later !== null))
    .map(({ text, findings: keys, change, later }) => ({ text, findings: keys, change, later }));
}

export function changeInWords({ text, later }: ActionChange): string {
  return later ? `Later: ${text} ${later}` : text;
}

/** Who has the right of way: a deletion, then what keeps the work safe, then what takes in other changes. */
function precedenceOf({ lead: { change, rule, lever } }: Candidate): number {
  const order = [
    change?.kind === 'action' && change.action === 'delete',
    rule === 'under-provisioned' || rule === 'spill',
    change?.kind === 'pool',
    change?.kind === 'shape',
    change?.kind === 'settings' && lever !== null,
    change?.kind !== 'photon' && change?.kind !== 'policy',
    change?.kind === 'photon',
  ];
  return order.includes(true) ? order.indexOf(true) : order.length;
}

function verdictOn(next: Candidate, earlier: Candidate, target: FixTarget): Verdict {
  const [change, made] = [next.change, earlier.change];
  if (made?.kind === 'action' && made.action === 'delete') return { later: 'Only if you keep it.' };
  if (!change || !made) return null;
  switch (change.kind) {
    case 'policy':
      return { later: 'Until the other changes are made, the policy may refuse it.' };
    case 'photon':
      if (['shape', 'pool', 'runtime'].includes(made.kind)) {
        return { later: 'Keep this apart from the other change, since both affect how long the work takes.' };
      }
      break;
    case 'pool':
      if (made.kind === 'shape') return { later: 'It is short of capacity, so give it the larger size first.' };
      break;
    case 'shape':
      if (made.kind === 'pool' && change.to.maxWorkers === 0 && change.to.driverNodeType === made.nodeType) {
        return 'needless';
      }
      if (made.kind === 'shape' || made.kind === 'pool') {
        return { later: 'Each size was checked by itself. See whether this one is still advised.' };
      }
      break;
    case 'spot':
      // The new pool is on demand, and has no workers.
      if (made.kind === 'pool') return 'needless';
      if (made.kind === 'shape' && next.lead.lever === 'spot' && made.to.maxWorkers < change.firstOnDemand) {
        return 'needless';
      }
      break;
    case 'pipeline-autoscaling':
      if (made.kind === 'shape' && !sameWorkers(made.from, made.to)) return withinSize(change, made);
      break;
    case 'spark-conf':
      if (made.kind === 'spark-conf') return besideConf(change, made);
      break;
    case 'warehouse-auto-stop':
      if (editsOf(made, target).some((edit) => edit.op === 'set' && edit.path[0] === 'auto_stop_mins')) {
        return 'needless';
      }
      break;
    case 'job-cluster':
      if (made.kind === 'job-cluster') return { later: 'Move the tasks of one cluster at a time.' };
      break;
  }
  return clash(editsOf(change, target), editsOf(made, target)) ? { later: SAME_SETTING } : null;
}

/** The size was replayed on the new workers, and the pipeline's own range was not. */
function withinSize(change: ChangeOf<'pipeline-autoscaling'>, { to }: ChangeOf<'shape'>): Verdict {
  if (!isRange(to)) return 'needless';
  const { minWorkers, maxWorkers } = to;
  return { change: { ...change, minWorkers, maxWorkers }, text: 'Use enhanced autoscaling for that range.' };
}

function besideConf(change: ChangeOf<'spark-conf'>, made: ChangeOf<'spark-conf'>): Verdict {
  const isFree = (key: string): boolean => !(key in made.set) && !made.remove.includes(key);
  const [set, remove] = [Object.entries(change.set).filter(([key]) => isFree(key)), change.remove.filter(isFree)];
  if (set.length + remove.length === 0) return 'needless';
  if ([...Object.keys(change.set), ...change.remove].every(isFree)) return null;
  const sentences = [
    ...set.map(([key, value]) => `Set ${key} to ${value}.`),
    ...(remove.length > 0 ? [`Remove ${remove.join(', ')}.`] : []),
  ];
  return { change: { ...change, set: Object.fromEntries(set), remove }, text: sentences.join(' ') };
}

function editsOf(change: Change, target: FixTarget): Edit[] {
  const plan = change.kind === 'sql' || change.kind === 'action' ? null : planFor(change, target);
  return (plan?.edits ?? []).flatMap((edit) => (edit.op === 'edit-entries' ? within(edit.path, edit.edits) : edit));
}

function within([field, ...rest]: [string, ...string[]], edits: Edit[]): Edit[] {
  return edits.map((edit) => ('path' in edit ? { ...edit, path: [field, ...rest, ...edit.path] } : edit));
}

/** They leave different things in one field, or one removes what the other sets a part of. */
function clash(some: Edit[], others: Edit[]): boolean {
  const outcomes = (edits: Edit[]) =>
    edits.flatMap((edit) =>
      edit.op === 'set' || edit.op === 'remove'
        ? { path: `${edit.path.join('\n')}\n`, value: edit.op === 'set' ? JSON.stringify(edit.value) : null }
        : [],
    );
  return outcomes(some).some((a) =>
    outcomes(others).some((b) => (a.path.startsWith(b.path) || b.path.startsWith(a.path)) && a.value !== b.value),
  );
}
