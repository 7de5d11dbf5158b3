import { BlobIdAllocator, type BlobSpan } from '../../buffers/blob-ids/blob-id-allocator';
import { IterableView, listBlobs, type BlobIterator } from '../../buffers/blob-ids/iterable-view';
import { BlobIdAssertionError } from '../../buffers/blob-ids/misuse';
import { countingBytes } from '../../buffers/spsc/counting-bytes';
import { crc32 } from '../crc32';

type Step =
  | { op: 'attach' | 'memory' | 'list' }
  | { op: 'init'; zero_fill: boolean }
  | { op: 'allocate'; bytes: number; first: number }
  | { op: 'claim'; writer: number; bytes: number; first: number }
  | { op: 'publish'; writer: number }
  | { op: 'get' | 'find'; id: number }
  | { op: 'poke'; offset: number; value: number }
  | { op: 'view_open' | 'begin' | 'end' | 'next' | 'deref' | 'take_error' | 'view_close' };

const idOrError = (result: number | string): object =>
  typeof result === 'string' ? { error: result } : { id: result };

class Session {
  private readonly pausedWriters = new Map<number, { claim: BlobSpan; blob: Uint8Array }>();
  private view: IterableView | null = null;
  private iterator: BlobIterator = null;

  constructor(readonly allocator: BlobIdAllocator) {}

  run(step: Step): object | undefined {
    const { allocator } = this;
    switch (step.op) {
      case 'attach':
        return;
      case 'init':
        allocator.init(step.zero_fill);
        return;
      case 'allocate':
        return idOrError(allocator.allocate(countingBytes(step.bytes, step.first)));
      case 'claim': {
        const claim = allocator.claim(step.bytes);
        if (typeof claim === 'string') return { error: claim };
        this.pausedWriters.set(step.writer, { claim, blob: countingBytes(step.bytes, step.first) });
        return { offset: claim.offset };
      }
      case 'publish': {
        const paused = this.pausedWriters.get(step.writer);
        if (paused === undefined) throw new Error(`writer ${step.writer} has claimed nothing`);
        this.pausedWriters.delete(step.writer);
        return idOrError(allocator.publish(paused.claim, paused.blob));
      }
      case 'get': {
        const blob = allocator.getBlob(step.id);
        return typeof blob === 'string' ? { error: blob } : { blob: this.describe(blob) };
      }
      case 'poke':
        allocator.store(step.offset, step.value);
        return;
      case 'memory':
        return { crc32: crc32(allocator.region) };
      case 'list': {
        const { blobs, error } = listBlobs(allocator);
        return { blobs: blobs.map((blob) => this.describe(blob)), error };
      }
      case 'view_open':
        this.view = new IterableView(allocator);
        this.iterator = null;
        return;
      default:
        return this.runOnView(step);
    }
  }

  private runOnView(step: Step): object | undefined {
    const { view } = this;
    if (view === null) throw new Error(`"${step.op}" is not an op that the blob-ids suite can run with no view open`);
    switch (step.op) {
      case 'begin':
        return this.moveTo(view.begin());
      case 'find':
        return this.moveTo(view.find(step.id));
      case 'end':
        return this.moveTo(view.end());
      case 'next':
        return this.moveTo(view.next(this.iterator));
      case 'deref':
        return { id: view.deref(this.iterator).id };
      case 'take_error':
        return { error: view.takeError() };
      case 'view_close':
        view.close();
        this.view = null;
        return;
      default:
        throw new Error(`the blob-ids suite has no op "${step.op}"`);
    }
  }

  private moveTo(iterator: BlobIterator): object {
    this.iterator = iterator;
    return { at: iterator && this.describe(iterator) };
  }

  private describe(blob: BlobSpan): object {
    return { id: blob.id, offset: blob.offset, bytes: blob.sizeBytes, crc32: crc32(this.allocator.bytesOf(blob)) };
  }
}

export function startCase(setup: { size: number; fill: number }): (step: Step) => object {
  const region = new Uint8Array(setup.size).fill(setup.fill);
  let session: Session | undefined;
  return (step) => {
    try {
      session ??= new Session(new BlobIdAllocator(region));
      const { allocator } = session;
      const result = session.run(step);
      return {
        ...result,
        next_id: allocator.nextId,
        blob_head: allocator.blobHead,
        remaining: allocator.remainingBytes(),
      };
    } catch (error) {
      if (error instanceof BlobIdAssertionError) return { assert: true };
      throw error;
    }
  };
}
