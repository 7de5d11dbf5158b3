import { contentOf } from '../../../content/catalogue/buffers';
import { formatCount, formatCountOf } from '../../../content/words/format';
import type { BufferSettings } from '../../../pipeline/scenario/scenario';
import { type FrameReader } from '../../../worker/frame/frame-reader';
import type { RunInfo } from '../../../worker/protocol';
import type { Painter } from '../../canvas/painter';

export interface Run {
  info: RunInfo<Pick<BufferSettings, 'kind'>>;
}

export interface RunFrame extends Run {
  tables: FrameReader;
}

export function rowOf({ info }: Run, writer: number): number {
  return info.roster.writers[writer]?.row ?? 0;
}

export function hueOf({ palette }: Painter, run: Run, writer: number): string {
  return palette.hues[rowOf(run, writer)];
}

/** "B·12", for a record or a chunk. */
export function recordName({ info }: Run, writer: number, number: number): string {
  return `${info.roster.writers[writer]?.letter}·${number}`;
}

/** What this buffer calls its records: "events", "traces". */
export function recordsNoun({ info }: Run): string {
  return contentOf(info.scenario.buffer.kind).recordNoun.many;
}

export function formatRecords({ info }: Run, count: number): string {
  const { one, many } = contentOf(info.scenario.buffer.kind).recordNoun;
  return formatCountOf(count, one, many);
}

/** A model's count of losses as the rest of the screen has it: multiplied up, if this is a scale model. */
export function realCount({ info }: Run, count: number): number {
  return Math.round(count * info.scenario.scale);
}

/** Follows a size that is the scale model's own. */
export function scaleNote({ info }: Run): string {
  const { scale } = info.scenario;
  return scale === 1 ? '' : `, at 1:${formatCount(scale)}`;
}
