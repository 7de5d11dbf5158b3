import type { Snapshot } from '../../content/lessons/reading';
import type { EventMoment } from '../../content/lessons/types';
import { seriesKeys } from '../../pipeline/run/history';
import type { RunEvent } from '../../pipeline/events/journal';
import { CostedLink } from '../../pipeline/link/costed-link';
import type { RunObserver } from '../../pipeline/events/observer';
import type { Simulation } from '../../pipeline/run/simulation';
import type { Cause } from '../../pipeline/events/vocabulary';
import type { OfferedRecord } from '../../pipeline/stages/offered-record';

const SLICE_COUNT = 240;

function matches(event: RunEvent, { event: name, writer = event.writer, args = {} }: EventMoment): boolean {
  return (
    event.name === name && event.writer === writer && Object.keys(args).every((key) => event.args[key] === args[key])
  );
}

function linkFigures({ link, clock }: Simulation): Record<string, number> {
  if (!(link instanceof CostedLink)) return {};
  const { routes, wire } = link.model;
  const receivers = routes.map(({ receiver }) => receiver.busyShareLately(clock.nowNs));
  return {
    senderBusy: Math.max(...routes.map(({ sender }) => sender.busyShareLately(clock.nowNs))),
    wireBusy: wire.busyShareLately(clock.nowNs),
    receiverBusy: Math.max(...receivers),
    idlestReceiverBusy: Math.min(...receivers),
  };
}

function flightFigures({ ledger }: Simulation): Record<string, number> {
  const kept = ledger.flightResults().map(({ usableNs }) => usableNs);
  return { keptNs: Math.min(...kept), ...Object.fromEntries(kept.map((ns, trigger) => [`keptNs.${trigger}`, ns])) };
}

/** Watches one run, and measures all that a lesson may quote. */
export class Gauge implements RunObserver {
  /** The event being looked for, and the first like it since. */
  wanted: EventMoment | undefined;
  found: RunEvent | undefined;
  private readonly writtenNs: number[][];
  private readonly deliveredByWriter: number[];
  private readonly deliveredBySlice = Array<number>(SLICE_COUNT).fill(0);
  private readonly lostBySlice = Array<number>(SLICE_COUNT).fill(0);
  /** When the earliest and latest lost records were written. They are infinite while there are none. */
  private readonly times = {
    firstLostNs: Infinity,
    lastLostNs: -Infinity,
  };
  private longestDelayNs = 0;
  private peakUtilisation = 0;
  private largestBatch = 0;
  /** The least time for which a lost record had been kept. */
  private shortestStayNs = Infinity;

  constructor(readonly simulation: Simulation) {
    this.writtenNs = simulation.roster.writers.map(() => []);
    this.deliveredByWriter = simulation.roster.writers.map(() => 0);
    simulation.reporter.observer = this;
  }

  step(): void {
    if (!this.simulation.step()) return;
    this.peakUtilisation = Math.max(this.peakUtilisation, this.simulation.adapter.utilisation(0));
  }

  onEvent(event: RunEvent): void {
    if (event.name === 'batch_started') this.largestBatch = Math.max(this.largestBatch, event.args.count);
    if (this.wanted !== undefined && matches(event, this.wanted)) this.found ??= event;
  }

  onProduced({ writer, number, atNs }: OfferedRecord): void {
    this.writtenNs[writer][number - 1] = atNs;
  }

  onDelivered(writer: number, number: number): void {
    const atNs = this.writtenNs[writer][number - 1];
    this.deliveredByWriter[writer]++;
    this.deliveredBySlice[this.sliceOf(atNs)]++;
    this.longestDelayNs = Math.max(this.longestDelayNs, this.simulation.clock.nowNs - atNs);
  }

  onLost(writer: number, number: number, cause: Cause): void {
    if (cause.intended) return;
    const atNs = this.writtenNs[writer][number - 1];
    this.lostBySlice[this.sliceOf(atNs)]++;
    this.shortestStayNs = Math.min(this.shortestStayNs, this.simulation.clock.nowNs - atNs);
    this.times.firstLostNs = Math.min(this.times.firstLostNs, atNs);
    this.times.lastLostNs = Math.max(this.times.lastLostNs, atNs);
  }

  private figures(): Snapshot['figures'] {
    const { ledger, adapter, definition, history, reporter, eventKinds, durationNs } = this.simulation;
    const values = new Float64Array(history.width);
    history.read(values, 0);
    const series = seriesKeys(adapter.stats.length, definition.counters);
    return {
      ...Object.fromEntries([
        ...series.flatMap(({ name, buffer }, index) => (buffer > 0 ? [] : [[name, values[index]]])),
        ...ledger.losses.map(({ cause, count }) => [`lost.${cause.name}`, count]),
        ...eventKinds.map((kind) => [`times.${kind.name}`, reporter.journal.countOf(kind)]),
        ...this.deliveredByWriter.flatMap((count, writer) => [
          [`delivered.${writer}`, count],
          [`produced.${writer}`, ledger.producedByWriter[writer]],
        ]),
      ]),
      ...this.times,
      ...linkFigures(this.simulation),
      ...flightFigures(this.simulation),
      wholeEndingNs: durationNs - Math.max(0, this.times.lastLostNs),
      leastHistoryNs: Math.min(durationNs, this.shortestStayNs),
      largestBatch: this.largestBatch,
      producedBytes: ledger.producedBytes,
      longestDelayNs: this.longestDelayNs,
      peakUtilisation: this.peakUtilisation,
      usable: ledger.delivered - ledger.unusable,
      unusable: ledger.unusable,
      duplicates: ledger.duplicates,
      writers: this.deliveredByWriter.length,
      writersHeard: this.deliveredByWriter.filter((count) => count > 0).length,
      memoryBytes: adapter.memoryBytes,
    };
  }

  snapshot(position: Snapshot['position']): Snapshot {
    return {
      position,
      event: this.found,
      figures: { ...this.figures(), nowNs: position.atNs },
      deliveredBySlice: [...this.deliveredBySlice],
      lostBySlice: [...this.lostBySlice],
    };
  }

  private sliceOf(atNs: number): number {
    return Math.min(SLICE_COUNT - 1, Math.floor((atNs / this.simulation.durationNs) * SLICE_COUNT));
  }
}
