/** Works out when each writer wrote how much, the data that is no longer in the trace included. */
import { range, sum } from 'd3-array';
import type { BufferStats } from '../../buffers/buffer-stats';
import { type Evidence, hasSealed, meanChunkBytes } from '../diagnosis/evidence';
import { toNumbers } from '../stats/wire';
import { ACTIVITY_SLOTS, type WriterSummary } from '../trace/summary';
import type { Phase } from './plan';
import type { StatelessRun } from './stateless-runs';

/** The part of a full chunk that is packets, not headers. */
const PAYLOAD_SHARE = 0.97;
const MOST_PHASES = 24;
/** Phases are joined while that moves less than this share of a writer's bytes. */
const NEGLIGIBLE_SHARE = 0.005;

export type TimedWriter = Pick<
  WriterSummary,
  'sizeBytes' | 'activity' | 'isStartMissing' | 'gaps' | 'firstNs' | 'lastNs'
> & { runs: StatelessRun[] };

type Span = readonly [fromNs: number, toNs: number];

/** For each slot, how much of it lies inside the spans. */
function coverage(spans: readonly Span[], durationNs: number): number[] {
  const slotNs = durationNs / ACTIVITY_SLOTS;
  return range(ACTIVITY_SLOTS).map((slot) =>
    sum(spans, ([fromNs, toNs]) => Math.max(Math.min(toNs / slotNs, slot + 1) - Math.max(fromNs / slotNs, slot), 0)),
  );
}

/** When a writer may have written things that the trace lacks, or holds without a time. */
function blindSpans(writer: TimedWriter, durationNs: number, isEndMissing: boolean): Span[] {
  const { firstNs = durationNs, lastNs = 0 } = writer;
  const spans = writer.gaps.map(({ fromNs = 0, toNs = durationNs }): Span => [fromNs, toNs]);
  if (writer.isStartMissing || writer.firstNs === undefined) spans.push([0, firstNs]);
  if (isEndMissing) spans.push([lastNs, durationNs]);
  // What was lost came before the unusable packets, and so may not spill into the slot in which they start.
  const slotNs = durationNs / ACTIVITY_SLOTS;
  return spans.map(([fromNs, toNs]) => {
    const run = writer.runs.find((each) => each.fromNs === fromNs);
    if (!run) return [fromNs, toNs];
    const wholeSlotsNs = Math.floor(run.startNs / slotNs) * slotNs;
    return [fromNs, wholeSlotsNs > fromNs ? wholeSlotsNs : run.startNs];
  });
}

/** Adds bytes to the slots in proportion to the first set of weights that is not all 0. */
function pour(slots: number[][], sizeBytes: number, ...candidates: number[][][]): void {
  const weights = candidates.find((rows) => sum(rows.flat()) > 0);
  if (!weights) return;
  const total = sum(weights.flat());
  weights.forEach((row, writer) =>
    row.forEach((weight, slot) => (slots[writer][slot] += (sizeBytes * weight) / total)),
  );
}

/** Each stretch between two statistics points, with the bytes that the buffer lost in it. */
function lossesOverTime(evidence: Evidence, buffer: number, durationNs: number, isSealed: boolean): [Span, number][] {
  const lostBytes = (stats: BufferStats): number =>
    (stats.bytes_overwritten ?? (stats.chunks_overwritten ?? 0) * meanChunkBytes(stats)) +
    (isSealed ? (stats.chunks_discarded ?? 0) * meanChunkBytes(stats) : 0);
  const losses: [Span, number][] = [];
  let [fromNs, before] = [0, 0];
  evidence.points.forEach(({ atNs, buffers }, index) => {
    const isLast = index === evidence.points.length - 1;
    if (!isLast && (atNs === undefined || atNs - fromNs < durationNs / ACTIVITY_SLOTS)) return;
    const toNs = isLast ? durationNs : Math.min(atNs ?? 0, durationNs);
    const lost = lostBytes(toNumbers(buffers[buffer] ?? {}));
    // A last point that follows the one before it at once still needs a span to put its loss in.
    if (lost > before) losses.push([[Math.min(fromNs, toNs * 0.99), toNs], (lost - before) * PAYLOAD_SHARE]);
    [fromNs, before] = [toNs, lost];
  });
  return losses;
}

/** The bytes that each of one buffer's writers wrote in each slot. What was lost goes where the trace is blind. */
export function reconstructSlots(
  evidence: Evidence,
  buffer: number,
  writers: readonly TimedWriter[],
  durationNs: number,
): number[][] {
  const isSealed = hasSealed(evidence, buffer, toNumbers(evidence.points.at(-1)?.buffers[buffer] ?? {}));
  const slots = writers.map(({ activity }) => range(ACTIVITY_SLOTS).map((slot) => activity[slot] ?? 0));
  const blind = writers.map((writer) => coverage(blindSpans(writer, durationNs, isSealed), durationNs));
  const always = coverage([[0, durationNs]], durationNs);
  writers.forEach(({ sizeBytes, activity, runs }, index) => {
    const unplacedBytes = Math.max(sizeBytes - sum(activity) - sum(runs, (run) => run.sizeBytes), 0);
    pour([slots[index]], unplacedBytes, [blind[index]], [slots[index]], [always]);
  });
  for (const [span, lostBytes] of lossesOverTime(evidence, buffer, durationNs, isSealed)) {
    const within = coverage([span], durationNs);
    const byShare = (rows: number[][]): number[][] =>
      rows.map((row, index) =>
        row.map((weight, slot) => weight * within[slot] * Math.max(writers[index].sizeBytes, 1)),
      );
    pour(slots, lostBytes, byShare(blind), byShare(writers.map(() => always)));
  }
  return slots;
}

/** Joins neighbouring slots of like rate, so that a scenario stays small enough to read, edit and put in a URL. */
export function toPhases(slots: readonly number[], durationMs: number): Phase[] {
  const runs = slots.map((sizeBytes, start) => ({ start, length: 1, sizeBytes }));
  const negligibleBytes = sum(slots) * NEGLIGIBLE_SHARE;
  while (runs.length > 1) {
    const moved = runs.slice(1).map((next, index) => {
      const { length, sizeBytes } = runs[index];
      return Math.abs(sizeBytes - ((sizeBytes + next.sizeBytes) * length) / (length + next.length));
    });
    const index = moved.indexOf(Math.min(...moved));
    if (runs.length <= MOST_PHASES && moved[index] > negligibleBytes) break;
    const [next] = runs.splice(index + 1, 1);
    runs[index].length += next.length;
    runs[index].sizeBytes += next.sizeBytes;
  }
  const slotMs = durationMs / slots.length;
  return runs.map(({ start, length, sizeBytes }) => ({
    atMs: start * slotMs,
    bytesPerSecond: (1000 * sizeBytes) / (length * slotMs),
  }));
}
