import { FieldScanner, tagOf, WireType } from '../../buffers/field-scanner';
import { LIMITS } from '../limits';
import { excerpt } from '../wording';
import { CpuProfiles } from './cpu-profiles';
import type { Packet } from './packet';

const { varint, delimited } = WireType;
const Event = {
  categoryIid: tagOf(3, varint),
  packedCategoryIids: tagOf(3, delimited),
  legacy: tagOf(6, delimited),
  type: tagOf(9, varint),
  nameIid: tagOf(10, varint),
  category: tagOf(22, delimited),
};
const EventType = { begin: 1, end: 2 };
const Interned = { categories: 1, eventNames: 2, iid: 1, name: 2 };
const Legacy = { phase: 2, ids: [6, 10, 11], samplePhase: 'P'.charCodeAt(0) };
const TRACK_UUID = 11;
const DEEPEST_SLICE = 256;
const MOST_IIDS = 4096;
const MOST_CATEGORY_BYTES = 160;

const NO_CATEGORY = 0;
const LOST_CATEGORY = 1;
const PROFILER_CATEGORY = 2;
const FIRST_NAMES = ['(no category)', '(category lost with its state)', 'disabled-by-default-v8.cpu_profiler'];

/** What one writer has interned, as far as it is of use here. */
export class EventState {
  /** Indices into the reader's categories, by iid. */
  categories: (number | undefined)[] = [];
  /** The categories of the slices that are open. The event that ends a slice names none. */
  readonly open: number[] = [];
  profileIid = -1;
  profileChunkIid = -1;
  /** Of those that have lost their names. */
  hasProfileChunks = false;

  forget(): void {
    this.categories = [];
    this.profileIid = this.profileChunkIid = -1;
  }
}

/** Looks inside track events, for the bytes of each category and for V8's CPU profiles. */
export class TrackEvents {
  readonly profiles = new CpuProfiles();
  private readonly names = [...FIRST_NAMES];
  private readonly sizes = new Float64Array(LIMITS.names);
  private readonly indexByHash = new Map<number, number>();
  private readonly outer = new FieldScanner();
  private readonly inner = new FieldScanner();

  readInterned(state: EventState, interned: FieldScanner): void {
    const { outer, inner } = this;
    for (outer.enter(interned); outer.next();) {
      const isCategory = outer.isDelimited(Interned.categories);
      if (!isCategory && !outer.isDelimited(Interned.eventNames)) continue;
      const iid = inner.enter(outer).seek(Interned.iid, varint) ? inner.value : 0;
      if (!inner.enter(outer).seek(Interned.name, delimited)) continue;
      if (isCategory) {
        if (iid < MOST_IIDS) state.categories[iid] = this.indexOf(inner);
      } else if (inner.value === 'Profile'.length && inner.text() === 'Profile') state.profileIid = iid;
      else if (inner.value === 'ProfileChunk'.length && inner.text() === 'ProfileChunk') state.profileChunkIid = iid;
    }
  }

  readEvent(state: EventState, bytes: Uint8Array, packet: Packet, isUsable: boolean): void {
    let category = NO_CATEGORY;
    let type = 0;
    let nameIid = 0;
    let isLegacy = false;
    for (const fields = this.outer.reset(bytes, packet.eventStart, packet.eventEnd); fields.next();) {
      const { tag } = fields;
      if (tag === Event.type) type = fields.value | 0;
      else if (tag === Event.nameIid) nameIid = fields.value | 0;
      else if (tag === Event.legacy) isLegacy = true;
      else if (category !== NO_CATEGORY) continue;
      else if (tag === Event.categoryIid) category = state.categories[fields.value | 0] ?? LOST_CATEGORY;
      else if (tag === Event.category) category = this.indexOf(fields);
      else if (tag === Event.packedCategoryIids)
        category = state.categories[this.inner.enter(fields).varint()] ?? LOST_CATEGORY;
    }
    if (type === EventType.end) category = state.open.pop() ?? (category || (isUsable ? NO_CATEGORY : LOST_CATEGORY));
    else if (type === EventType.begin && state.open.length < DEEPEST_SLICE) state.open.push(category);
    const isNamedProfile = nameIid === state.profileIid || nameIid === state.profileChunkIid;
    if (isNamedProfile || (isLegacy && !isUsable)) this.readProfileEvent(state, bytes, packet, nameIid, isUsable);
    this.sizes[category === LOST_CATEGORY && isLegacy && state.hasProfileChunks ? PROFILER_CATEGORY : category] +=
      packet.writtenBytes;
  }

  /** The track that an event names, or undefined if it is on its writer's default one. */
  trackOf(bytes: Uint8Array, packet: Packet): bigint | undefined {
    const fields = this.outer.reset(bytes, packet.eventStart, packet.eventEnd);
    return fields.seek(TRACK_UUID, varint) ? fields.exactValue() : undefined;
  }

  /** `lostName` stands for the names that were lost, if they are known some other way. */
  categories(lostName?: string): [name: string, sizeBytes: number][] {
    return this.names.map((name, index) => [index === LOST_CATEGORY ? (lostName ?? name) : name, this.sizes[index]]);
  }

  private readProfileEvent(
    state: EventState,
    bytes: Uint8Array,
    packet: Packet,
    nameIid: number,
    isUsable: boolean,
  ): void {
    const { outer, inner } = this;
    let [id, phase] = [0, 0];
    if (outer.reset(bytes, packet.eventStart, packet.eventEnd).seek(Event.legacy >> 3, delimited)) {
      for (inner.enter(outer); inner.next();) {
        if (inner.isVarint(Legacy.phase)) phase = inner.value;
        else if (Legacy.ids.includes(inner.field)) id = inner.value;
      }
    }
    if (isUsable) return this.profiles.note(packet.sequenceId, id, nameIid === state.profileIid ? 'start' : 'chunk');
    // Its name went with the state, but a chunk can still be told by what it holds.
    const start = bytes.subarray(packet.eventStart, Math.min(packet.eventEnd, packet.eventStart + 256));
    const looksLikeChunk = phase === Legacy.samplePhase && String.fromCharCode(...start).includes('cpuProfile');
    if (nameIid !== state.profileChunkIid && !looksLikeChunk) return;
    state.hasProfileChunks = true;
    this.profiles.note(packet.sequenceId, id, 'unusable-chunk');
  }

  /** Some writers spell the category out in every event, so it is known by a hash, and decoded only once. */
  private indexOf(name: FieldScanner): number {
    const { bytes, start } = name;
    const end = Math.min(name.at, start + MOST_CATEGORY_BYTES);
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    const known = this.indexByHash.get(hash);
    if (known !== undefined || this.names.length >= LIMITS.names) return known ?? NO_CATEGORY;
    this.indexByHash.set(hash, this.names.length);
    return this.names.push(excerpt(name.text(MOST_CATEGORY_BYTES), 80)) - 1;
  }
}
