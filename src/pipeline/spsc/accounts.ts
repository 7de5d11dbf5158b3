import { BlobIdAssertionError } from '../../buffers/blob-ids/misuse';
import { createStatCounters, Stat } from '../../buffers/buffer-stats';
import { SpscAssertionError } from '../../buffers/spsc/misuse';
import type { Reporter } from '../events/reporter';
import { type EventKind, NONE, type ArgumentsOf } from '../events/vocabulary';
import { Counter, MISUSES, NO_EFFECT_REASONS, type NoEffectReason, SPSC_COUNTERS, SPSC_EVENTS } from './vocabulary';

/** The figures that all the rings and the region add to, and the reports that are about no record. */
export class Accounts {
  readonly stats = createStatCounters(['buffer_size', 'bytes_written', 'bytes_read', 'write_wrap_count']);
  readonly counters = new Float64Array(SPSC_COUNTERS.length);

  constructor(private readonly reporter: Reporter) {}

  get unreadBytes(): number {
    return this.stats[Stat.bytes_written] - this.stats[Stat.bytes_read] - this.counters[Counter.bytes_drained];
  }

  report<Kind extends EventKind>(kind: Kind, ...args: ArgumentsOf<Kind>): void;
  report(kind: EventKind, a = 0, b = 0, c = 0, d = 0): void {
    this.reporter.emit(kind, NONE, NONE, NONE, a, b, c, d);
  }

  reportNoEffect(reason: NoEffectReason): void {
    this.report(SPSC_EVENTS.no_effect, NO_EFFECT_REASONS.indexOf(reason));
  }

  /** Reports an assertion that a user's call tripped. Any other error is a fault of ours, and is thrown on. */
  reportMisuse(error: unknown): void {
    const isAssertion = error instanceof SpscAssertionError || error instanceof BlobIdAssertionError;
    const index = isAssertion ? MISUSES.findIndex((misuse) => misuse === error.misuse) : -1;
    if (index < 0) throw error;
    this.report(SPSC_EVENTS.misused, index);
  }
}
