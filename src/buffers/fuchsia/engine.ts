import {
  eventBytes,
  FxtArgument,
  type FxtEvent,
  INITIALIZATION_BYTES,
  kernelObjectBytes,
  largeBlobBytes,
  stringRecordBytes,
  THREAD_RECORD_BYTES,
  writeEvent,
  writeInitialization,
  writeKernelObject,
  writeLargeBlob,
  writeStringRecord,
  writeThreadRecord,
} from '../fxt/encode';
import {
  ArgumentType,
  EMPTY_STRING_REF,
  INLINE_THREAD_REF,
  KernelObjectType,
  MAX_STRING_INDEX,
  MAX_THREAD_INDEX,
} from '../fxt/format';
import { inlineRef } from '../fxt/words';
import { Disposition } from './protocol';
import { NO_SPACE, type SharedBuffer } from './shared-buffer';

const STRING_CACHE_ENTRIES = 256;
/** A cache entry made by a category check, for a string that has needed no reference yet. */
const NO_REF_YET = -1;

export interface ProcessInfo {
  readonly koid: number;
  readonly ticksPerSecond: number;
}

export interface ThreadInfo {
  readonly koid: number;
  readonly name: string;
}

/** What the engine keeps in a thread's own storage. Nothing is evicted, and nothing that failed is tried again. */
interface ThreadCache {
  readonly stringRefs: Map<string, number>;
  threadRef: number | undefined;
}

/** Turns a program's events into FXT records, defining each string and thread the first time that it is used. */
export class Engine {
  /** Indices handed out so far. Quirk: no disposition resets them, nor the caches. */
  stringIndices = 0;
  threadIndices = 0;
  private readonly caches = new Map<number, ThreadCache>();
  private readonly categories: Set<string>;

  constructor(
    readonly buffer: SharedBuffer,
    private readonly process: ProcessInfo,
    categories: readonly string[],
  ) {
    this.categories = new Set(categories);
    this.writeInitialization();
  }

  applyDisposition(disposition: number): void {
    if (disposition === Disposition.RETAIN) return;
    this.buffer.clear(disposition);
    this.writeInitialization();
  }

  /**
   * The first step of writing an event: checks its category, then fills in its references, writing whatever
   * definitions are new. False if the category is disabled. The caller sets the references of string values.
   */
  prepare(thread: ThreadInfo, event: FxtEvent): boolean {
    const cache = this.cacheOf(thread);
    if (!this.checkCategory(cache, event.category)) return false;
    event.categoryRef = this.stringRef(cache, event.category);
    event.threadRef = cache.threadRef ??= this.registerThread(cache, thread);
    event.processKoid = this.process.koid;
    event.threadKoid = thread.koid;
    event.nameRef = this.stringRef(cache, event.name);
    for (const argument of event.args) argument.nameRef = this.stringRef(cache, argument.name);
    return true;
  }

  /** Writes a prepared event. Returns its offset, or NO_SPACE. */
  writeEvent(event: FxtEvent): number {
    const offset = this.buffer.allocate(eventBytes(event));
    if (offset !== NO_SPACE) writeEvent(this.buffer.view, offset, event);
    return offset;
  }

  /** Writes a prepared event as a large blob, the only record that can exceed 32,760 bytes. */
  writeLargeBlob(event: FxtEvent, payloadBytes: number, fillByte: number): number {
    const offset = this.buffer.allocate(largeBlobBytes(event, payloadBytes));
    if (offset !== NO_SPACE) writeLargeBlob(this.buffer.view, offset, event, payloadBytes, fillByte);
    return offset;
  }

  /** A thread uses a string literal. Returns the reference by which it will know that string. */
  intern(thread: ThreadInfo, text: string): number {
    return this.stringRef(this.cacheOf(thread), text);
  }

  private cacheOf(thread: ThreadInfo): ThreadCache {
    let cache = this.caches.get(thread.koid);
    if (cache === undefined) {
      cache = { stringRefs: new Map(), threadRef: undefined };
      this.caches.set(thread.koid, cache);
    }
    return cache;
  }

  private checkCategory({ stringRefs }: ThreadCache, category: string): boolean {
    if (category === '') return false;
    if (stringRefs.size < STRING_CACHE_ENTRIES && !stringRefs.has(category)) stringRefs.set(category, NO_REF_YET);
    return this.categories.size === 0 || this.categories.has(category);
  }

  private stringRef({ stringRefs }: ThreadCache, text: string): number {
    if (text === '') return EMPTY_STRING_REF;
    const cached = stringRefs.get(text);
    if (cached !== undefined && cached !== NO_REF_YET) return cached;
    if (cached === undefined && stringRefs.size === STRING_CACHE_ENTRIES) return inlineRef(text);
    const ref = this.defineString(text);
    stringRefs.set(text, ref);
    return ref;
  }

  private defineString(text: string): number {
    if (this.stringIndices === MAX_STRING_INDEX) return inlineRef(text);
    const index = ++this.stringIndices;
    const offset = this.buffer.allocateDurable(stringRecordBytes(text));
    if (offset === NO_SPACE) return inlineRef(text);
    writeStringRecord(this.buffer.view, offset, index, text);
    return index;
  }

  private registerThread(cache: ThreadCache, { koid, name }: ThreadInfo): number {
    const owner = new FxtArgument(ArgumentType.koid, 'process', this.process.koid);
    owner.nameRef = this.stringRef(cache, owner.name);
    const object = { type: KernelObjectType.thread, koid, name, nameRef: inlineRef(name), args: [owner] };
    const objectOffset = this.buffer.allocateDurable(kernelObjectBytes(object));
    if (objectOffset !== NO_SPACE) writeKernelObject(this.buffer.view, objectOffset, object);

    if (this.threadIndices === MAX_THREAD_INDEX) return INLINE_THREAD_REF;
    const index = ++this.threadIndices;
    const offset = this.buffer.allocateDurable(THREAD_RECORD_BYTES);
    if (offset === NO_SPACE) return INLINE_THREAD_REF;
    writeThreadRecord(this.buffer.view, offset, index, this.process.koid, koid);
    return index;
  }

  private writeInitialization(): void {
    const offset = this.buffer.allocateDurable(INITIALIZATION_BYTES);
    if (offset !== NO_SPACE) writeInitialization(this.buffer.view, offset, this.process.ticksPerSecond);
  }
}
