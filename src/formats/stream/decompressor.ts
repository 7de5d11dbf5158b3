import { FlateErrorCode, Gunzip, Unzlib } from 'fflate';
import { Decompress } from 'fzstd';
import { type Checksum, GzipChecksum, ZlibChecksum } from './checksums';
import type { ExpansionBudget } from './expansion-budget';
import { type ByteSink, concatenate, StopReading } from './sink';
import { ZstdGuard } from './zstd-guard';

export type Codec = 'gzip' | 'zlib' | 'zstd';

/** Inflating gives nothing for a slice with damage in it, and at most 4 MiB for a sound one. */
const SLICE_BYTES = 4096;
/** The inflater hoards input that it cannot use. No sound stream goes this far with no output. */
const MOST_IDLE_BYTES = 2 ** 20;
const TAIL_BYTES = 8;
const MOST_FINAL_ZEROS = 16;
const NOTHING = new Uint8Array(0);

/** Decompresses a stream into the next stage, in bounded memory. */
export class Decompressor implements ByteSink {
  private readonly decoder: { push(bytes: Uint8Array, isLast: boolean): void };
  private readonly guard?: ZstdGuard;
  private checksum?: Checksum;
  private tail: Uint8Array = new Uint8Array(TAIL_BYTES);
  /** Tells the next stage's errors, which pass through the decoder, from the decoder's own. */
  private isInOutput = false;
  private idleBytes = 0;
  private heldZeros = 0;

  constructor(
    private readonly codec: Codec,
    private readonly output: ByteSink,
    private readonly budget: ExpansionBudget,
  ) {
    budget.spendOnStartUp();
    const emit = (bytes: Uint8Array): void => this.emit(bytes);
    if (codec === 'zstd') {
      this.guard = new ZstdGuard(budget);
      this.decoder = new Decompress(emit);
    } else if (codec === 'zlib') {
      this.checksum = new ZlibChecksum();
      this.decoder = new Unzlib(emit);
    } else {
      this.checksum = new GzipChecksum();
      this.decoder = Object.assign(new Gunzip(emit), { onmember: () => (this.checksum = new GzipChecksum()) });
    }
  }

  /** Tapes and some copying tools pad a gzip file with zeros, so zeros are held back until something follows them. */
  push(bytes: Uint8Array): void {
    const end = this.codec === 'gzip' ? bytes.findLastIndex((byte) => byte !== 0) + 1 : bytes.length;
    if (end > 0) {
      while (this.heldZeros > 0) this.releaseZeros(Math.min(this.heldZeros, SLICE_BYTES));
      this.feed(bytes.subarray(0, end));
    }
    this.heldZeros += bytes.length - end;
  }

  private releaseZeros(count: number): void {
    this.heldZeros -= count;
    this.feed(new Uint8Array(count));
  }

  private feed(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
      // The decoders keep what they are given, so it has to be a copy.
      const slice = new Uint8Array(bytes.subarray(at, at + SLICE_BYTES));
      this.vet(slice);
      this.idleBytes += slice.length;
      this.decode(slice, false);
      if (!this.guard && this.idleBytes > MOST_IDLE_BYTES) throw this.invalid();
    }
    this.tail = concatenate(this.tail, bytes.subarray(-TAIL_BYTES)).slice(-TAIL_BYTES);
  }

  end(): void {
    // The last member may itself end in zeros: the end of its data, its checksum and its length.
    for (let count = 0; count < MOST_FINAL_ZEROS && this.heldZeros > 0 && !this.isAtTrailer(); count++)
      this.releaseZeros(1);
    this.guard?.end();
    this.decode(NOTHING, true);
    if (this.checksum?.contradicts(new DataView(this.tail.buffer))) {
      throw new StopReading('damaged', `the ${this.codec} checksum is wrong, so some earlier bytes have changed`);
    }
    this.output.end();
  }

  private isAtTrailer(): boolean {
    return this.checksum?.isEndedBy?.(new DataView(this.tail.buffer)) ?? false;
  }

  private vet(slice: Uint8Array): void {
    try {
      this.guard?.push(slice);
    } catch (error) {
      // The frames before the damage have passed the guard, and the decoder stops at the same place.
      if (error instanceof StopReading && error.reason === 'damaged') this.decode(slice, false);
      throw error;
    }
  }

  private emit(bytes: Uint8Array): void {
    this.isInOutput = true;
    if (bytes.length > 0) this.idleBytes = 0;
    this.budget.spend(bytes.length);
    this.checksum?.add(bytes);
    this.output.push(bytes);
    this.isInOutput = false;
  }

  private decode(bytes: Uint8Array, isLast: boolean): void {
    try {
      this.decoder.push(bytes, isLast);
    } catch (error) {
      if (this.isInOutput) throw error;
      if (!this.guard && (isLast || (error as { code?: number }).code === FlateErrorCode.UnexpectedEOF)) {
        throw new StopReading('cut-off', `the ${this.codec} data ends early`);
      }
      throw this.invalid();
    }
  }

  private invalid(): StopReading {
    return new StopReading('damaged', `the ${this.codec} data is not valid`);
  }
}
