import type { MessagePort } from 'node:worker_threads';

export type ToRenderer = { kind: 'request'; port: MessagePort } | { kind: 'ask'; taken: number } | { kind: 'stop' };

/** `free` answers `ask`, and repeats how many requests the renderer had taken when it was asked. */
export type FromRenderer = { kind: 'ready' } | { kind: 'closed' } | { kind: 'free'; taken: number };
