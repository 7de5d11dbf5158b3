import type { ReadReason } from '../../buffers/sketch/listener';
import type { SketchSettings } from '../../pipeline/sketch/settings';
import type { SKETCH_EVENTS } from '../../pipeline/sketch/vocabulary';
import type { EventOf, Sentences, Telling } from '../types';
import { formatCount, formatCountOf, formatNs } from '../words/format';
import { formatRoom } from './amounts';

type Told = Telling<SketchSettings>;
type Events = typeof SKETCH_EVENTS;
type About = { writer: number; firstRecord: number; lastRecord: number };

/** In the order of the model's READ_REASONS. */
const READ_OPENINGS = Object.values({
  timer: 'Woken by the timer, the reader takes',
  watermark: 'Woken by the watermark, the reader takes',
  flush: 'After the flush, the reader takes',
  request: 'As asked, the reader takes',
  rest: 'The reader keeps reading, and takes',
  drain: 'Draining what is left, the reader takes',
} satisfies Record<ReadReason, string>);

function ringOf({ args }: { args: { ring: number } }, told: Told): string {
  return told.scenario.buffer.rings === 'shared' ? 'the ring' : `${told.writer(args.ring)}’s ring`;
}

/** "B·12", or "B·12 to B·15". */
function recordsOf({ writer, firstRecord, lastRecord }: About, told: Told): string {
  const name = (number: number): string => `${told.writer(writer)}·${number}`;
  return firstRecord === lastRecord ? name(firstRecord) : `${name(firstRecord)} to ${name(lastRecord)}`;
}

function dropped(event: EventOf<Events['dropped']>, told: Told): string {
  const { unit, blockSize } = told.scenario.buffer;
  const lack = blockSize > 0 ? 'has no free block' : unit === 'slots' ? 'is full' : 'has too little room';
  const hindrance = event.args.isBehindRead ? ', and its oldest room is still being read' : '';
  return `${recordsOf(event, told)} is dropped: ${ringOf(event, told)} ${lack}${hindrance}.`;
}

function overwrites(event: EventOf<Events['overwritten']>, told: Told): string {
  const { count, newWriter, newRecord } = event.args;
  const victim =
    told.scenario.buffer.blockSize > 0
      ? `the oldest block in ${ringOf(event, told)}, with ${told.records(count)}`
      : `${recordsOf(event, told)}, the oldest record in ${ringOf(event, told)}`;
  return `${told.writer(newWriter)}·${newRecord} overwrites ${victim}.`;
}

export const sentences: Sentences<Events, SketchSettings> = {
  written: (event, told) => `${recordsOf(event, told)} goes into ${ringOf(event, told)}.`,
  block_closed: (event, told) => {
    const { wasted } = event.args;
    const how = wasted > 0 ? `with ${formatRoom(told.scenario.buffer, wasted)} unused` : 'exactly full';
    return `A block of ${ringOf(event, told)} is closed, ${how}.`;
  },
  ring_wrapped: (event, told) => `The write cursor reaches the end of ${ringOf(event, told)}, and wraps to its start.`,

  dropping_began: dropped,
  dropped,
  too_large: (event, told) => {
    const { buffer } = told.scenario;
    const place = buffer.blockSize > 0 ? 'block' : 'ring';
    return `${recordsOf(event, told)} is dropped: its ${formatRoom(buffer, event.args.cost)} would not fit an empty ${place}.`;
  },
  turned_away: (event, told) =>
    `${recordsOf(event, told)} is not recorded: the buffer ${event.args.isFrozen ? 'is frozen' : 'has stopped'}.`,
  overwriting_began: overwrites,
  overwritten: overwrites,
  copy_overwritten: (event, told) => `${overwrites(event, told)} A snapshot has a copy.`,

  waiting_began: (event, told) => `${recordsOf(event, told)} has to wait: there is no room in ${ringOf(event, told)}.`,
  waits: (event, told) => `${recordsOf(event, told)} waits too, behind ${told.records(event.args.ahead)}.`,
  admitted: (event, told) =>
    `${recordsOf(event, told)} goes into ${ringOf(event, told)}, after waiting ${formatNs(event.args.waitedNs)}.`,

  read_started: (event, told) => {
    const { reason, records, blocks, left, isCutShort } = event.args;
    const batch = blocks > 0 ? `${formatCountOf(blocks, 'block')} (${told.records(records)})` : told.records(records);
    const source = told.scenario.buffer.rings === 'shared' ? '' : ` from ${ringOf(event, told)}`;
    return `${READ_OPENINGS[reason]} ${batch}${source}.${isCutShort ? ` The batch limit leaves ${formatCount(left)}.` : ''}`;
  },
  taken: (event, told) => `The reader takes ${recordsOf(event, told)}.`,
  copied: (event, told) => `A snapshot copies ${recordsOf(event, told)}.`,
  abandoned: (event, told) => `The stop abandons ${recordsOf(event, told)}, unread.`,
  read_ended: ({ args }, told) =>
    `The read ends, and hands on ${told.records(args.records)}.${told.scenario.buffer.freeAt === 'end' ? ' Only now is the room free.' : ''}`,
  reader_blocked: () => 'The reader has something to read, but must wait for room on the link.',

  reader_stalled: ({ args }) => `The reader stalls for ${formatNs(args.durationNs)}. Records keep coming.`,
  reader_resumed: () => 'The reader is back.',
  read_requested: ({ args }, told) =>
    args.records > 0 ? `The reader is called, with ${told.records(args.records)} unread.` : 'There is nothing to read.',
  flushed: ({ args }, told) =>
    args.records > 0
      ? `A flush: the reader is to take the ${told.records(args.records)} now unread, without waiting to be woken.`
      : 'A flush finds nothing unread.',
  snapshot_taken: ({ args }, told) => `A snapshot copies out ${told.records(args.records)}, and removes nothing.`,
  frozen: ({ args }, told) => `The buffer freezes with ${told.records(args.records)} in it, and takes no more.`,
  stopped: ({ args }, told) => {
    if (args.wasOver) return 'The buffer has already stopped.';
    if (args.records === 0) return 'The buffer stops, with nothing left in it.';
    const fate = told.scenario.buffer.atStop === 'drain' ? 'the reader drains' : 'abandons';
    return `The buffer stops, and ${fate} the ${told.records(args.records)} left.`;
  },
};
