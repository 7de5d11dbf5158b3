import { STAT_FIELDS } from '../../buffers/buffer-stats';
import type { BufferAdapter } from '../adapters/buffer-adapter';
import type { Actor, Clock } from './clock';
import type { Ledger } from '../ledger/ledger';

export const SAMPLE_COUNT = 240;

const LEDGER_SERIES = ['produced', 'delivered', 'held', 'lost', 'shed'] as const;

/** A figure that is followed over time. `buffer` is -1 for those of the ledger and the adapter's own. */
export interface SeriesKey {
  name: string;
  buffer: number;
}

export function seriesKeys(bufferCount: number, counters: readonly string[]): SeriesKey[] {
  const perBuffer = [...STAT_FIELDS, 'utilisation'];
  return [
    ...LEDGER_SERIES.map((name) => ({ name, buffer: -1 })),
    ...Array.from({ length: bufferCount }, (_, buffer) => perBuffer.map((name) => ({ name, buffer }))).flat(),
    ...counters.map((name) => ({ name, buffer: -1 })),
  ];
}

export interface HistoryHost {
  readonly clock: Clock;
  readonly ledger: Ledger;
  readonly adapter: BufferAdapter;
  readonly durationNs: number;
}

/** Every counter over time, in the order of `seriesKeys`, and the beat that last moved each. */
export class History implements Actor {
  readonly width: number;
  /** A row for each even step from the start of the workload to its end. */
  readonly samples: Float64Array;
  sampleCount = 0;
  readonly movedAtBeat: Float64Array;
  private readonly atLastBeat: Float64Array;

  constructor(private readonly host: HistoryHost) {
    this.width =
      LEDGER_SERIES.length + host.adapter.stats.length * (STAT_FIELDS.length + 1) + host.adapter.counters.length;
    this.samples = new Float64Array(this.width * (SAMPLE_COUNT + 1));
    this.movedAtBeat = new Float64Array(this.width);
    this.atLastBeat = new Float64Array(this.width);
    this.read(this.atLastBeat, 0);
    host.clock.at(0, this);
  }

  wake(): void {
    this.read(this.samples, this.width * this.sampleCount++);
    if (this.sampleCount > SAMPLE_COUNT) return;
    this.host.clock.at((this.host.durationNs * this.sampleCount) / SAMPLE_COUNT, this);
  }

  /** Writes the present values into `target`. */
  read(target: Float64Array, offset: number): void {
    const { ledger, adapter } = this.host;
    adapter.syncCounters?.();
    target.set([ledger.produced, ledger.delivered, ledger.held, ledger.lostByAccident, ledger.lostOnPurpose], offset);
    let at = offset + LEDGER_SERIES.length;
    adapter.stats.forEach((counters, buffer) => {
      target.set(counters, at);
      at += counters.length;
      target[at++] = adapter.utilisation(buffer);
    });
    target.set(adapter.counters, at);
  }

  noteBeat(beat: number): void {
    const { adapter } = this.host;
    adapter.syncCounters?.();
    let at: number = LEDGER_SERIES.length;
    for (let buffer = 0; buffer < adapter.stats.length; buffer++)
      at = this.noteMoves(adapter.stats[buffer], at, beat) + 1;
    this.noteMoves(adapter.counters, at, beat);
  }

  private noteMoves(counters: Float64Array, offset: number, beat: number): number {
    const { atLastBeat, movedAtBeat } = this;
    for (let index = 0, at = offset; index < counters.length; index++, at++) {
      const value = counters[index];
      const before = atLastBeat[at];
      if (value === before) continue;
      // Unset fields are NaN, which is neither above nor below anything.
      if (value > before || value < before) movedAtBeat[at] = beat;
      atLastBeat[at] = value;
    }
    return offset + counters.length;
  }
}
