import type { SKETCH_CAUSES, SketchCounter } from '../../pipeline/sketch/vocabulary';
import type { CauseText, CounterText } from '../types';

const MORE_ROOM =
  'For bursts, make the ring larger or wake the reader sooner. If it stays full, the reader is too slow: raise its ' +
  'batch limit, or let it keep reading.';
const NOTHING_TO_DO = 'Nothing to do.';

export const causes: Record<keyof typeof SKETCH_CAUSES, CauseText> = {
  full: {
    label: 'dropped, ring full',
    explanation:
      'Its ring had no room when it came. The ring drops new records then, or would overwrite but found its oldest ' +
      'room still being read.',
    remedy: MORE_ROOM,
  },
  overwritten: {
    label: 'overwritten',
    explanation: 'It was the oldest in a full ring, or in the oldest block, and gave way to a new record unread.',
    remedy: MORE_ROOM,
  },
  too_large: {
    label: 'dropped, too large',
    explanation: 'It would not have fitted an empty ring or, with blocks, an empty block. A record is never split.',
    remedy: 'Make the ring, or its blocks, larger than the largest record.',
  },
  abandoned: {
    label: 'abandoned at the stop',
    explanation: 'It was unread, or waiting for room, when the buffer stopped, and this design does not drain then.',
    remedy: 'Drain at the stop, or flush before it.',
  },
  too_many_waiting: {
    label: 'beyond the waiting limit',
    explanation: 'Over eight million records were waiting for room already, which is as many as Ringscope follows.',
    remedy: 'The reader is far too slow for this workload. Real writers would have come to a halt.',
  },
  stopped: {
    label: 'after the stop',
    explanation: 'It came after the buffer had been stopped.',
    remedy: 'Stop later, if you need it.',
  },
  frozen: {
    label: 'after the freeze',
    explanation: 'It came after a trigger had frozen the buffer, to keep what led up to the trigger.',
    remedy: 'Give the trigger a longer delay, or take a snapshot instead.',
  },
};

function harmless(unit: string, counts: string): CounterText {
  return { unit, counts, meansLoss: 'no', remedy: NOTHING_TO_DO };
}

export const counters: Record<SketchCounter, CounterText> = {
  records_written: harmless('records', 'Records that went into a ring.'),
  records_read: harmless('records', 'Records that the reader has taken.'),
  records_dropped: {
    unit: 'records',
    counts: 'Records turned away because their ring was full, or because they were too large.',
    meansLoss: 'yes',
    remedy: MORE_ROOM,
  },
  records_overwritten: {
    unit: 'records',
    counts: 'Unread records that gave way to new ones. Those that a snapshot had copied are not lost.',
    meansLoss: 'yes',
    remedy: MORE_ROOM,
  },
  records_waiting: {
    unit: 'records',
    counts: 'Records that are waiting for room now.',
    meansLoss: 'no',
    remedy: `Nothing is lost, but their writers are held up. ${MORE_ROOM}`,
    isGauge: true,
  },
  records_waited: { ...harmless('records', 'Records that have had to wait for room.'), remedy: MORE_ROOM },
  records_copied: harmless('records', 'Records copied out by snapshots, once for each snapshot.'),
  reads: harmless('reads', 'Reads that have started. Each is of one ring.'),
  reads_cut_short: {
    unit: 'reads',
    counts: 'Reads that left something behind because of the batch limit.',
    meansLoss: 'no',
    remedy: 'If nearly every read is cut short and the ring keeps filling, raise the batch limit.',
  },
};

export const glossary: Record<string, string> = {
  ring: 'A fixed amount of room that is used in a circle: after its end, writing goes on at its start.',
  slot: 'Room for one record, whatever its size.',
  cursor: 'A place in the ring. The write cursor is where the next record goes, and the read cursor is at the oldest.',
  watermark: 'How full a ring must be to wake the reader.',
  block: 'A fixed part of a ring. Records fill the open block, and closed ones are read or overwritten whole.',
  'batch limit': 'The most that the reader takes in one read.',
  flush: 'A request to read all that is unread now, without waiting for the timer or the watermark.',
  snapshot: 'A copy of all that is unread. It removes nothing, and the ring carries on.',
};
