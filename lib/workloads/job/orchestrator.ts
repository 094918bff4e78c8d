export type Orchestrator = 'airflow' | 'data-factory';

/** Tags whose value names a tool. A team may be called Airflow too. */
const NAMES_A_TOOL = /orchestrat|schedul|source|tool|(submitted|created|managed|triggered|run)[ _-]?by/i;

/** What submits the runs, where their name or their tags show it. */
export function orchestratorOf(runName: string, tags: Record<string, string>): Orchestrator | null {
  if (runName.startsWith('ADF_')) return 'data-factory';
  const tools = Object.entries(tags).map(([key, value]) => (NAMES_A_TOOL.test(key) ? value : key));
  if (tools.some((text) => /data[ _-]?factory|^adf(?![a-z])/i.test(text))) return 'data-factory';
  const isAirflow =
    tools.some((text) => /airflow|^dag[ _-]?(id|name)$/i.test(text)) || /^airflow(?![a-z])/i.test(runName);
  return isAirflow ? 'airflow' : null;
}
