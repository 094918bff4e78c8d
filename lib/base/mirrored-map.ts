import { BroadcastChannel, receiveMessageOnPort } from 'node:worker_threads';

interface Change {
  name: string;
  most: number;
  key: string;
  value: unknown;
}

// Pages, routes and actions are bundled apart, and share a thread's copy through the global object.
const shared = globalThis as {
  brickwatchMaps?: Map<string, Map<string, unknown>>;
  brickwatchMirror?: BroadcastChannel;
};

/** A thread hears of the changes that the others make from now on, and tells them of its own. */
export function startMirroring(): void {
  const channel = new BroadcastChannel('brickwatch maps');
  channel.onmessage = (event) => apply((event as { data: Change }).data);
  channel.unref();
  shared.brickwatchMirror = channel;
}

/**
 * What the server remembers between requests, whichever of its threads answers them. Each has a copy, so none waits
 * for another. Values are plain data. Beyond `most` keys, the one that was set longest ago makes room.
 */
export class MirroredMap<Value> {
  constructor(
    private readonly name: string,
    private readonly most: number,
  ) {}

  get(key: string): Value | undefined {
    return this.caughtUp().get(key);
  }

  values(): Value[] {
    return [...this.caughtUp().values()];
  }

  set(key: string, value: Value): void {
    const change: Change = { name: this.name, most: this.most, key, value };
    apply(change);
    shared.brickwatchMirror?.postMessage(change);
  }

  /** A request may be taken up before a change that was posted ahead of it. */
  private caughtUp(): Map<string, Value> {
    const channel = shared.brickwatchMirror as Parameters<typeof receiveMessageOnPort>[0] | undefined;
    for (let next; channel && (next = receiveMessageOnPort(channel));) apply(next.message as Change);
    return copyOf(this.name) as Map<string, Value>;
  }
}

function copyOf(name: string): Map<string, unknown> {
  const maps = (shared.brickwatchMaps ??= new Map());
  if (!maps.has(name)) maps.set(name, new Map());
  return maps.get(name);
}

function apply({ name, most, key, value }: Change): void {
  const copy = copyOf(name);
  copy.delete(key);
  copy.set(key, value);
  if (copy.size > most) copy.delete(copy.keys().next().value as string);
}
