import { Deque } from '../deque';
import type { Arbiter } from './arbiter';
import { ChunkFlag, DROP_MARKER, MAX_FRAGMENT_COUNT, sequenceOf } from './central/central-buffer';
import { ChunkSearch, NoPage } from './chunk-search';
import type { Patch } from './commit-request';
import type { WriterConfig } from './session-config';
import type { SharedMemory } from './shared-memory';
import { paddedVarint } from './varint';

/** Fragment headers and nested lengths are set aside at this size, and shrink to one byte if they can. */
export const LENGTH_FIELD_BYTES = 4;
export const MAX_SHORT_MESSAGE_BYTES = 127;
const MAX_SHORT_PACKET_BYTES = 126;
const SHRINK_BYTES = LENGTH_FIELD_BYTES - 1;
const MIN_ROOM_FOR_PACKET = 12;
const SCRATCH_BYTES = 1024;
/** One less than the count can hold, which leaves room for inflating it. */
const MAX_FRAGMENTS = MAX_FRAGMENT_COUNT - 1;

class OpenMessage {
  /** Where its length field is, and in which area. */
  fieldAt = 0;
  area = 0;
  /** The packet's length when its content began. */
  startBytes = 0;
  patch: Patch | undefined = undefined;
}

/**
 * Perfetto's `TraceWriterImpl` with protozero's nested messages: one sequence of packets, cut into chunks.
 *
 *     chunk 7: TO_NEXT, NEEDS_PATCH                     chunk 8: FROM_PREV
 *     | len | packet | len | tag | ???? | content... |  | len | ...content | len | packet | 00 | stale |
 *                                  ^ patched once the message closes                        ^ empty fragment
 *
 * A scrape ignores a chunk's last fragment, since it may be half written. So between packets the count is inflated by
 * one, and a chunk returned in that state ends in an empty fragment.
 *
 * A method that returns false has stalled and changed nothing but the search; call it again later. `PacketScript`
 * does that. While the writer is dropping, `position` moves through a scratch area whose bytes are not kept.
 */
export class TraceWriter {
  readonly id: number;
  readonly sequence: number;
  readonly memory: SharedMemory;
  readonly search: ChunkSearch;
  /** The page held, or -1, and the id of the last chunk taken. */
  page = -1;
  chunkId = -1;
  /** The fragments begun in the held chunk. */
  fragmentCount = 0;
  /** Where the next byte goes in `memory.bytes`. */
  position = 0;
  dropping = false;
  packetIsOpen = false;
  packetsBegun = 0;
  /** The open packet is the first after a period of dropping. */
  followsDrop = false;
  dead = false;
  /** The nested messages that are open. */
  depth = 0;
  readonly patches = new Deque<Patch>();

  private end = 0;
  private flags = 0;
  /** Goes up whenever the writer changes area. */
  private area = 0;
  private packetArea = 0;
  private packetBytes = 0;
  private headerAt = 0;
  private scratchWrapped = false;
  private readonly messages: OpenMessage[] = [];

  constructor(
    readonly index: number,
    readonly config: WriterConfig,
    readonly producer: Arbiter,
  ) {
    this.id = producer.writers.push(this);
    this.sequence = sequenceOf(producer.index + 1, this.id);
    this.memory = producer.memory;
    this.search = new ChunkSearch(producer, index, this.id, config.whenFull);
  }

  get room(): number {
    return this.end - this.position;
  }

  get isBetweenPackets(): boolean {
    return !this.packetIsOpen && !this.dead && this.search.failedSearches === 0;
  }

  /**
   * The short path, for a packet that fits the held chunk even before its `messageCount` length fields shrink. Returns
   * where the caller must now put its final `lengthBytes`, or -1 if the packet needs the long path.
   */
  placeWholePacket(lengthBytes: number, messageCount: number): number {
    const peakBytes = LENGTH_FIELD_BYTES + lengthBytes + messageCount * SHRINK_BYTES;
    if (this.page < 0 || this.fragmentCount >= MAX_FRAGMENTS) return -1;
    if (this.room <= peakBytes || this.room < MIN_ROOM_FOR_PACKET) return -1;
    let start = this.position;
    if (lengthBytes <= MAX_SHORT_PACKET_BYTES) {
      this.memory.bytes[start++] = lengthBytes;
    } else {
      this.writeLength(start, lengthBytes);
      start += LENGTH_FIELD_BYTES;
    }
    this.position = start + lengthBytes;
    this.packetsBegun++;
    this.memory.setCountAndFlags(this.page, ++this.fragmentCount + 1, this.flags);
    return start;
  }

  beginPacket(): boolean {
    const wasDropping = this.dropping;
    const mustMoveOn = this.room < MIN_ROOM_FOR_PACKET || this.fragmentCount >= MAX_FRAGMENTS || this.scratchWrapped;
    if (mustMoveOn && !this.moveOn()) return false;
    this.followsDrop = wasDropping && !this.dropping;
    this.scratchWrapped = false;
    this.packetIsOpen = true;
    this.packetsBegun++;
    this.packetArea = this.area;
    this.packetBytes = 0;
    this.beginFragment();
    this.producer.listener.packetBegun?.(this.index);
    return true;
  }

  /** Makes sure that the open packet has `sizeBytes` of room in one piece. */
  ensureRoom(sizeBytes: number): boolean {
    return this.room >= sizeBytes || this.moveOn();
  }

  /** Takes bytes that the caller has put at `position`. */
  advance(sizeBytes: number): void {
    this.position += sizeBytes;
    this.packetBytes += sizeBytes;
  }

  /** Sets aside a nested message's length field. Its tag has been written. */
  openMessage(): boolean {
    if (!this.ensureRoom(LENGTH_FIELD_BYTES)) return false;
    const message = (this.messages[this.depth++] ??= new OpenMessage());
    message.fieldAt = this.position;
    message.area = this.area;
    this.reserveLength();
    this.packetBytes += LENGTH_FIELD_BYTES;
    message.startBytes = this.packetBytes;
    return true;
  }

  closeMessage(): void {
    const message = this.messages[--this.depth];
    const lengthBytes = this.packetBytes - message.startBytes;
    if (message.patch !== undefined) {
      message.patch.lengthBytes = lengthBytes;
      message.patch = undefined;
    } else if (message.area !== this.area) {
      // Its field was in an abandoned chunk or the scratch area.
    } else if (lengthBytes <= MAX_SHORT_MESSAGE_BYTES) {
      this.shrinkLength(message.fieldAt, lengthBytes);
      this.packetBytes -= SHRINK_BYTES;
    } else if (!this.dropping) {
      this.writeLength(message.fieldAt, lengthBytes);
    }
  }

  endPacket(): void {
    while (this.depth > 0) this.closeMessage();
    if (this.packetArea === this.area && this.packetBytes <= MAX_SHORT_PACKET_BYTES) {
      this.shrinkLength(this.headerAt, this.packetBytes);
    } else if (!this.dropping) {
      this.writeLength(this.headerAt, this.fragmentBytes);
    }
    this.packetIsOpen = false;
    if (this.page >= 0) {
      if (this.room === 0) this.returnChunk();
      else this.memory.setCountAndFlags(this.page, this.fragmentCount + 1, this.flags);
    }
    this.producer.takeReadyPatches(this.patches);
  }

  /** Returns the chunk, however little it holds, and sends the pending request. Only between packets. */
  flush(): void {
    if (this.page >= 0) this.returnChunk();
    this.enterArea(0, 0);
    this.producer.send();
  }

  private get fragmentBytes(): number {
    return this.position - this.headerAt - LENGTH_FIELD_BYTES;
  }

  /** Looks for the next chunk, and only then returns the one held. */
  private moveOn(): boolean {
    if (this.dropping && this.packetIsOpen) {
      this.scratchWrapped = true;
      this.enterArea(0, SCRATCH_BYTES);
      return true;
    }
    const chunkId = (this.chunkId + 1) >>> 0;
    const page = this.search.find(chunkId, this.dropping);
    if (page === NoPage.STALL) return false;
    if (page === NoPage.DROP) this.startDropping();
    else this.switchChunk(page, chunkId);
    return true;
  }

  private switchChunk(page: number, chunkId: number): void {
    const { listener } = this.producer;
    if (this.packetIsOpen) this.splitPacket();
    if (this.page >= 0) this.returnChunk();
    if (this.dropping) listener.droppingEnded?.(this.index);
    this.dropping = false;
    this.page = page;
    this.chunkId = chunkId;
    this.flags = this.packetIsOpen ? ChunkFlag.FROM_PREV : 0;
    this.enterArea(this.memory.payloadStart(page), this.memory.payloadBytes);
    if (this.packetIsOpen) this.beginFragment();
    listener.chunkTaken?.(this.index, chunkId, page, this.flags);
  }

  private splitPacket(): void {
    this.writeLength(this.headerAt, this.fragmentBytes);
    this.flags |= ChunkFlag.TO_NEXT;
    for (let level = 0; level < this.depth; level++) {
      const message = this.messages[level];
      if (message.area !== this.area) continue;
      const offset = message.fieldAt - this.memory.payloadStart(this.page);
      message.patch = this.producer.inbox.newPatch(this.id, this.chunkId, offset);
      this.patches.push(message.patch);
      this.flags |= ChunkFlag.NEEDS_PATCH;
    }
  }

  private startDropping(): void {
    if (this.packetIsOpen) this.writeLength(this.headerAt, DROP_MARKER);
    if (this.page >= 0) this.returnChunk();
    if (!this.dropping) this.producer.listener.droppingStarted?.(this.index, this.packetIsOpen);
    this.dropping = true;
    this.enterArea(0, SCRATCH_BYTES);
  }

  private returnChunk(): void {
    const { page, memory, producer } = this;
    const count = memory.countOf(page);
    if (count > this.fragmentCount) memory.bytes[this.position] = 0;
    memory.setCountAndFlags(page, count, this.flags);
    producer.listener.chunkReturned?.(this.index, this.chunkId, page, count, this.flags);
    this.page = -1;
    this.fragmentCount = 0;
    this.enterArea(0, 0);
    producer.returnChunk(page);
    producer.takeReadyPatches(this.patches);
  }

  private enterArea(start: number, sizeBytes: number): void {
    this.position = start;
    this.end = start + sizeBytes;
    this.area++;
  }

  private beginFragment(): void {
    this.headerAt = this.position;
    this.reserveLength();
    if (!this.dropping) this.memory.setCountAndFlags(this.page, ++this.fragmentCount, this.flags);
  }

  private reserveLength(): void {
    if (!this.dropping) this.memory.view.setUint32(this.position, 0, true);
    this.position += LENGTH_FIELD_BYTES;
  }

  private writeLength(fieldAt: number, lengthBytes: number): void {
    this.memory.view.setUint32(fieldAt, paddedVarint(lengthBytes), true);
  }

  private shrinkLength(fieldAt: number, lengthBytes: number): void {
    if (!this.dropping) {
      this.memory.bytes[fieldAt] = lengthBytes;
      this.memory.bytes.copyWithin(fieldAt + 1, fieldAt + LENGTH_FIELD_BYTES, this.position);
    }
    this.position -= SHRINK_BYTES;
  }
}
