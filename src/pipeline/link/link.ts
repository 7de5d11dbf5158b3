import type { Checks } from '../run/checks';
import type { Clock } from '../run/clock';
import type { Reporter } from '../events/reporter';
import type { Sink } from '../stages/sink';

/** Carries records from the buffer's reader to the sink. */
export interface Link {
  /** Whether the reader may take more from the buffer. */
  readonly hasRoom: boolean;
  /** Never refuses: what the reader has already taken waits in its hands, and `hasRoom` is false meanwhile. */
  send(writer: number, number: number, sizeBytes: number, producedNs: number, isUsable: boolean): void;
}

export interface LinkHost {
  readonly durationNs: number;
  readonly clock: Clock;
  readonly reporter: Reporter;
  readonly checks: Checks;
  readonly sink: Sink;
  /** Call when `hasRoom` turns true again. */
  onLinkRoom(): void;
  /** Call when the last record on the link has gone to the sink. */
  onLinkEmpty(): void;
}
