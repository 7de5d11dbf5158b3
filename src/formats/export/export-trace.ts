import { formatCount } from '../../content/words/format';
import type { Simulation } from '../../pipeline/run/simulation';
import { FxtEncoder } from './fxt-encoder';
import { PftraceEncoder } from './pftrace-encoder';
import { PieceWriter } from './piece-writer';
import { runInSteps, STEP_COUNT } from './run-in-steps';
import type { TraceEncoder } from './trace-encoder';

export type TraceFormat = 'pftrace' | 'fxt';

export interface TraceOptions {
  format: TraceFormat;
  maxBytes: number;
  /** Gets the file piece by piece, and must copy what it keeps. */
  write(piece: Uint8Array): void;
  onProgress?(share: number): void;
}

export interface TraceExport {
  sliceCount: number;
  sizeBytes: number;
  notes: string[];
}

const STEPS_PER_TICK = 5;

/** Runs a new simulation to its end, streaming out a trace with one slice for each usable record that it delivers. */
export function exportTrace(
  simulation: Simulation,
  { format, maxBytes, write, onProgress }: TraceOptions,
): TraceExport {
  const out = new PieceWriter(write, maxBytes);
  const encoder: TraceEncoder = new (format === 'fxt' ? FxtEncoder : PftraceEncoder)(simulation, out);
  simulation.reporter.observer = encoder;
  runInSteps(simulation, (step) => {
    if (step % STEPS_PER_TICK === 0) encoder.tick?.();
    onProgress?.(step / STEP_COUNT);
  });
  const notes = encoder.finish();
  out.flush();
  const { ledger, scenario } = simulation;
  if (scenario.scale !== 1) {
    notes.push(`It holds the 1:${formatCount(scenario.scale)} scale model’s own records and counters, not scaled up.`);
  }
  return { sliceCount: ledger.delivered - ledger.unusable, sizeBytes: out.sizeBytes, notes };
}
