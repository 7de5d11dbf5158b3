import type { SpscSettings } from '../../pipeline/spsc/settings';
import type { SPSC_EVENTS } from '../../pipeline/spsc/vocabulary';
import { formatBytes as bytes, formatCount as count, formatCountOf, formatNs } from '../words/format';
import type { Sentences, Telling } from '../types';
import { INIT_TEXTS, MISUSE_TEXTS, MOVE_NAMES, NO_EFFECT_TEXTS, REGION_ERROR_TEXTS } from './codes';

type Told = Telling<SpscSettings>;
type About = { writer: number; firstRecord: number };

const ringOf = ({ writer }: About, told: Told): string => (writer < 0 ? 'the ring' : `${told.writer(writer)}’s ring`);
const errorName = (code: number): string => REGION_ERROR_TEXTS[code][0];
const errorMeaning = (code: number): string => REGION_ERROR_TEXTS[code][1];

/** "B·12", or what else a reservation can be for. */
function recordOf({ writer, firstRecord }: About, told: Told): string {
  return firstRecord < 0 ? 'ktrace’s own record' : `${told.writer(writer)}·${firstRecord}`;
}

function splitOf({ sizeBytes, firstPieceBytes }: { sizeBytes: number; firstPieceBytes: number }): string {
  return `${bytes(firstPieceBytes)} at the ring’s end and ${bytes(sizeBytes - firstPieceBytes)} at its start`;
}

export const sentences: Sentences<typeof SPSC_EVENTS, SpscSettings> = {
  metadata_written: (event, told) =>
    `The trace starts with ${bytes(event.args.sizeBytes)} of metadata in ${ringOf(event, told)}, which is read first.`,
  reserved: (event, told) =>
    `Reserve: ${bytes(event.args.sizeBytes)} for ${recordOf(event, told)}. No pointer moves, so the reader cannot see it yet.`,
  reserved_split: (event, told) =>
    `The reservation for ${recordOf(event, told)} is split: ${splitOf(event.args)}. Nothing is padded.`,
  committed: (event, told) =>
    `Commit: write moves on by ${bytes(event.args.sizeBytes)}, and all of ${recordOf(event, told)} becomes visible at once.`,
  ring_wrapped: (event, told) =>
    `A new lap in ${ringOf(event, told)}: write counts on to ${count(event.args.writePointer)}, which is offset ${count(event.args.offset)}.`,
  pointer_wrapped: (event, told) =>
    `In ${ringOf(event, told)}, write wraps past 2³² to ${count(event.args.writePointer)}. It is below read, yet write − read is still ${bytes(event.args.usedBytes)}.`,

  dropped: (event, told) => {
    const { sizeBytes, freeBytes, capacityBytes } = event.args;
    const room =
      sizeBytes > capacityBytes ? `the whole ring is ${bytes(capacityBytes)}` : `${bytes(freeBytes)} is free`;
    return `${recordOf(event, told)} is dropped: it needs ${bytes(sizeBytes)} and ${room}. The writer starts a tally.`;
  },
  dropped_again: (event, told) =>
    `${recordOf(event, told)} is dropped too, as unread data is never overwritten. The tally is ${told.records(event.args.tally)}.`,
  dropped_for_summary: (event, told) =>
    `${recordOf(event, told)} is dropped: its ${bytes(event.args.sizeBytes)} would fit in the ${bytes(event.args.freeBytes)} free, but not with the 56 B summary.`,
  summary_written: ({ writer, args }, told) =>
    `${told.writer(writer)} has room again, and first writes a drop summary: ${told.records(args.droppedRecords)}, ${bytes(args.droppedBytes)}.`,
  summary_read: ({ writer, args }, told) =>
    `The reader learns from a drop summary that ${told.writer(writer)} dropped ${told.records(args.droppedRecords)}.`,
  summary_lost: ({ writer, args }, told) =>
    `Stop finds no room for ${told.writer(writer)}’s last summary, so the trace never tells of ${told.records(args.droppedRecords)} dropped.`,

  ring_read: (event, told) => {
    const { sizeBytes, copies, records } = event.args;
    const how = copies === 2 ? 'two copies, as they cross the end' : 'one copy';
    return `Read: ${told.records(records)} (${bytes(sizeBytes)}) from ${ringOf(event, told)} in ${how}.`;
  },
  copy_armed: (event, told) =>
    `The next Read${event.writer < 0 ? '' : ` of ${ringOf(event, told)}`} with something to copy will fail.`,
  copy_failed: (event, told) =>
    event.args.copyNumber === 2
      ? `The second copy from ${ringOf(event, told)} fails. The first piece is out, yet read stays put: nothing is consumed.`
      : `The copy from ${ringOf(event, told)} fails, so read stays put. The next Read offers the same ${bytes(event.args.offeredBytes)}.`,
  reader_stalled: ({ args }) => `The reader stalls for ${formatNs(args.durationNs)}. The writers never wait for it.`,
  reader_resumed: () => 'The reader is back.',
  reader_blocked: () => 'The link has no room, so the reader waits and the rings go on filling.',
  drained: (event, told) =>
    `Drain sets read to write in ${event.args.rings > 1 ? 'every ring' : ringOf(event, told)}, discarding ${told.records(event.args.records)}. Nothing is erased.`,
  rewound: ({ args }, told) =>
    `Rewind drains every ring, discarding ${told.records(args.records)}, and forgets the drop tallies.`,

  name_interned: ({ writer, args }, told) =>
    `${told.writer(writer)} interns a new name as ID ${count(args.id)}: the index grows up by 8 B, and the blobs down by ${bytes(args.sizeBytes)}.`,
  allocate_failed: ({ args }, { scenario }) => {
    const name = errorName(args.error);
    const why =
      name === 'OutOfMemory'
        ? `it needs ${count(args.sizeBytes)} + 8 B and ${bytes(args.remainingBytes)} is left`
        : errorMeaning(args.error);
    const writersAreAffected = scenario.buffer.mode === 'ktrace' && name !== 'NonEmptyIndex';
    return `Allocate fails with ${name}: ${why}.${writersAreAffected ? ' New names now go inside their records.' : ''}`;
  },
  name_inlined: (event, told) =>
    `The name of ${recordOf(event, told)} gets no ID (${errorName(event.args.error)}), so it goes in the record: ${bytes(event.args.extraBytes)} more.`,
  names_unresolved: ({ writer, args }, told) =>
    `GetBlob(${count(args.id)}) fails with ${errorName(args.error)}, leaving ${told.records(args.records)} from ${told.writer(writer)} delivered but nameless.`,
  names_flooding: ({ args }, told) =>
    `A flood: a name never seen before for each of the next ${told.records(args.count)}.`,
  entry_claimed: ({ args }) =>
    `A writer claims ID ${count(args.id)} and stalls before publishing it. A walk now stops there, though find can go past.`,
  entry_published: ({ args }) =>
    `ID ${count(args.id)} is published: its bytes are copied in, then its index entry is set.`,
  entry_corrupted: ({ args }) =>
    errorName(args.error) === 'InvalidHeader'
      ? 'The region’s header is corrupt. Every Allocate and GetBlob now fails with InvalidHeader.'
      : `Index entry ${count(args.id)} is corrupted. A walk now stops there with ${errorName(args.error)}.`,

  call_init: ({ args }) => {
    const [status, text] = INIT_TEXTS[args.status];
    const limit = status === 'NO_MEMORY' ? ` In manual mode it gives at most ${bytes(args.limitBytes)}.` : '';
    return `Init(${args.sizeBytes}) returns ${status}. ${text}${limit}`;
  },
  call_reserve: ({ args }) =>
    args.firstPieceBytes < args.sizeBytes
      ? `Reserve(${args.sizeBytes}) returns two regions: ${splitOf(args)}. No pointer moves.`
      : `Reserve(${args.sizeBytes}) returns one region at offset ${args.offset}. No pointer moves, so the reader sees nothing.`,
  call_refused: ({ args }) =>
    args.capacityBytes === 0
      ? `Reserve(${args.sizeBytes}) returns NO_SPACE: until Init, the ring has no storage.`
      : `Reserve(${args.sizeBytes}) returns NO_SPACE: ${bytes(args.freeBytes)} is free, and the ring neither waits nor overwrites.`,
  call_write: ({ args }) =>
    `Write puts ${bytes(args.sizeBytes)} straight into storage, still hidden. ${args.leftBytes === 0 ? 'The reservation is ready to Commit.' : `${bytes(args.leftBytes)} more to go.`}`,
  call_commit: ({ args }) =>
    `Commit moves write ${args.writePointer < args.startPointer ? 'past 2³² ' : ''}to ${count(args.writePointer)}, showing all ${bytes(args.sizeBytes)} to the reader at once.`,
  call_read: ({ args }) => {
    const hidden = args.reservedBytes > 0 ? ` The ${bytes(args.reservedBytes)} reserved stay hidden until Commit.` : '';
    if (args.copies === 0) return `Read returns 0 and copies nothing, as nothing is committed.${hidden}`;
    return `Read returns ${args.sizeBytes} after ${formatCountOf(args.copies, 'copy', 'copies')}, and read moves on by as much.${hidden}`;
  },
  call_drain: ({ args }) =>
    `Drain sets read to write, discarding ${bytes(args.sizeBytes)}. Nothing is erased${args.reservedBytes > 0 ? ', and the reservation stays good' : ''}.`,
  call_allocate: ({ args }) =>
    `Allocate returns ID ${args.id}: ${bytes(args.sizeBytes)} go in at offset ${args.offset}, and 8 B more in the index.`,
  call_move: ({ args }) => {
    const move = MOVE_NAMES[args.move];
    const call = { begin: 'begin()', find: `find(${args.wantedId})`, '++': '++' }[move];
    if (args.id >= 0) return `${call} moves the iterator to ID ${args.id}. The view now expects a take_error.`;
    if (args.error < 0)
      return `${call} gives the end, as there is no ID ${args.wantedId}. take_error will confirm that.`;
    return `${call} gives the end early, and the view keeps why: ID ${args.wantedId} has ${errorName(args.error)}.`;
  },
  call_take_error: ({ args }) =>
    args.error < 0
      ? 'take_error returns ok: no step failed. The view may now be destroyed.'
      : `take_error returns ${errorName(args.error)}: ${errorMeaning(args.error)}.`,
  call_close_view: () => 'The view is destroyed with nothing left unchecked, and a new one takes its place.',
  misused: ({ args }) => `Assertion: ${MISUSE_TEXTS[args.misuse][1]}`,
  no_effect: ({ args }) => NO_EFFECT_TEXTS[args.reason][1],
};
