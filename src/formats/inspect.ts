import { InputError } from '../pipeline/scenario/input-error';
import { FILE_READERS, type FileReader, nothingReadable } from './file-readers';
import { worstFirst } from './finding';
import type { Inspection } from './inspection';
import { LIMITS } from './limits';
import { recognise } from './recognise';
import { type Codec, Decompressor } from './stream/decompressor';
import { ExpansionBudget } from './stream/expansion-budget';
import { type ByteSink, StopReading } from './stream/sink';

export interface InspectOptions {
  /** Called after each piece, with the number of the file's bytes read so far. */
  onProgress?: (readBytes: number) => void;
  signal?: AbortSignal;
  budget?: ExpansionBudget;
}

/** Holds back the start of a stream until it can tell what the stream is, then hands all of it to the right stage. */
class Sniffer implements ByteSink {
  private readonly head = new Uint8Array(LIMITS.headBytes);
  private headBytes = 0;
  private next?: ByteSink;
  /** Set if this layer is compressed. */
  private inner?: Sniffer;
  private reader?: FileReader;

  constructor(
    private readonly budget: ExpansionBudget,
    private readonly compression: Codec[],
  ) {}

  push(bytes: Uint8Array): void {
    if (this.next) return this.next.push(bytes);
    const taken = bytes.subarray(0, this.head.length - this.headBytes);
    this.head.set(taken, this.headBytes);
    this.headBytes += taken.length;
    if (this.headBytes === this.head.length) this.open().push(bytes.subarray(taken.length));
  }

  end(): void {
    (this.next ?? this.open()).end();
  }

  finish(stop: StopReading | undefined): Inspection {
    // Damage in an outer layer can end the stream while this one still holds bytes back.
    if (stop && !this.next) stop = this.salvage(stop);
    if (this.inner) return this.inner.finish(stop);
    if (!this.reader) throw stop ? nothingReadable(stop) : new Error('A stream ended without being recognised.');
    const { compression } = this;
    const reading = this.reader.finish(stop, compression.length > 0);
    return { ...reading, compression, findings: worstFirst(reading.findings) };
  }

  /** Returns the earliest cause for stopping. */
  private salvage(stop: StopReading): StopReading {
    if (this.headBytes === 0) throw nothingReadable(stop);
    try {
      this.open();
      return stop;
    } catch (error) {
      if (error instanceof StopReading) return error;
      throw error instanceof InputError ? nothingReadable(stop) : error;
    }
  }

  private open(): ByteSink {
    const head = this.head.subarray(0, this.headBytes);
    const kind = recognise(head);
    if (kind === 'gzip' || kind === 'zstd') {
      if (this.compression.push(kind) > LIMITS.compressionDepth) {
        throw new InputError(
          `The file is compressed more than ${LIMITS.compressionDepth} times over. Decompress it first.`,
        );
      }
      this.inner = new Sniffer(this.budget, this.compression);
      this.next = new Decompressor(kind, this.inner, this.budget);
    } else {
      this.reader = FILE_READERS[kind](this.budget);
      this.next = this.reader.input;
    }
    this.next.push(head);
    return this.next;
  }
}

/**
 * Reads any file that Ringscope can open, piece by piece, and diagnoses it. Throws an InputError that says what the
 * file is if it cannot be opened. A piece may be reused as soon as the next is asked for.
 */
export async function inspect(
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  { onProgress, signal, budget = new ExpansionBudget() }: InspectOptions = {},
): Promise<Inspection> {
  const sniffer = new Sniffer(budget, []);
  let readBytes = 0;
  try {
    for await (const piece of pieces) {
      signal?.throwIfAborted();
      budget.earn(piece.length);
      sniffer.push(piece);
      readBytes += piece.length;
      onProgress?.(readBytes);
    }
    sniffer.end();
  } catch (error) {
    if (error instanceof StopReading) return sniffer.finish(error);
    throw error;
  }
  return sniffer.finish(undefined);
}
