import type { Cells } from '@/lib/ingest/rows/row';
import type { Tags } from '@/lib/model/records';
import type { WorkloadRef } from '@/lib/model/subject';
import type { Verdict } from '@/lib/sizing/sizing';
import type { Team, Workspace } from './account';
import type { Calendar, Lifetime } from './calendar';

/** What an analysis must say about a workload. With none of these, it is only there to look real. */
export interface Expectations {
  /** The ids of rules that must fire on it. Others may fire too. */
  plants?: string[];
  /** The ids of rules that must not fire on it, although it looks as if they might. */
  spares?: string[];
  /** No rule at all may fire on it. */
  healthy?: boolean;
  verdict?: Verdict;
}

export interface Expectation extends Expectations {
  scenario: string;
  /** Names are unique in the estate. Submitted runs have no lasting id. */
  workload: Omit<WorkloadRef, 'id'> & { id: string | null };
}

/** Rows by table name, such as `billing.usage`. Each function may be called any number of times. */
export type TableRows = Record<string, () => Iterable<Cells>>;

export interface Scenario {
  name: string;
  expectations: Expectation[];
  simulate(calendar: Calendar): TableRows;
  eventLogs?(calendar: Calendar): SimulatedFile[];
}

/** By its path in the folder to which it is delivered. */
export interface SimulatedFile {
  path: string;
  text: string;
}

/** What every kind of scenario states. */
export interface Description extends Expectations, Lifetime {
  /** The workload's name, which also names the scenario and seeds its ids and noise. */
  name: string;
  workspace: Workspace;
  team: Team;
  /** By default, the team's address. */
  owner?: string;
  /** In place of the team's usual tags. */
  tags?: Tags;
}

export function expectation(
  { name, workspace }: Pick<Description, 'name' | 'workspace'>,
  workload: Pick<Expectation['workload'], 'kind' | 'id'> & Partial<Expectation['workload']>,
  { plants, spares, healthy, verdict }: Expectations,
): Expectation {
  const claims = { plants, spares, healthy, verdict };
  return { scenario: name, workload: { name, workspaceId: workspace.id, ...workload }, ...claims };
}

/** Adds what the REST API says about a scenario's job or all-purpose cluster. */
export function withSparkConf(sparkConf: Record<string, string>, scenario: Scenario): Scenario {
  const rows = scenario.expectations.map(({ workload: { kind, id, name, workspaceId } }) => ({
    workspace_id: workspaceId,
    rest_answer:
      kind === 'job'
        ? {
            job_id: id,
            settings: { name, job_clusters: [{ job_cluster_key: 'main', new_cluster: { spark_conf: sparkConf } }] },
          }
        : { cluster_id: id, cluster_name: name, cluster_source: 'UI', state: 'RUNNING', spark_conf: sparkConf },
  }));
  return { ...scenario, simulate: (calendar) => ({ ...scenario.simulate(calendar), 'rest.settings': () => rows }) };
}
