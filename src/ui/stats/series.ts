import { contentOf } from '../../content/catalogue/buffers';
import { formatBytes, formatCount, formatShare } from '../../content/words/format';
import type { CounterText } from '../../content/types';
import { MOVED_AT_BEAT, PROGRESS, SAMPLES, VALUES } from '../../worker/frame/core-tables';
import type { LaneFrame } from '../engine/lab-frame';

/** A counter of one lane. Its value is NaN if this buffer leaves it unset. */
export interface Series {
  value: number;
  /** Evenly spaced from the start of the run, up to the playhead. */
  samples: number[];
  /** How many beats ago it last moved: 0 for the latest beat, and Infinity if it never has. */
  beatsSinceMove: number;
}

function columnOf({ info }: LaneFrame, name: string, buffer: number): number {
  const wanted = Math.min(buffer, info.bufferCount - 1);
  return info.series.findIndex((key) => key.name === name && (key.buffer === wanted || key.buffer < 0));
}

export function isSet(lane: LaneFrame, name: string, buffer: number): boolean {
  return !Number.isNaN(lane.tables.numbers(VALUES)[columnOf(lane, name, buffer)] ?? NaN);
}

/** `buffer` picks among several sets of BufferStats. */
export function seriesOf(lane: LaneFrame, name: string, buffer = 0): Series {
  const { info, tables } = lane;
  const column = columnOf(lane, name, buffer);
  if (column < 0) return { value: NaN, samples: [], beatsSinceMove: Infinity };
  const all = tables.numbers(SAMPLES);
  const samples = [];
  for (let at = column; at < all.length; at += info.series.length) samples.push(all[at]);
  const movedAt = tables.numbers(MOVED_AT_BEAT)[column];
  const beatsSinceMove = movedAt === 0 ? Infinity : tables.row(PROGRESS).beatCount - movedAt;
  return { value: tables.numbers(VALUES)[column], samples, beatsSinceMove };
}

/** The counter that moves when this buffer overflows. */
export function mainLossOf({ info: { scenario, bufferCount } }: LaneFrame, buffer: number): string {
  return contentOf(scenario.buffer.kind).gauges.mainLoss(scenario.buffer, Math.min(buffer, bufferCount - 1));
}

/** A counter of loss shows none if the run intends all that it counts, as a flight recorder intends to overwrite. */
export function countsLoss(
  { info: { scenario, causes } }: LaneFrame,
  name: string,
  { meansLoss }: CounterText,
): boolean {
  const counted = contentOf(scenario.buffer.kind).counterCauses[name];
  return (
    meansLoss === 'yes' && (counted?.some((each) => !causes.find((cause) => cause.name === each)?.intended) ?? true)
  );
}

export function formatCounter(value: number, { unit }: CounterText): string {
  if (unit === 'bytes') return formatBytes(value);
  return unit === 'share' ? formatShare(value) : formatCount(value);
}
