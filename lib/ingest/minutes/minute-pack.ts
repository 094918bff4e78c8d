// The one form in which metrics are stored. A row is a run of whole numbers of seven bits to a byte: its minute, its
// node type and role, its instance or its number of nodes, its loads, and then its figures.
import { copyOf } from '@/lib/base/memoized';
import { HOUR, MINUTE, type Instant } from '@/lib/base/time';
import { FIGURES, type MinuteKind, type Sample } from './sample';

/** What a pack spans. Long enough to spread the cost of its key, and short enough to hold a thousand nodes in memory. */
export const STRETCH = 4 * HOUR;

/** The rows of one kind, cluster and stretch. */
export interface MinutePack {
  kind: MinuteKind;
  start: Instant;
  /** A JSON list of the node types and instance ids that its rows refer to. */
  names: string;
  /** A JSON list of the lists of loads that its rows refer to. */
  loads: string;
  bytes: Buffer;
}

/** Figures are kept in whole bytes, and in millionths of a percent. A core's time is counted in 6,000ths of a minute. */
const unitsOf = (figure: string): number => (figure.includes('Bytes') ? 1 : 1e6);
const UNITS = { nodeMinutes: FIGURES.nodeMinutes.map(unitsOf), clusterMinutes: FIGURES.clusterMinutes.map(unitsOf) };
/** Over a half, so that an average which lies midway goes up whatever the order in which it was added. */
const ROUNDS_UP = 0.5001;
const MOST_UNITS = 2 ** 48;
/** Of what is not a figure. A number of nodes beyond it, which only an earlier release let in, is a 0 and a double. */
const MOST_WHOLE = 2 ** 28;

// What stands for a figure. Of a single node, each maximum is the average before it.
const [UNKNOWN, AS_BEFORE, DOUBLE_FOLLOWS, ZERO_UNITS] = [0, 1, 2, 3];

const MOST_ROW_BYTES = 160;

export class PackWriter {
  count = 0;
  private readonly names = new Map<string, number>();
  private readonly loads: (readonly number[])[] = [];
  private bytes = Buffer.allocUnsafe(2 * MOST_ROW_BYTES);
  private at = 0;

  constructor(
    private readonly kind: MinuteKind,
    private readonly start: Instant,
  ) {}

  add({ minute, driver, nodeType, instanceId, nodes, figures, loads }: Sample): void {
    if (this.at + MOST_ROW_BYTES > this.bytes.length) this.grow();
    this.putWhole((minute - this.start) / MINUTE);
    this.putWhole(2 * this.placeOfName(nodeType) + Number(driver));
    if (this.kind === 'nodeMinutes') this.putWhole(this.placeOfName(instanceId));
    else if (nodes > 0 && nodes < MOST_WHOLE) this.putWhole(nodes);
    else this.putDouble(0, nodes);
    this.putWhole(this.placeOfLoads(loads));
    const units = UNITS[this.kind];
    for (let place = 0, before = NaN; place < units.length; place++) {
      const figure = figures[place] as number;
      const unit = units[place] as number;
      const whole = Math.floor(figure * unit + ROUNDS_UP);
      if (whole >= 0 && whole < MOST_UNITS) {
        this.putWhole(whole === before ? AS_BEFORE : ZERO_UNITS + whole);
        before = whole;
      } else if (Number.isNaN(figure)) this.putWhole(UNKNOWN);
      else this.putDouble(DOUBLE_FOLLOWS, Math.abs(whole) < MOST_UNITS ? whole / unit : figure);
    }
    this.count += 1;
  }

  finish(): MinutePack {
    const { kind, start } = this;
    const names = JSON.stringify([...this.names.keys()]);
    return { kind, start, names, loads: JSON.stringify(this.loads), bytes: this.bytes.subarray(0, this.at) };
  }

  private putDouble(sign: number, double: number): void {
    this.putWhole(sign);
    this.at = this.bytes.writeDoubleLE(double, this.at);
  }

  private putWhole(whole: number): void {
    const { bytes } = this;
    let { at } = this;
    let rest = whole;
    for (; rest > 127; rest = Math.floor(rest / 128)) bytes[at++] = (rest & 127) | 128;
    bytes[at] = rest;
    this.at = at + 1;
  }

  private placeOfName(name: string): number {
    return this.names.get(name) ?? this.names.set(copyOf(name), this.names.size).size - 1;
  }

  private placeOfLoads(loads: readonly number[]): number {
    if (this.loads[0] === loads) return 0;
    const place = this.loads.findIndex((its) => its.length === loads.length && its.every((id, at) => id === loads[at]));
    return place >= 0 ? place : this.loads.push(loads) - 1;
  }

  private grow(): void {
    const larger = Buffer.allocUnsafe(2 * this.bytes.length);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/** Stands on one row after another, without making an object of each. */
export class PackReader {
  minute = NaN;
  driver = false;
  nodeType = '';
  instanceId = '';
  nodes = 1;
  loadsAt = 0;
  readonly figures: number[];
  private readonly names: string[];
  private readonly units: number[];
  private at = 0;

  constructor(private readonly pack: Omit<MinutePack, 'loads'>) {
    this.names = JSON.parse(pack.names) as string[];
    this.units = UNITS[pack.kind];
    this.figures = this.units.slice().fill(NaN);
  }

  /** False after the last row. */
  next(): boolean {
    const { pack, names, units, figures } = this;
    const { bytes } = pack;
    if (this.at >= bytes.length) return false;
    this.minute = pack.start + this.takeWhole() * MINUTE;
    const group = this.takeWhole();
    this.driver = (group & 1) === 1;
    this.nodeType = names[group >> 1] as string;
    if (pack.kind === 'nodeMinutes') this.instanceId = names[this.takeWhole()] as string;
    else this.nodes = this.takeWhole() || bytes.readDoubleLE((this.at += 8) - 8);
    this.loadsAt = this.takeWhole();

    // In one loop without calls, since an analysis reads a hundred million figures.
    let { at } = this;
    for (let place = 0, before = NaN; place < units.length; place++) {
      let byte = bytes[at++] as number;
      let code = byte & 127;
      for (let shift = 7; byte > 127 && shift < 28; shift += 7) code |= ((byte = bytes[at++] as number) & 127) << shift;
      let whole = code - ZERO_UNITS;
      for (let weight = 2 ** 28; byte > 127; weight *= 128) whole += ((byte = bytes[at++] as number) & 127) * weight;
      if (whole >= 0) figures[place] = (before = whole) / (units[place] as number);
      else if (code === AS_BEFORE) figures[place] = before / (units[place] as number);
      else figures[place] = code === UNKNOWN ? NaN : bytes.readDoubleLE((at += 8) - 8);
    }
    this.at = at;
    return true;
  }

  private takeWhole(): number {
    const { bytes } = this.pack;
    let byte = bytes[this.at++] as number;
    let place = byte & 127;
    for (let shift = 7; byte > 127; shift += 7) place |= ((byte = bytes[this.at++] as number) & 127) << shift;
    return place;
  }
}

export function packSamples(kind: MinuteKind, start: Instant, samples: Iterable<Sample>): MinutePack {
  const writer = new PackWriter(kind, start);
  for (const sample of samples) writer.add(sample);
  return writer.finish();
}

/** Adds them to `samples`. */
export function unpackSamples(pack: MinutePack, samples: Sample[] = []): Sample[] {
  const loads = JSON.parse(pack.loads) as number[][];
  for (const row = new PackReader(pack); row.next();) {
    const { minute, driver, nodeType, instanceId, nodes } = row;
    const figures = row.figures.slice();
    samples.push({ minute, driver, nodeType, instanceId, nodes, figures, loads: loads[row.loadsAt] as number[] });
  }
  return samples;
}
