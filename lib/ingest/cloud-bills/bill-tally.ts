import { createHash } from 'node:crypto';
import { apportion, sumOf } from '@/lib/base/apportion';
import { groupBy } from '@/lib/base/collections';
import { copyOf } from '@/lib/base/memoized';
import type { Billionths } from '@/lib/base/money';
import { DAY, dayOf, daysOfMonth, HOUR, MINUTE, type Day, type Instant, type Month } from '@/lib/base/time';
import type { CloudCategory, CloudDelivery, CloudLine, CloudPart, CloudProvider } from '@/lib/model/cloud-bill';
import { NO_MACHINE, type BillRow, type KindSign, type Machine } from './formats/format';
import { isRoundedId, type BillScope } from './precedence';
import { hashOf, RowSketch } from './row-sketch';
import { NEEDED_TAGS, UNTAGGED, type TaggedSubject } from './subjects';

export interface BillKey {
  provider: CloudProvider;
  account: string;
  month: Month;
  currency: string;
}

export interface TalliedBill {
  figures: Omit<CloudDelivery, 'id' | 'costKind'> & BillScope;
  linesByDay: Iterable<[Day, CloudLine[]]>;
}

interface Entry extends Pick<CloudLine, 'day' | 'part' | 'category' | 'nodeType' | 'pricing' | 'hours' | 'cost'> {
  tagged: TaggedSubject;
  commitmentCredit: Billionths;
}

/** An Azure resource group. Until all rows are read, any of them may turn out to be a workspace's. */
interface Group {
  isManaged: boolean;
  /** Of its untagged usage, by `DAY CATEGORY`. */
  costs: Map<string, Billionths>;
}

const DEFAULT_GROUP_NAME = /\/databricks-rg-/;
/** The clouds on which Databricks runs. */
const TAGGING_PROVIDERS = ['aws', 'azure', 'gcp'];

/** Adds up the rows of one account's month as they stream by. Of what is not Databricks', it ends with only the sum. */
export class BillTally {
  rows = 0;
  readonly signs = new Set<KindSign>();
  readonly sketch = new RowSketch();
  private total = 0n;
  private firstStart = Infinity;
  private lastStart = -Infinity;
  private newestEnd = -Infinity;
  private hasHours = false;
  private readonly commitments = { fees: 0n, credits: 0n };
  private readonly members = new Set<string>();
  private readonly entries = new Map<string, Entry>();
  private readonly groups = new Map<string, Group>();
  private readonly nodeTypes = new Map<string, string>();

  constructor(readonly key: BillKey) {}

  /** `machineOf` is asked only about Databricks' rows. */
  add(
    row: BillRow,
    start: Instant,
    end: Instant | null,
    tagged: TaggedSubject | null,
    machineOf: (row: BillRow) => Machine,
  ): void {
    const { cost, category, isUsage, commitmentCredit = 0n } = row;
    this.rows += 1;
    this.total += cost;
    this.sketch.add(hashOf(hashOf(start / MINUTE + (tagged?.idHash ?? 0), row.resource), row.meter));
    if (!this.members.has(row.member)) this.members.add(copyOf(row.member));
    if (row.sign) this.signs.add(row.sign);
    if (row.isCommitmentFee) this.commitments.fees += cost;
    if (commitmentCredit !== 0n) this.commitments.credits += commitmentCredit;
    if (isUsage) this.noteUsage(start, end, category === 'vm');

    // DBUs are billed to the workspace's own group, which may hold anything else.
    const group =
      row.group && !row.isDatabricksCharge ? this.groupOf(`${row.member}/${row.group}`.toLowerCase()) : null;
    if (!tagged && !row.isDatabricksCharge) {
      if (!group || !isUsage || cost === 0n) return;
      const slot = `${dayOf(start)} ${category}`;
      return void group.costs.set(slot, (group.costs.get(slot) ?? 0n) + cost);
    }
    if (group) group.isManaged = true;
    if (!isUsage && cost === 0n) return;
    const part = row.isDatabricksCharge ? 'databricksCharge' : tagged?.isWorkload && isUsage ? 'workloads' : 'overhead';
    const { nodeType, hours } = isUsage ? machineOf(row) : NO_MACHINE;
    this.enter({
      tagged: (isUsage && tagged) || UNTAGGED,
      day: dayOf(start),
      part,
      category: isUsage && !row.isDatabricksCharge ? category : 'other',
      nodeType,
      pricing: row.pricing,
      hours,
      cost,
      commitmentCredit,
    });
  }

  /** Takes in another part of the same bill, which is of no use afterwards. */
  merge(other: BillTally): void {
    this.rows += other.rows;
    this.total += other.total;
    this.sketch.merge(other.sketch);
    this.firstStart = Math.min(this.firstStart, other.firstStart);
    this.lastStart = Math.max(this.lastStart, other.lastStart);
    this.newestEnd = Math.max(this.newestEnd, other.newestEnd);
    this.hasHours ||= other.hasHours;
    this.commitments.fees += other.commitments.fees;
    this.commitments.credits += other.commitments.credits;
    for (const sign of other.signs) this.signs.add(sign);
    for (const member of other.members) this.members.add(member);
    for (const entry of other.entries.values()) this.enter(entry);
    for (const [name, { isManaged, costs }] of other.groups) {
      const group = this.groupOf(name);
      group.isManaged ||= isManaged;
      for (const [slot, cost] of costs) group.costs.set(slot, (group.costs.get(slot) ?? 0n) + cost);
    }
    other.entries.clear();
    other.groups.clear();
  }

  scope(): BillScope {
    const ids = [...this.members].filter((id) => id !== '');
    const hashed = (id: string): string => createHash('sha256').update(id).digest('base64url').slice(0, 8);
    return { ...this.key, members: ids.some(isRoundedId) ? [] : ids.map(hashed).sort() };
  }

  /** The start of its newest usage. */
  reach(): Instant {
    return this.lastStart;
  }

  /** Call it once, when all parts are in. */
  finish(): TalliedBill {
    this.enterManagedGroups();
    const entries = [...this.entries.values()];
    this.entries.clear();
    this.spreadCommitmentFees(entries);
    const costOf = (part: CloudPart): Billionths =>
      entries.reduce((sum, entry) => (entry.part === part ? sum + entry.cost : sum), 0n);
    const parts = {
      workloads: costOf('workloads'),
      overhead: costOf('overhead'),
      databricksCharge: costOf('databricksCharge'),
    };
    const { from, to } = daysOfMonth(this.key.month);
    const withinMonth = (time: Instant): Day =>
      Number.isFinite(time) ? ([from, dayOf(time), to].sort()[1] as Day) : from;
    return {
      figures: {
        ...this.key,
        ...this.scope(),
        rows: this.rows,
        total: this.total,
        ...parts,
        other: this.total - sumOf(Object.values(parts)),
        firstDay: withinMonth(this.firstStart),
        lastDay: withinMonth(this.lastStart),
        through: this.hasHours ? this.newestEnd : null,
        missingTags: TAGGING_PROVIDERS.includes(this.key.provider) ? missingTagsOf(entries, this.key.provider) : [],
      },
      linesByDay: linesByDay(entries),
    };
  }

  private noteUsage(start: Instant, end: Instant | null, isVm: boolean): void {
    if (start < this.firstStart) this.firstStart = start;
    if (start > this.lastStart) this.lastStart = start;
    if (end === null || end <= start || end - start > DAY) return;
    const isPartOfDay = end - start < DAY - HOUR / 2;
    this.hasHours ||= isPartOfDay;
    // Storage is billed for the whole day in advance. A VM's hours may have been added up by the day.
    if ((isPartOfDay || isVm) && end > this.newestEnd) this.newestEnd = end;
  }

  private groupOf(name: string): Group {
    let group = this.groups.get(name);
    if (!group) this.groups.set(copyOf(name), (group = { isManaged: DEFAULT_GROUP_NAME.test(name), costs: new Map() }));
    return group;
  }

  private enter(entry: Entry): void {
    const { tagged, day, part, category, pricing, nodeType } = entry;
    const key = [tagged.number, day, part[0], category, pricing[0], nodeType].join();
    const known = this.entries.get(key);
    if (known) {
      known.hours += entry.hours;
      known.cost += entry.cost;
      if (entry.commitmentCredit !== 0n) known.commitmentCredit += entry.commitmentCredit;
      return;
    }
    if (nodeType && !this.nodeTypes.has(nodeType)) this.nodeTypes.set(copyOf(nodeType), copyOf(nodeType));
    // A copy, since V8 would otherwise take every row's entry for one that lives long.
    this.entries.set(key, { ...entry, nodeType: this.nodeTypes.get(nodeType ?? '') ?? null });
  }

  private enterManagedGroups(): void {
    for (const { isManaged, costs } of this.groups.values()) {
      for (const [slot, cost] of isManaged ? costs : []) {
        const [day, category] = slot.split(' ') as [Day, CloudCategory];
        const rest = { part: 'overhead', pricing: 'on-demand', commitmentCredit: 0n } as const;
        this.enter({ tagged: UNTAGGED, day, category, ...NO_MACHINE, cost, ...rest });
      }
    }
  }

  /** Google bills a commitment on rows of its own. No row gets more of the fee than the commitment took off it. */
  private spreadCommitmentFees(entries: Entry[]): void {
    const { fees, credits } = this.commitments;
    if (fees <= 0n || credits <= 0n) return;
    const covered = entries.filter(({ commitmentCredit }) => commitmentCredit !== 0n);
    const weights = covered.map(({ commitmentCredit }) => commitmentCredit);
    const shares = apportion(fees < credits ? fees : credits, [...weights, credits - sumOf(weights)]);
    covered.forEach((entry, at) => (entry.cost += shares[at] ?? 0n));
  }
}

/** A tag that no row has is missing only where something shows it: the account may simply have no pool. */
function missingTagsOf(entries: Entry[], provider: CloudProvider): string[] {
  const machines = entries.filter(({ part }) => part !== 'databricksCharge');
  const seen = new Set([...new Set(machines.map(({ tagged }) => tagged.knownBy))].flat());
  const unseen = NEEDED_TAGS.filter((tag) => !seen.has(tag));
  const hasUnnamedVms = machines.some(({ part, category }) => part === 'overhead' && category === 'vm');
  if (!machines.some(({ part }) => part === 'workloads')) {
    // Azure shows a workspace's whole managed group. With DBUs but no VM in it, the work is serverless.
    const isServerless = provider === 'azure' && machines.length > 0 && machines.length < entries.length;
    return isServerless && !hasUnnamedVms ? [] : unseen;
  }
  // Only AWS shows some tags and not others.
  if (provider !== 'aws') return [];
  if (hasUnnamedVms) return unseen;
  return seen.has('Vendor') ? [] : unseen.filter((tag) => tag === 'ClusterId');
}

function* linesByDay(entries: Entry[]): Generator<[Day, CloudLine[]]> {
  for (const [day, ofDay] of groupBy(entries, (entry) => entry.day)) {
    yield [
      day,
      ofDay.map(({ tagged, part, category, nodeType, pricing, hours, cost }) => ({
        day,
        part,
        category,
        nodeType,
        pricing,
        hours: Math.round(hours * 1e6) / 1e6,
        cost,
        ...tagged.subject,
        tags: tagged.tagSet.join(tagged.tagSet.own),
      })),
    ];
  }
}
