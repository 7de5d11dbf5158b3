import type { Engine, ThreadInfo } from '../../buffers/fuchsia/engine';
import { argumentValue, argumentValueAt, type EventReader, LARGE_BLOB_EVENT } from '../../buffers/fxt/decode';
import { eventBytes, FxtArgument, FxtEvent, largeBlobBytes } from '../../buffers/fxt/encode';
import {
  ArgumentType,
  EMPTY_STRING_REF,
  INLINE_STRING_FLAG,
  inlineLength,
  MAX_STRING_BYTES,
  padToWord,
  WORD_BYTES,
} from '../../buffers/fxt/format';
import type { WriterGroup } from '../scenario/workload-settings';
import type { OfferedRecord } from '../stages/offered-record';

/** A header, a timestamp, the `seq` argument and the scope word. */
const MIN_EVENT_BYTES = 4 * WORD_BYTES;
const MAX_EVENT_BYTES = MIN_EVENT_BYTES + WORD_BYTES + MAX_STRING_BYTES;

/** An event's filler is one letter, picked by its number, so that bytes from another record do not pass for its own. */
const FILLERS = 'abcdefg';

function fillerOf(number: number): number {
  return FILLERS.charCodeAt(number % FILLERS.length);
}

/**
 * Turns a workload's record into an FXT instant event of the record's size, rounded up to a word. The argument `seq`
 * carries its number, and a string argument, `data`, makes up the size. One too big for that is a large blob.
 */
export class EventEncoder {
  private readonly event = new FxtEvent();
  private readonly seq = new FxtArgument(ArgumentType.uint32, 'seq');
  private readonly data = new FxtArgument(ArgumentType.string, 'data');
  private readonly seqAlone = [this.seq];
  private readonly seqAndData = [this.seq, this.data];
  /** Each group's event names, made as they are first used. */
  private readonly names: Map<number, string>[];
  private sizeBytes = 0;

  constructor(private readonly groups: readonly WriterGroup[]) {
    this.names = groups.map(() => new Map());
  }

  /** Defines whatever the record's event needs. False if its category is disabled. */
  prepare(engine: Engine, thread: ThreadInfo, group: number, record: OfferedRecord): boolean {
    const { event } = this;
    this.sizeBytes = padToWord(record.sizeBytes);
    event.category = this.groups[group].name;
    event.name = this.nameOf(group, record.name);
    event.timestamp = record.atNs;
    event.args =
      this.sizeBytes > MIN_EVENT_BYTES && this.sizeBytes <= MAX_EVENT_BYTES ? this.seqAndData : this.seqAlone;
    this.seq.value = record.number;
    return engine.prepare(thread, event);
  }

  /** Writes the prepared event. Returns its offset, or NO_SPACE. */
  write(engine: Engine): number {
    const { event, data, sizeBytes } = this;
    const filler = fillerOf(this.seq.value);
    if (sizeBytes > MAX_EVENT_BYTES) {
      return engine.writeLargeBlob(event, sizeBytes - largeBlobBytes(event, 0), filler);
    }
    data.fillByte = filler;
    data.textRef = EMPTY_STRING_REF;
    const spareBytes = sizeBytes - eventBytes(event);
    if (spareBytes > 0) data.textRef = INLINE_STRING_FLAG + spareBytes;
    return engine.writeEvent(event);
  }

  private nameOf(group: number, index: number): string {
    let name = this.names[group].get(index);
    if (name === undefined) this.names[group].set(index, (name = `${this.groups[group].name}.${index}`));
    return name;
  }
}

/** The record number that the event just read carries, or 0 if it has none. */
export function numberIn(view: DataView, event: EventReader): number {
  return event.argumentCount > 0 ? argumentValue(view, event.argumentAt[0]) : 0;
}

/** Whether the filler of the event just read is that of its number, to the last byte. */
export function isFillerIntact(view: DataView, event: EventReader): boolean {
  const isBlob = event.type === LARGE_BLOB_EVENT;
  if (!isBlob && event.argumentCount < 2) return true;
  const start = isBlob ? event.trailerAt + WORD_BYTES : argumentValueAt(view, event.argumentAt[1]);
  const end = start + (isBlob ? event.trailer : inlineLength(argumentValue(view, event.argumentAt[1])));
  const expected = fillerOf(numberIn(view, event)) * 0x01010101;
  for (let at = start; at < end; at += 4) if (view.getUint32(at) !== expected) return false;
  return true;
}
