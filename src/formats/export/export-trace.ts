import { formatCount } from '../../content/words/format';
import type { Simulation } from '../../pipeline/run/simulation';
import { complete, runInSlices, type Sliced } from '../../pipeline/run/slices';
import { FxtEncoder } from './fxt-encoder';
import { PftraceEncoder } from './pftrace-encoder';
import { PieceWriter } from './piece-writer';
import type { TraceEncoder } from './trace-encoder';

export type TraceFormat = 'pftrace' | 'fxt';

export interface TraceOptions {
  format: TraceFormat;
  maxBytes: number;
  /** Gets the file piece by piece, and must copy what it keeps. */
  write(piece: Uint8Array): void;
}

export interface TraceExport {
  sliceCount: number;
  sizeBytes: number;
  notes: string[];
}

const TICK_COUNT = 20;

/** Runs a new simulation to its end, streaming out a trace with one slice for each usable record that it delivers. */
export function* exportTraceInSlices(
  simulation: Simulation,
  { format, maxBytes, write }: TraceOptions,
): Sliced<TraceExport> {
  const out = new PieceWriter(write, maxBytes);
  const encoder: TraceEncoder = new (format === 'fxt' ? FxtEncoder : PftraceEncoder)(simulation, out);
  simulation.reporter.observer = encoder;
  for (let tick = 1; tick < TICK_COUNT; tick++) {
    yield* runInSlices(simulation, { atNs: Math.round((simulation.durationNs * tick) / TICK_COUNT), beat: 0 });
    encoder.tick?.();
  }
  yield* runInSlices(simulation);
  const notes = encoder.finish();
  out.flush();
  const { ledger, scenario } = simulation;
  if (scenario.scale !== 1) {
    notes.push(`It holds the 1:${formatCount(scenario.scale)} scale model’s own records and counters, not scaled up.`);
  }
  return { sliceCount: ledger.delivered - ledger.unusable, sizeBytes: out.sizeBytes, notes };
}

export function exportTrace(
  simulation: Simulation,
  { onProgress, ...options }: TraceOptions & { onProgress?(share: number): void },
): TraceExport {
  return complete(exportTraceInSlices(simulation, options), onProgress);
}
