import { DAY, MINUTE, startOfDay, type Day, type Instant, type Period } from '@/lib/base/time';
import { randomStream, type Random } from '@/lib/demo/simulation/random';
import { ALL_DAY, type BenchWorkload } from './workloads';

export interface Run extends Period {
  workload: BenchWorkload;
  runId: string;
  clusterId: string | null;
  /** These three are the workload's own, unless the run is submitted. */
  jobId: string;
  name: string;
  tags: string;
}

/** The runs of one day, and the random values and times that its rows are made of. */
export class DayWriter {
  readonly random: Random;
  private readonly midnight: Instant;
  private readonly times = new Map<Instant, string>();

  constructor(readonly day: Day) {
    this.random = randomStream('day', day);
    this.midnight = startOfDay(day);
  }

  runsOf(workload: BenchWorkload): Run[] {
    const { kind, runsADay, firstMinute, minutes } = workload;
    const isWeekend = new Date(this.midnight).getUTCDay() % 6 === 0;
    const keepsOfficeHours = (kind === 'all-purpose' || kind === 'notebook') && minutes < ALL_DAY;
    return Array.from({ length: keepsOfficeHours && isWeekend ? 0 : runsADay }, (_, index) => {
      const start = this.midnight + firstMinute * MINUTE + (index * DAY) / runsADay;
      const length = minutes === ALL_DAY ? minutes : Math.ceil(minutes * this.random.wobble(0.25));
      const runId = this.numericId();
      const ownCluster = `${this.day.slice(5).replace('-', '')}-${runId.slice(-6)}-${this.hex()}`;
      const clusterId = kind === 'classic-job' ? ownCluster : kind === 'all-purpose' ? workload.id : null;
      const end = Math.min(this.midnight + DAY, start + length * MINUTE);
      return { workload, runId, clusterId, start, end, ...this.identityOf(workload) };
    });
  }

  /** Random, as Databricks' are. The day's number makes it unique. */
  uuid(): string {
    const [a, b, c] = [this.hex(), this.hex(), this.hex()];
    return `${a}-${b.slice(0, 4)}-${b.slice(4)}-${c.slice(4)}-${(this.midnight / DAY).toString(16)}${this.hex()}`;
  }

  hex(): string {
    return (this.random.next() * 2 ** 32).toString(16).padStart(8, '0');
  }

  time(instant: Instant): string {
    if (!this.times.has(instant)) this.times.set(instant, new Date(instant).toISOString());
    return this.times.get(instant) as string;
  }

  private identityOf({ submitted, id, name, tags }: BenchWorkload): Pick<Run, 'jobId' | 'name' | 'tags'> {
    if (!submitted) return { jobId: id, name, tags };
    const runId = this.uuid();
    return {
      jobId: this.numericId(),
      name: `ADF_factory_${name}_main_${runId}`,
      tags: `${tags.slice(0, -1)}${tags === '{}' ? '' : ','}"RunId":"${runId}"}`,
    };
  }

  private numericId(): string {
    return `${this.midnight / DAY}${String(parseInt(this.hex(), 16)).padStart(10, '0')}`;
  }
}
