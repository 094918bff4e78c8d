import { PackReader, PackWriter, type MinutePack } from './minute-pack';
import { FIGURES, ROW_ORDER, type Sample } from './sample';

/** For each figure of a reduced row, the figure of a node that it is made from, and whether as their mean or their most. */
const SOURCES = FIGURES.clusterMinutes.map((figure) => ({
  at: FIGURES.nodeMinutes.findIndex((name) => name === figure.replace(/(Avg|Max)$/, '')),
  isMean: figure.endsWith('Avg'),
}));

const NO_LOADS: number[] = [];

/** Its figures are sums and maxima until its minute is over. */
interface Group extends Sample {
  reports: number[];
}

/** Node rows become one row for each role, node type and minute, as a sync has the warehouse make of them. */
export function reduceNodes(pack: Omit<MinutePack, 'loads'>): MinutePack & { rows: number } {
  const reduced = new PackWriter('clusterMinutes', pack.start);
  let groups: Group[] = [];
  const endMinute = (): void => {
    for (const group of groups.sort(ROW_ORDER.clusterMinutes)) reduced.add(averaged(group));
    groups = [];
  };
  let [minute, instanceId] = [NaN, ''];
  for (const node = new PackReader(pack); node.next();) {
    if (node.minute !== minute) endMinute();
    // A version that has given way.
    else if (node.instanceId === instanceId) continue;
    ({ minute, instanceId } = node);
    addNode(groupOf(node, groups), node.figures);
  }
  endMinute();
  return { ...reduced.finish(), rows: reduced.count };
}

function groupOf({ minute, driver, nodeType }: PackReader, groups: Group[]): Group {
  for (const group of groups) if (group.driver === driver && group.nodeType === nodeType) return group;
  const [figures, reports] = [SOURCES.map(() => NaN), SOURCES.map(() => 0)];
  const group = { minute, driver, nodeType, instanceId: '', nodes: 0, figures, loads: NO_LOADS, reports };
  groups.push(group);
  return group;
}

function addNode(group: Group, reported: number[]): void {
  const { figures, reports } = group;
  group.nodes += 1;
  SOURCES.forEach(({ at, isMean }, place) => {
    const [figure, soFar] = [reported[at] as number, figures[place] as number];
    if (Number.isNaN(figure)) return;
    if ((reports[place] as number)++ === 0) figures[place] = figure;
    else figures[place] = isMean ? soFar + figure : Math.max(soFar, figure);
  });
}

function averaged(group: Group): Sample {
  SOURCES.forEach(({ isMean }, place) => {
    if (isMean) (group.figures[place] as number) /= group.reports[place] as number;
  });
  return group;
}
