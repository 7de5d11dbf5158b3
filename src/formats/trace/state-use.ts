/**
 * What a clear of incremental state would cost a writer, learnt from a trace that may hold no clear at all.
 *
 * After a clear, a writer opens its sequence again, and sends each name and track again when it next uses it. So a
 * thing that is used twice, some time apart, is sent again just if a clear falls in between. The times between uses
 * therefore give the cost of any clear period.
 */
import { FieldScanner, WireType } from '../../buffers/field-scanner';
import { PacketField } from './packet-fields';

const BINS_PER_DOUBLING = 4;
/** Looking inside packets is slow, so only each writer's first ones are sampled. */
const MOST_PACKETS_PER_WRITER = 30_000;
const MOST_PACKETS = 400_000;
const PACKETS_FOR_ANY_WRITER = 200;
const MOST_ITEMS = 200_000;

const Field = { trackEvent: 11, internedData: 12, id: 1, parentUuid: 5, trackUuid: 11 };
const KINDS_OF_ITEM = 4096;

/** Where a message refers to interned data: by field, the InternedData field that it names, or a nested message. */
type References = Record<number, number | Record<number, number> | undefined>;

const TRACK_EVENT: References = {
  // category_iids, name_iid and source_location_iid
  3: 1,
  10: 2,
  34: 4,
  // debug_annotations, task_execution and log_message
  4: { 1: 3, 17: 29 },
  5: { 1: 4 },
  21: { 1: 4, 2: 20 },
};

/** Lengths of time that are close to one another: their weighted mean, and their weight together. */
export interface TimeBin {
  ns: number;
  weight: number;
}

export interface StateUse {
  /** The packets of defaults, clocks and descriptors with which it starts afresh. */
  openingBytes: number;
  /** The times between its packets, each of weight 1. */
  pauses: TimeBin[];
  /** The times between two uses of a name or track, weighted by the bytes that define it. */
  reuses: TimeBin[];
  /** Interned data whose uses cannot be seen: its bytes after a mean clear, by how long after, and its bytes in all. */
  unfollowed: TimeBin[];
  unfollowedBytes: number;
  /** Whether every packet that it wrote with state was sampled. */
  isWhole: boolean;
}

class TimeBins {
  private readonly bins = new Map<number, { totalNs: number; weight: number }>();

  add(ns: number, weight: number): void {
    const index = Math.floor(Math.log2(ns + 1) * BINS_PER_DOUBLING);
    const bin = this.bins.get(index);
    if (bin === undefined) return void this.bins.set(index, { totalNs: ns * weight, weight });
    bin.totalNs += ns * weight;
    bin.weight += weight;
  }

  list(): TimeBin[] {
    return Array.from(this.bins.values(), ({ totalNs, weight }) => ({ ns: totalNs / weight, weight }));
  }
}

/** An interned entry or a track. It stays the same item across clears, although an entry's id does not. */
interface Item {
  sizeBytes: number;
  usedNs: number;
  /** How often it was sent, and how long after the clear in all. */
  sentCount: number;
  totalAgeNs: number;
  parent?: Item;
}

function hashOf(bytes: Uint8Array, start: number, end: number, seed = 0x811c9dc5): number {
  let hash = seed;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash;
}

/** What is known so far of one writer's state. */
export class WriterState {
  readonly pauses = new TimeBins();
  readonly reuses = new TimeBins();
  readonly entriesByContent = new Map<number, Item>();
  readonly entriesById = new Map<number, Item>();
  readonly tracks = new Map<number, Item>();
  packets = 0;
  clearCount = 0;
  openingBytes = 0;
  isOpening = false;
  isWhole = true;
  /** Times from before the latest loss say nothing of what came in between. */
  unbrokenSinceNs = NaN;
  clearedNs = NaN;
  nowNs = NaN;

  use(item: Item | undefined): void {
    if (item === undefined || item.usedNs === this.nowNs) return;
    if (item.usedNs >= this.unbrokenSinceNs) this.reuses.add(this.nowNs - item.usedNs, item.sizeBytes);
    item.usedNs = this.nowNs;
  }

  summarise(): StateUse {
    const unfollowed = new TimeBins();
    let unfollowedBytes = 0;
    for (const { usedNs, sizeBytes, sentCount, totalAgeNs } of this.entriesByContent.values()) {
      if (usedNs !== -Infinity) continue;
      unfollowed.add(totalAgeNs / sentCount, (sizeBytes * sentCount) / this.clearCount);
      unfollowedBytes += sizeBytes;
    }
    return {
      openingBytes: this.openingBytes / this.clearCount,
      pauses: this.pauses.list(),
      reuses: this.reuses.list(),
      unfollowed: unfollowed.list(),
      unfollowedBytes,
      isWhole: this.isWhole,
    };
  }
}

/** The facts about a packet that the reader has already found. */
export interface SampledPacket {
  writtenBytes: number;
  clearsState: boolean;
  followsLoss: boolean;
  /** The latest time that its writer has given. */
  atNs: number;
}

/** Follows the definitions and uses of incremental state in all of a trace's writers, within one budget. */
export class StateSampler {
  private packets = 0;
  private items = 0;
  private readonly fields = new FieldScanner();
  private readonly message = new FieldScanner();
  private readonly inner = new FieldScanner();

  /** False once the writer has had its share. */
  wants(state: WriterState): boolean {
    const mostPackets = this.packets < MOST_PACKETS ? MOST_PACKETS_PER_WRITER : PACKETS_FOR_ANY_WRITER;
    state.isWhole &&= state.packets < mostPackets && this.items < MOST_ITEMS;
    return state.isWhole;
  }

  /** Takes a packet of a writer whose state is intact. */
  sample(state: WriterState, packet: SampledPacket, bytes: Uint8Array, start: number, end: number): void {
    const { fields } = this;
    this.packets++;
    state.packets++;
    this.advance(state, packet);
    let [isPreface, hasEvent, internedBytes] = [false, false, 0];
    for (fields.reset(bytes, start, end); fields.next();) {
      if (fields.wireType !== WireType.delimited) continue;
      const { field } = fields;
      hasEvent ||= field === Field.trackEvent;
      isPreface ||= field === PacketField.packetDefaults || field === PacketField.clockSnapshot;
      if (field === Field.internedData) internedBytes += this.defineEntries(state);
      if (field !== PacketField.trackDescriptor) continue;
      isPreface = true;
      if (!state.isOpening) this.defineTrack(state, packet.writtenBytes);
    }
    if (state.isOpening && isPreface && !hasEvent) state.openingBytes += packet.writtenBytes - internedBytes;
    else state.isOpening &&= packet.clearsState && !hasEvent;
    // An event may come before the entries that it uses, so it is read last.
    if (hasEvent && fields.reset(bytes, start, end).seek(Field.trackEvent, WireType.delimited)) this.useInEvent(state);
  }

  private advance(state: WriterState, { atNs, clearsState, followsLoss }: SampledPacket): void {
    if (followsLoss || Number.isNaN(state.nowNs)) state.unbrokenSinceNs = atNs;
    else if (atNs > state.nowNs) state.pauses.add(atNs - state.nowNs, 1);
    state.nowNs = atNs;
    if (clearsState || Number.isNaN(state.clearedNs)) state.clearedNs = atNs;
    if (!clearsState) return;
    state.clearCount++;
    state.isOpening = true;
    state.entriesById.clear();
  }

  private itemOf(items: Map<number, Item>, key: number, sizeBytes: number): Item {
    let item = items.get(key);
    if (item === undefined) {
      items.set(key, (item = { sizeBytes, usedNs: -Infinity, sentCount: 0, totalAgeNs: 0 }));
      this.items++;
    }
    return item;
  }

  /** Returns the bytes of all the entries. */
  private defineEntries(state: WriterState): number {
    const { fields, message, inner } = this;
    message.enter(fields);
    for (let from = message.at; message.next() && this.items < MOST_ITEMS; from = message.at) {
      if (message.wireType !== WireType.delimited) continue;
      let [id, content] = [0, message.field];
      for (inner.enter(message); inner.next();) {
        if (inner.isVarint(Field.id)) id = inner.value;
        else content = hashOf(inner.bytes, inner.start, inner.at, content ^ inner.tag);
      }
      const item = this.itemOf(state.entriesByContent, content, message.at - from);
      item.sentCount++;
      item.totalAgeNs += state.nowNs - state.clearedNs || 0;
      if (state.entriesById.size < MOST_ITEMS) state.entriesById.set(id * KINDS_OF_ITEM + message.field, item);
    }
    return fields.value;
  }

  /** A uuid has 64 bits, so a track is known by a hash of them. */
  private defineTrack(state: WriterState, sizeBytes: number): void {
    const { fields, message } = this;
    let track: Item | undefined;
    let parent: Item | undefined;
    for (message.enter(fields); message.next();) {
      if (message.wireType !== WireType.varint) continue;
      const key = hashOf(message.bytes, message.start, message.at);
      if (message.field === Field.id) track = this.itemOf(state.tracks, key, sizeBytes);
      else if (message.field === Field.parentUuid) parent = state.tracks.get(key);
    }
    if (track) track.parent = parent;
  }

  private useInEvent(state: WriterState): void {
    const { fields, message, inner } = this;
    const use = (id: number, kind: number | undefined): void =>
      state.use(kind === undefined ? undefined : state.entriesById.get(id * KINDS_OF_ITEM + kind));
    if (Number.isNaN(state.nowNs)) return;
    for (message.enter(fields); message.next();) {
      const reference = TRACK_EVENT[message.field];
      if (message.isVarint(Field.trackUuid)) {
        const track = state.tracks.get(hashOf(message.bytes, message.start, message.at));
        state.use(track);
        state.use(track?.parent);
      } else if (typeof reference === 'number' && message.wireType === WireType.varint) {
        use(message.value, reference);
      } else if (typeof reference === 'object' && message.wireType === WireType.delimited) {
        for (inner.enter(message); inner.next();)
          if (inner.wireType === WireType.varint) use(inner.value, reference[inner.field]);
      }
    }
  }
}
