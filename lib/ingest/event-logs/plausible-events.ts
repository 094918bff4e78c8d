import type { Instant } from '@/lib/base/time';
import { checkTime, implausiblePeriod, LONGEST_PERIOD } from '../rows/plausible';
import { amountOf, fieldsOf, type EventFields } from './fields';

/** Throws Implausible for an event whose times cannot be true. Spark writes 0 for a time that it does not know. */
export function checkEventTimes(event: EventFields, latest: Instant): void {
  const task = fieldsOf(event['Task Info']);
  const [launch, finish] = [amountOf(task['Launch Time']), amountOf(task['Finish Time'])];
  for (const time of [amountOf(event.Timestamp), launch, finish]) if (time > 0) checkTime('time', time, latest);
  const length = Math.max(launch && finish - launch, amountOf(fieldsOf(event['Task Metrics'])['Executor Run Time']));
  if (length > LONGEST_PERIOD) throw implausiblePeriod(length);
}

/** What such an event still says: the application that it starts, but no time and no task. */
export function withoutTimes(event: EventFields): EventFields {
  return 'Task Info' in event ? {} : { ...event, Timestamp: undefined };
}
