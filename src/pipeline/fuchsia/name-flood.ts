import type { BufferHost } from '../adapters/buffer-adapter';
import type { Actor } from '../run/clock';
import { NONE } from '../events/vocabulary';
import type { FuchsiaSettings } from './settings';
import type { TracedProcess } from './traced-process';
import { FUCHSIA_EVENTS } from './vocabulary';

/** A flood is spread over this share of the run, so that it can be watched. */
const SHARE_OF_RUN = 0.1;

export interface FloodOwner {
  readonly host: BufferHost<FuchsiaSettings>;
  processOf(writer: number): TracedProcess;
}

/** The writers take turns to use string literals that nobody has used before. */
export class NameFlood implements Actor {
  private usedCount = 0;
  private definedCount = 0;
  private readonly gapNs: number;

  constructor(
    private readonly owner: FloodOwner,
    private readonly serial: number,
    private readonly count: number,
  ) {
    const { scenario, reporter, clock } = owner.host;
    this.gapNs = (scenario.durationMs * 1e6 * SHARE_OF_RUN) / count;
    reporter.emit(FUCHSIA_EVENTS.flood_began, NONE, NONE, NONE, count);
    clock.after(this.gapNs, this);
  }

  wake(): void {
    const { roster, reporter, clock } = this.owner.host;
    const writer = this.usedCount++ % roster.writers.length;
    if (this.owner.processOf(writer).intern(writer, `flood ${this.serial}, name ${this.usedCount}`))
      this.definedCount++;
    if (this.usedCount < this.count) clock.after(this.gapNs, this);
    else reporter.emit(FUCHSIA_EVENTS.flood_ended, NONE, NONE, NONE, this.definedCount, this.count);
  }
}
