import { formatBytes, formatCount, formatCountOf } from '../../../content/words/format';
import { REGION_ERROR_TEXTS } from '../../../content/spsc/codes';
import { RING_SET, RINGS, VIEW_STATES, REGION } from '../../../worker/spsc/tables';
import { scaleNote } from '../kit/records';
import { formatTimeLeft } from '../kit/timers';
import { type Input, isManual, type Ring } from './input';
import type { Layout } from './layout';

/** What the drawing and its text equivalent say. */

/** The scene's heading, longest wording first. */
export function headingsOf(input: Input, { cells, crowd }: Layout): string[] {
  const { capacityBytes } = input.tables.row(RING_SET);
  const count = input.tables.rows(RINGS).length;
  if (capacityBytes === 0) return ['SpscBuffer, before Init'];
  const size = `${formatCountOf(count, 'ring')} of ${formatBytes(capacityBytes)}${scaleNote(input)}`;
  if (count === 1) return [size];
  if (crowd === undefined) return [`${size}, one for each writer`, size];
  const gauges = `${size}, each as a gauge`;
  return [...(cells.length > 0 ? [`${gauges} · choose one to enlarge it`] : []), gauges, size];
}

/** What is most worth saying about a ring now: the longest wording first. */
export function notesOf(ring: Ring, capacityBytes: number): string[] {
  const reserved = formatBytes(ring.reservedBytes);
  if (ring.failedCopy > 0)
    return [`copy ${ring.failedCopy} failed: nothing consumed`, `copy ${ring.failedCopy} failed`];
  if (ring.writeOffset + ring.reservedBytes > capacityBytes)
    return [`${reserved} reserved across the end`, 'reserved, split'];
  if (ring.writePointer < ring.readPointer) return ['write has wrapped past 2³²', 'write wrapped'];
  if (ring.wasDrained && ring.takenBytes > 0) return ['drained: read jumped to write', 'drained'];
  return ring.reservedBytes > 0 ? [`${reserved} reserved, still hidden`, `${reserved} reserved`] : [];
}

/** What the reader is doing, and the share of its wait that is left. */
export function readerStatus({ tables, nowNs, info }: Input): { text: string; shareLeft: number; isStalled: boolean } {
  const { nextReadNs, stalledUntilNs, isBlocked, isCopyDoomed } = tables.row(RING_SET);
  const doom = isCopyDoomed ? '; a copy will fail' : '';
  const [stalled, resting] = [true, false].map((isStalled) => ({ shareLeft: 0, isStalled }));
  if (isBlocked) return { ...stalled, text: 'Reader waits for the link' };
  if (stalledUntilNs > 0)
    return { ...stalled, text: `Reader stalled for ${formatTimeLeft(stalledUntilNs - nowNs)} more` };
  if (nowNs >= info.durationNs) return { ...resting, text: 'Tracing has stopped' };
  if (nextReadNs === Infinity) return { ...resting, text: `Reader waits for Stop${doom}` };
  if (nextReadNs <= nowNs) return { ...resting, text: `A read is due${doom}` };
  const shareLeft = (nextReadNs - nowNs) / (info.scenario.buffer.readEveryMs * 1e6);
  return { text: `Next read in ${formatTimeLeft(nextReadNs - nowNs)}${doom}`, shareLeft, isStalled: false };
}

/** Two short lines on the state of the region. */
export function captionOf(input: Input): [string, string] {
  const { walked, walkError, isOutOfMemory, nextId, viewState, iteratorId, sizeBytes } = input.tables.row(REGION);
  if (isManual(input) && VIEW_STATES[viewState] !== 'Unused') {
    return [
      iteratorId < 0 ? 'Iterator at the end' : `Iterator at ID ${iteratorId}`,
      `view is ${VIEW_STATES[viewState]}`,
    ];
  }
  if (walkError >= 0) return [`Walk stops at ID ${formatCount(walked)}`, REGION_ERROR_TEXTS[walkError][0]];
  return [formatCountOf(nextId, 'name'), isOutOfMemory ? 'OutOfMemory' : `in ${formatBytes(sizeBytes)}`];
}
