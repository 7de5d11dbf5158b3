import type { Deque } from '../deque';
import type { Inbox, Patch } from './commit-request';
import type { ProducerConfig } from './session-config';
import type { ProducerListener } from './session-listener';
import type { SharedMemory } from './shared-memory';

/** What a writer sees of its producer. */
export interface Arbiter {
  readonly index: number;
  readonly config: ProducerConfig;
  readonly inbox: Inbox;
  readonly listener: ProducerListener;
  readonly memory: SharedMemory;
  readonly writers: object[];
  readonly pendingIsHalfOfMemory: boolean;
  returnChunk(page: number): void;
  takeReadyPatches(patches: Deque<Patch>): void;
  send(): void;
}
