import { DROP_MARKER } from '../../buffers/perfetto/central/central-buffer';
import type { Service } from '../../buffers/perfetto/service';
import { paddedVarint } from '../../buffers/perfetto/varint';
import { NONE } from '../events/vocabulary';
import { PERFETTO_CAUSES as Causes, PERFETTO_EVENTS as Events } from './vocabulary';
import { Chunk } from './chunk-table';
import type { SessionContext } from './session-context';
import type { WriterThread } from './writer-thread';

/** Far longer than any chunk, and not the drop marker. */
const IMPOSSIBLE_LENGTH = DROP_MARKER - 1;

/** The ways in which a producer can be made to misbehave. */
export class Faults {
  /** One entry for each chunk still to be corrupted: its writer, or NONE for any. */
  readonly corruptionTargets: number[] = [];

  constructor(
    private readonly service: Service,
    private readonly context: SessionContext,
  ) {}

  losePatch(): void {
    this.service.copier.patchGroupsToLose++;
    this.context.emit(Events.patch_loss_armed);
  }

  patchLost(writer: number, chunkId: number): void {
    const { context } = this;
    context.emitInRing(Events.patch_lost, writer, chunkId);
    context.accounts.patchNeverComes(context.chunks.find(writer, chunkId), Causes.patch_lost);
  }

  corruptChunk(writer: number): void {
    this.corruptionTargets.push(writer);
    this.context.host.reporter.emit(Events.corruption_armed, writer, NONE, NONE);
  }

  /** Destroys the length of a fragment in the middle of a chunk, of those that no scrape has copied. */
  beforeCommit(writer: number, chunkId: number, page: number): void {
    if (this.corruptionTargets.length === 0) return;
    const { context } = this;
    const target = this.corruptionTargets.findIndex((each) => each === writer || each === NONE);
    const row = context.chunks.find(writer, chunkId);
    const offered = context.chunks.get(row, Chunk.OFFERED_COUNT);
    const count = context.chunks.get(row, Chunk.COUNT);
    if (target < 0 || offered >= count) return;
    this.corruptionTargets.splice(target, 1);
    const { memory } = this.service.writers[writer];
    const index = Math.floor((offered + count) / 2);
    memory.view.setUint32(memory.listFragments(page)[index].offset, paddedVarint(IMPOSSIBLE_LENGTH), true);
    context.emitInPage(Events.chunk_corrupted, writer, chunkId, page, index);
    context.accounts.corrupted(row, index);
  }

  /** The thread dies where it stands. Its chunk is never returned, and its patches are never sent. */
  killWriter(thread: WriterThread): void {
    const { context } = this;
    const { index, chunkId, page, patches, producer, packetIsOpen, dead } = thread.writer;
    context.emitInPage(Events.writer_killed, index, page < 0 ? NONE : chunkId, page, Number(packetIsOpen));
    if (dead || this.service.state === 'ended') return;
    thread.kill(Causes.writer_killed);
    for (let place = 0; place < patches.length; place++) {
      context.accounts.patchNeverComes(context.chunks.find(index, patches.at(place).chunkId), Causes.writer_killed);
    }
    if (page < 0 || producer.config.scraping) return;
    context.accounts.originalGone(context.chunks.find(index, chunkId), Causes.writer_killed);
  }
}
