import { ChunkFlag, Obstacle } from '../../buffers/perfetto/central/central-buffer';
import type { Service } from '../../buffers/perfetto/service';
import type { SessionConfig } from '../../buffers/perfetto/session-config';
import type { BufferHost } from '../adapters/buffer-adapter';
import { type Cause, NONE } from '../events/vocabulary';
import { PERFETTO_CAUSES as Causes } from './vocabulary';
import { Chunk, ChunkTable } from './chunk-table';

/**
 * Turns what happens to chunks into losses of records. A record needs every one of its fragments, and a fragment can
 * exist twice: as the original in shared memory, and as a scraped copy in the ring.
 *
 * V1 forgets a chunk that it overwrites, and stores it afresh when it is offered again. So while the original exists,
 * nothing that happens to the copy is final. V2 remembers how far it has consumed a sequence, so there it is.
 */
export class ChunkAccounts {
  readonly table = new ChunkTable();
  /** By row: why fragments that the ring does not hold are missing from it. */
  private readonly refusals = new Map<number, Cause>();
  /** By row: how many leading fragments the buffer has used up while the original existed, and why. */
  private readonly spent = new Map<number, { count: number; cause: Cause }>();
  /** By row: why its patch will never come, while its real commit still will. */
  private readonly unpatchable = new Map<number, Cause>();
  /** By writer: why no later chunk can ever be read. Only an overwrite clears an obstacle, so this needs `discard`. */
  private readonly deadEnds = new Map<number, { chunkId: number; cause: Cause }>();
  private readonly corruptedWriters = new Set<number>();

  constructor(
    private readonly ledger: BufferHost['ledger'],
    private readonly config: SessionConfig,
    /** The chunk being offered to a buffer. */
    private readonly copy: { writer: number; chunkId: number },
  ) {}

  /** The ring now holds `count` of the chunk's fragments. `isAfresh` if reading will start from the first of them. */
  stored(row: number, offset: number, sizeBytes: number, count: number, flags: number, isAfresh: boolean): void {
    const { table } = this;
    table.set(row, Chunk.OFFSET, offset);
    table.set(row, Chunk.SIZE_BYTES, sizeBytes);
    table.set(row, Chunk.STORED_COUNT, count);
    table.set(row, Chunk.STORED_FLAGS, flags);
    if (this.refusals.size > 0) this.refusals.delete(row);
    if (isAfresh && this.spent.size > 0) this.spent.delete(row);
  }

  refused(row: number, cause: Cause): void {
    this.refusals.set(row, cause);
  }

  /** The buffer threw away the next fragments in line. Returns how many records that lost. */
  fragmentsGone(row: number, firstIndex: number, count: number, cause: Cause): number {
    if (!this.mayBeStoredAfresh(row, cause)) return this.lose(row, firstIndex, count, cause);
    if (cause === Causes.overwritten) this.refused(row, cause);
    this.spent.set(row, { count: firstIndex + count, cause });
    return 0;
  }

  removedFromRing(row: number): void {
    this.table.set(row, Chunk.OFFSET, NONE);
    this.table.set(row, Chunk.STORED_COUNT, 0);
    this.table.set(row, Chunk.STORED_FLAGS, 0);
    if (this.table.get(row, Chunk.PAGE) === NONE) this.table.remove(row);
  }

  /** The original is gone, so whatever the ring lacks is lost: for the buffer's reason, or else for `cause`. */
  originalGone(row: number, cause: Cause): void {
    const { table } = this;
    const storedCount = table.get(row, Chunk.STORED_COUNT);
    const spent = takeFrom(this.spent, row);
    const refusal = takeFrom(this.refusals, row);
    const unpatchable = takeFrom(this.unpatchable, row);
    table.set(row, Chunk.PAGE, NONE);
    if (spent !== undefined) this.lose(row, 0, spent.count, spent.cause);
    this.lose(row, storedCount, Infinity, refusal ?? cause);
    if (unpatchable !== undefined) this.patchNeverComes(row, unpatchable);
    if (refusal === Causes.discarded && this.leavesGap(row)) this.endSequenceAt(row, Causes.stuck_behind_gap);
    if (this.deadEnds.size > 0) this.loseIfBeyondDeadEnd(row);
    if (table.get(row, Chunk.OFFSET) === NONE) table.remove(row);
  }

  patched(row: number): void {
    this.table.set(row, Chunk.STORED_FLAGS, this.table.get(row, Chunk.STORED_FLAGS) & ~ChunkFlag.NEEDS_PATCH);
  }

  /** V1 reads nothing of a chunk that needs a patch. V2 only refuses to stitch into it or out of it. */
  patchNeverComes(row: number, cause: Cause): void {
    const { table } = this;
    if (row === NONE) return;
    if (table.get(row, Chunk.PAGE) !== NONE) return void this.unpatchable.set(row, cause);
    const flags = table.get(row, Chunk.STORED_FLAGS);
    const count = table.get(row, Chunk.STORED_COUNT);
    if ((flags & ChunkFlag.NEEDS_PATCH) === 0 || count === 0) return;
    const { version, policy } = this.bufferOf(row);
    if (version === 'v1') this.lose(row, 0, count, cause);
    if ((flags & ChunkFlag.FROM_PREV) !== 0) this.lose(row, 0, 1, cause);
    this.lose(row, count - 1, 1, cause);
    if (policy === 'discard') this.endSequenceAt(row, Causes.stuck_behind_patch);
  }

  /** A fragment's header was destroyed before the buffer saw it, which hides the rest of the chunk. */
  corrupted(row: number, fragmentIndex: number): void {
    this.corruptedWriters.add(this.table.get(row, Chunk.WRITER));
    this.lose(row, fragmentIndex, Infinity, Causes.corrupted);
  }

  /** Why sound fragments of this writer would fail to make a packet. */
  misjoinCause(writer: number): Cause {
    return this.corruptedWriters.has(writer) ? Causes.corrupted : Causes.out_of_order;
  }

  /** Nothing more will come from this producer: no page and no patch. */
  producerGone(producer: number, cause: Cause): void {
    const { table } = this;
    for (const row of table.rows()) {
      if (this.config.writers[table.get(row, Chunk.WRITER)].producer !== producer) continue;
      this.patchNeverComes(row, cause === Causes.left_in_shared_memory ? Causes.stuck_behind_patch : cause);
      if (table.get(row, Chunk.PAGE) !== NONE) this.originalGone(row, cause);
    }
  }

  /** The last read is over. Whatever a ring still holds was out of its reach, or came after the file was closed. */
  readingOver({ writers, buffers }: Service): void {
    const { table } = this;
    const causes = writers.map(({ config, sequence }) => {
      const obstacle = buffers[config.buffer].obstacleOf(sequence);
      if (obstacle === Obstacle.NEEDS_PATCH) return Causes.stuck_behind_patch;
      return obstacle === Obstacle.NONE && this.config.file ? Causes.file_closed : Causes.stuck_behind_gap;
    });
    for (const row of table.rows()) this.lose(row, 0, Infinity, causes[table.get(row, Chunk.WRITER)]);
  }

  /** Loses the records of `count` fragments, unless they have been delivered or lost already. */
  lose(row: number, firstIndex: number, count: number, cause: Cause): number {
    const { table } = this;
    const lastIndex = Math.min(firstIndex + count, table.get(row, Chunk.COUNT)) - 1;
    if (lastIndex < firstIndex) return 0;
    const writer = table.get(row, Chunk.WRITER);
    return this.ledger.lose(writer, table.recordAt(row, firstIndex), table.recordAt(row, lastIndex), cause);
  }

  private bufferOf(row: number): SessionConfig['buffers'][number] {
    return this.config.buffers[this.config.writers[this.table.get(row, Chunk.WRITER)].buffer];
  }

  /**
   * V2 forgets too, in one case: the commit of an earlier chunk evicts this one to make room, and then becomes the
   * last chunk that V2 remembers.
   */
  private mayBeStoredAfresh(row: number, cause: Cause): boolean {
    const { table, copy } = this;
    if (table.get(row, Chunk.PAGE) === NONE) return false;
    if (this.bufferOf(row).version === 'v1') return true;
    const writer = table.get(row, Chunk.WRITER);
    const chunkId = table.get(row, Chunk.ID);
    if (cause === Causes.overwritten) return copy.writer === writer && copy.chunkId < chunkId;
    return table.get(table.find(writer, chunkId - 1), Chunk.PAGE) !== NONE;
  }

  /** A sealed buffer turned the chunk away. V1 cannot read past the hole, nor V2 past the scraped copy. */
  private leavesGap(row: number): boolean {
    const { table } = this;
    const isHeld = table.get(row, Chunk.OFFSET) !== NONE;
    if (this.bufferOf(row).version === 'v2') {
      return isHeld && table.get(row, Chunk.STORED_COUNT) < table.get(row, Chunk.COUNT);
    }
    const previous = table.find(table.get(row, Chunk.WRITER), table.get(row, Chunk.ID) - 1);
    return !isHeld && table.get(previous, Chunk.OFFSET) !== NONE;
  }

  private endSequenceAt(row: number, cause: Cause): void {
    const { table } = this;
    const writer = table.get(row, Chunk.WRITER);
    const chunkId = table.get(row, Chunk.ID);
    // Corruption can break the very packet that reading waits for, and so let it through.
    if (this.deadEnds.has(writer) || this.corruptedWriters.has(writer)) return;
    this.deadEnds.set(writer, { chunkId, cause });
    for (let later = chunkId + 1; table.find(writer, later) !== NONE; later++) {
      this.loseIfBeyondDeadEnd(table.find(writer, later));
    }
  }

  private loseIfBeyondDeadEnd(row: number): void {
    const deadEnd = this.deadEnds.get(this.table.get(row, Chunk.WRITER));
    if (deadEnd === undefined || this.table.get(row, Chunk.ID) <= deadEnd.chunkId) return;
    this.lose(row, 0, this.table.get(row, Chunk.STORED_COUNT), deadEnd.cause);
  }
}

function takeFrom<Value>(map: Map<number, Value>, row: number): Value | undefined {
  if (map.size === 0) return undefined;
  const value = map.get(row);
  map.delete(row);
  return value;
}
