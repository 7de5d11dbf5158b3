import {
  AbiViolation,
  type CentralBufferListener,
  DiscardReason,
  FragmentLoss,
  IgnoreReason,
  type Obstacle,
  PatchFailure,
  RemovalCause,
  Stored,
} from '../../buffers/perfetto/central/central-buffer';
import { type ByteCount, type ByteOffset } from '../../units';
import { NONE } from '../events/vocabulary';
import { PERFETTO_CAUSES as Causes, PERFETTO_EVENTS as Events } from './vocabulary';
import { Chunk } from './chunk-table';
import type { SessionContext } from './session-context';

/** Passes one central buffer's reports on, as events and as entries in the chunk accounts. */
export class BufferWatcher implements CentralBufferListener {
  /** The buffer's real size, which V2 rounds up. */
  sizeBytes = 0;
  private wrapCount = 0;
  /** Records lost to overwriting since the last chunk was counted as overwritten. */
  private overwrittenCount = 0;
  /** The event waits for the chunk's removal, so that it is narrated rather than V2's evicting readahead. */
  private untoldCount = 0;
  private readonly readahead = { chunkId: 0, lastOffset: 0, evicting: false };

  constructor(
    private readonly context: SessionContext,
    private readonly buffer: number,
  ) {}

  // prettier-ignore
  chunkStored(
    sequence: number, chunkId: number, offset: ByteOffset, sizeBytes: ByteCount, count: number, flags: number, how: number,
  ): void {
    const { context } = this;
    const { writer, page, scraped } = context.copy;
    const isAfresh = (how & (Stored.READMITTED | Stored.RELOCATED)) === 0;
    context.accounts.stored(this.rowOf(sequence, chunkId), offset, sizeBytes, count, flags, isAfresh);
    const kind = scraped ? Events.chunk_scraped : Events.chunk_committed;
    context.emitInRing(kind, writer, chunkId, context.config.writers[writer].producer, page, flags, how);
    if ((how & Stored.OUT_OF_ORDER) === 0) return;
    context.emitInRing(Events.chunk_out_of_order, writer, chunkId);
    if (scraped) context.scrapedOutOfOrder++;
  }

  // prettier-ignore
  chunkRewritten(
    sequence: number, chunkId: number, offset: ByteOffset, sizeBytes: ByteCount,
    count: number, flags: number, complete: boolean,
  ): void {
    const { context } = this;
    const { writer, page } = context.copy;
    const { producer } = context.config.writers[writer];
    context.accounts.stored(this.rowOf(sequence, chunkId), offset, sizeBytes, count, flags, false);
    context.emitInRing(Events.chunk_rewritten, writer, chunkId, producer, page, flags, Number(complete));
  }

  recommitIgnored(
    sequence: number,
    chunkId: number,
    _offset: number,
    _sizeBytes: ByteCount,
    reason: IgnoreReason,
  ): void {
    const { accounts } = this.context;
    if (reason === IgnoreReason.OVERREAD) accounts.refused(this.rowOf(sequence, chunkId), Causes.out_of_order);
    this.context.emitInRing(Events.recommit_ignored, this.context.copy.writer, chunkId, reason);
  }

  chunkRelocated(_sequence: number, chunkId: number, fromOffset: ByteOffset): void {
    this.context.emitInRing(Events.chunk_relocated, this.context.copy.writer, chunkId, fromOffset);
  }

  chunkDiscarded(sequence: number, chunkId: number, sizeBytes: ByteCount, reason: DiscardReason): void {
    const { accounts, chunks, config, copy, host } = this.context;
    const { writer, page } = copy;
    const row = this.rowOf(sequence, chunkId);
    const first = chunks.get(row, Chunk.FIRST_RECORD);
    const last = chunks.get(row, Chunk.LAST_RECORD);
    const isStale = reason === DiscardReason.STALE_ID;
    accounts.refused(row, isStale ? Causes.out_of_order : Causes.discarded);
    const isRepeat = isStale && host.ledger.fateOf(writer, last) !== 'inBuffer';
    const kind = isRepeat ? Events.repeat_discarded : Events.chunk_discarded;
    const { producer } = config.writers[writer];
    host.reporter.emit(kind, writer, first, last, this.buffer, chunkId, NONE, sizeBytes, producer, page, reason);
    if (reason === DiscardReason.SEALING) host.reporter.emit(Events.buffer_sealed, writer, first, last, this.buffer);
  }

  chunkOverwritten(sequence: number, chunkId: number): void {
    const { context, overwrittenCount } = this;
    const { copy, chunks } = context;
    this.overwrittenCount = 0;
    this.untoldCount += overwrittenCount;
    if (overwrittenCount > 0) return;
    const writer = context.writerOf(sequence);
    const hasOriginal = Number(chunks.get(chunks.find(writer, chunkId), Chunk.PAGE) !== NONE);
    context.emitInRing(Events.copy_overwritten, writer, chunkId, copy.writer, copy.chunkId, 0, hasOriginal);
  }

  chunkRemoved(sequence: number, chunkId: number, _offset: number, _sizeBytes: ByteCount, cause: RemovalCause): void {
    const { context, untoldCount } = this;
    const { copy } = context;
    const writer = context.writerOf(sequence);
    this.untoldCount = 0;
    if (untoldCount > 0)
      context.emitInRing(Events.chunk_overwritten, writer, chunkId, copy.writer, copy.chunkId, untoldCount);
    else if (cause !== RemovalCause.OVERWRITTEN) context.emitInRing(Events.chunk_released, writer, chunkId, cause);
    context.accounts.removedFromRing(context.chunks.find(writer, chunkId));
  }

  chunkRead(sequence: number, chunkId: number): void {
    this.context.emitInRing(Events.chunk_read, this.context.writerOf(sequence), chunkId);
  }

  wrapped(fromOffset: ByteOffset): void {
    const { writer, chunkId } = this.context.copy;
    const tailBytes = this.sizeBytes - fromOffset;
    const { reporter } = this.context.host;
    reporter.emit(Events.wrapped, writer, NONE, NONE, this.buffer, chunkId, fromOffset, tailBytes, ++this.wrapCount);
  }

  paddingWritten(offset: ByteOffset, sizeBytes: ByteCount): void {
    this.context.emit(Events.padding_written, this.buffer, offset, sizeBytes);
  }

  paddingCleared(offset: ByteOffset, sizeBytes: ByteCount): void {
    this.context.emit(Events.padding_cleared, this.buffer, offset, sizeBytes);
  }

  abiViolated(sequence: number, chunkId: number, _offset: number, reason: AbiViolation): void {
    const isRefused = reason !== AbiViolation.INVALID_FRAGMENT && reason !== AbiViolation.MISSING_FRAGMENT;
    if (isRefused) this.context.accounts.refused(this.rowOf(sequence, chunkId), Causes.chunk_rejected);
    this.context.emitInRing(Events.abi_violation, this.context.writerOf(sequence), chunkId, reason);
  }

  dropMarkerSeen(sequence: number, chunkId: number, _offset: number, fragmentIndex: number): void {
    const record = this.context.chunks.recordAt(this.rowOf(sequence, chunkId), fragmentIndex);
    this.context.emitForRecords(Events.drop_marker_seen, this.context.writerOf(sequence), record, record, chunkId);
  }

  patchApplied(sequence: number, chunkId: number, _offset: number, _sizeBytes: ByteCount, patchCount: number): void {
    const row = this.rowOf(sequence, chunkId);
    const record = this.context.chunks.get(row, Chunk.LAST_RECORD);
    const writer = this.context.writerOf(sequence);
    this.context.accounts.patched(row);
    this.context.emitForRecords(Events.patch_applied, writer, record, record, chunkId, patchCount);
  }

  patchFailed(sequence: number, chunkId: number, _offset: number, reason: PatchFailure): void {
    const { accounts } = this.context;
    const writer = this.context.writerOf(sequence);
    this.context.emitInRing(Events.patch_failed, writer, chunkId, reason);
    if (reason === PatchFailure.CHUNK_NOT_HELD) return;
    accounts.patchNeverComes(this.rowOf(sequence, chunkId), accounts.misjoinCause(writer));
  }

  readaheadStarted(_sequence: number, chunkId: number, offset: number, evicting: boolean): void {
    this.readahead.chunkId = chunkId;
    this.readahead.lastOffset = offset;
    this.readahead.evicting = evicting;
  }

  readaheadHopped(sequence: number, chunkId: number, offset: ByteOffset): void {
    const { context, readahead } = this;
    const writer = context.writerOf(sequence);
    const record = this.splitRecord(writer);
    const { lastOffset } = readahead;
    context.emitForRecords(Events.readahead_hop, writer, record, record, chunkId, lastOffset, readahead.chunkId);
    readahead.lastOffset = offset;
  }

  readaheadSucceeded(sequence: number, _firstChunkId: number, lastChunkId: number, packetBytes: number): void {
    this.endReadahead(true, sequence, lastChunkId, packetBytes);
  }

  readaheadFailed(sequence: number, _firstChunkId: number, atChunkId: number, reason: Obstacle): void {
    this.endReadahead(false, sequence, atChunkId, reason);
  }

  sequenceBlocked(sequence: number, chunkId: number, _offset: number, reason: Obstacle): void {
    this.context.emitInRing(Events.sequence_blocked, this.context.writerOf(sequence), chunkId, reason);
  }

  // prettier-ignore
  fragmentsLost(
    sequence: number, chunkId: number, _offset: number, firstIndex: number, count: number, reason: FragmentLoss,
  ): void {
    const { context } = this;
    const writer = context.writerOf(sequence);
    const row = context.chunks.find(writer, chunkId);
    if (reason === FragmentLoss.OVERWRITTEN) {
      this.overwrittenCount += context.accounts.fragmentsGone(row, firstIndex, count, Causes.overwritten);
      return;
    }
    const first = context.chunks.recordAt(row, firstIndex);
    const last = context.chunks.recordAt(row, Math.min(firstIndex + count, context.chunks.get(row, Chunk.COUNT)) - 1);
    context.emitForRecords(Events.fragments_skipped, writer, first, first === NONE ? NONE : last, chunkId, reason, count);
    // Nearly always the record was lost earlier, with another of its fragments, and keeps that cause.
    const cause = context.accounts.misjoinCause(writer);
    const isInEveryCopy = reason === FragmentLoss.DROP_MARKER || (reason === FragmentLoss.INVALID && cause === Causes.corrupted);
    if (isInEveryCopy) context.accounts.lose(row, firstIndex, count, cause);
    else context.accounts.fragmentsGone(row, firstIndex, count, cause);
  }

  lossRaised(sequence: number, chunkId: number, bit: number): void {
    this.context.emitForRecords(Events.loss_reason_raised, this.context.writerOf(sequence), NONE, NONE, chunkId, bit);
  }

  private endReadahead(succeeded: boolean, sequence: number, lastChunkId: number, detail: number): void {
    const { context } = this;
    const { chunkId, evicting } = this.readahead;
    const writer = context.writerOf(sequence);
    const record = this.splitRecord(writer);
    const lastOffset = context.chunks.get(context.chunks.find(writer, lastChunkId), Chunk.OFFSET);
    const kind = succeeded ? Events.readahead_succeeded : Events.readahead_failed;
    context.emitForRecords(kind, writer, record, record, chunkId, lastChunkId, lastOffset, detail, Number(evicting));
  }

  /** The record that the readahead in progress is after. */
  private splitRecord(writer: number): number {
    const { chunks } = this.context;
    return chunks.get(chunks.find(writer, this.readahead.chunkId), Chunk.LAST_RECORD);
  }

  private rowOf(sequence: number, chunkId: number): number {
    return this.context.chunks.find(this.context.writerOf(sequence), chunkId);
  }
}
