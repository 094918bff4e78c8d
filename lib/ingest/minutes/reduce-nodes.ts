import { PackReader, PackWriter, type MinutePack } from './minute-pack';
import { FIGURES, ROW_ORDER, type Sample } from './sample';

/** For each figure of a reduced row, the figure of a node that it is made from, and whether as their mean or their most. */
const SOURCES = FIGURES.clusterMinutes.map((figure) => ({
  at: FIGURES.nodeMinutes.findIndex((name) => name === figure.replace(/(Avg|Max)$/, '')),
  isMean: figure.endsWith('Avg'),
}));

const NO_LOADS: number[] = [];
const NO_FIGURES = Array.from(SOURCES, () => NaN);
const NO_REPORTS = Array.from(SOURCES, () => 0);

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
  const [figures, reports] = [NO_FIGURES.slice(), NO_REPORTS.slice()];
  const group = { minute, driver, nodeType, instanceId: '', nodes: 0, figures, loads: NO_LOADS, reports };
  groups.push(group);
  return group;
}

function addNode(group: Group, reported: number[]): void {
  const { figures, reports } = group;
  group.nodes += 1;
  for (let place = 0; place < SOURCES.length; place++) {
    const { at, isMean } = SOURCES[place] as (typeof SOURCES)[number];
    const figure = reported[at] as number;
    const soFar = figures[place] as number;
    if (Number.isNaN(figure)) continue;
    if ((reports[place] as number)++ === 0) figures[place] = figure;
    else figures[place] = isMean ? soFar + figure : Math.max(soFar, figure);
  }
}

function averaged(group: Group): Sample {
  SOURCES.forEach(({ isMean }, place) => {
    if (isMean) (group.figures[place] as number) /= group.reports[place] as number;
  });
  return group;
}
