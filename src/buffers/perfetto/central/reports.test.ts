import { describe, expect, test } from 'vitest';
import {
  AbiViolation,
  ChunkFlag,
  DataLoss,
  DiscardReason,
  FragmentLoss,
  IgnoreReason,
  Obstacle,
  PatchFailure,
  RemovalCause,
  Stored,
} from './central-buffer';
import { chunk, CORRUPT, MARKER, Rig, SEQUENCE as S, sized } from './testing/rig';

describe.each(['v1', 'v2'])('reports of %s', (version) => {
  test('a stored chunk says how it came', () => {
    const rig = new Rig(version).commit(
      chunk(1, 'a', 'b').toNext(),
      chunk(0, 'c'),
      chunk(2, 'd').toNext().scraped().padTo(48),
    );
    expect(rig.take()).toEqual([
      ['chunkStored', S, 1, 0, 32, 2, ChunkFlag.TO_NEXT, 0],
      ['chunkStored', S, 0, 32, 32, 1, 0, Stored.OUT_OF_ORDER],
      ['chunkStored', S, 2, 64, 64, 1, 0, Stored.SCRAPED],
    ]);
  });

  test('a recommit is rewritten, ignored or refused', () => {
    const rig = new Rig(version).commit(chunk(0, 'a').fromPrev().scraped().padTo(48));
    rig.take();
    rig.commit(
      chunk(0, 'a').fromPrev().scraped().padTo(48),
      chunk(0).fromPrev().padTo(48),
      chunk(0, 'a', 'b').padTo(48),
    );
    rig.commit(sized(0, 128).fromPrev(), chunk(0, 'a', 'b').fromPrev().padTo(48), sized(1, 4112));
    expect(rig.take()).toEqual([
      ['recommitIgnored', S, 0, 0, 64, IgnoreReason.NOTHING_NEW],
      ['abiViolated', S, 0, 0, AbiViolation.RECOMMIT_SHRANK],
      ['abiViolated', S, 0, 0, AbiViolation.RECOMMIT_LOST_FLAG],
      ['abiViolated', S, 0, 0, AbiViolation.RECOMMIT_RESIZED],
      ['chunkRewritten', S, 0, 0, 64, 2, ChunkFlag.FROM_PREV, true],
      ['abiViolated', S, 1, -1, AbiViolation.OVERSIZED],
    ]);
  });

  test('an overwrite names just the fragments that were unread', () => {
    const rig = new Rig(version).commit(chunk(0, 'a', 'b', 'c'.repeat(2018)), sized(1, 2048));
    rig.read(1);
    rig.commit(sized(2, 1024));
    expect(rig.take(/Lost|Overwritten|Removed|padding|wrapped/)).toEqual([
      ['wrapped', 4096],
      ['fragmentsLost', S, 0, 0, 1, 2, FragmentLoss.OVERWRITTEN, true],
      ['chunkOverwritten', S, 0, 0, 2048],
      ['chunkRemoved', S, 0, 0, 2048, RemovalCause.OVERWRITTEN, true],
      ['paddingWritten', 1024, 1024],
    ]);
    expect(rig.commit(sized(3, 1024)).take(/padding/)).toEqual([['paddingCleared', 1024, 1024]]);
  });

  test('a discard buffer seals once', () => {
    const rig = new Rig(version, 'discard').commit(sized(0, 4000), sized(1, 128), sized(2, 32));
    expect(rig.take(/Discarded/)).toEqual([
      ['chunkDiscarded', S, 1, 128, DiscardReason.SEALING],
      ['chunkDiscarded', S, 2, 32, DiscardReason.SEALED],
    ]);
    expect(rig.buffer.sealed).toBe(true);
  });

  test('a patch lands or says why not', () => {
    const rig = new Rig(version).commit(chunk(0, 'abcdef').needsPatch());
    expect([rig.patch(1, 4, [1, 2, 3, 4]), rig.patch(0, 13, [1, 2, 3, 4]), rig.patch(0, 4, [65, 66, 67, 68])]).toEqual([
      false,
      false,
      true,
    ]);
    expect(rig.take(/patch/)).toEqual([
      ['patchFailed', S, 1, -1, PatchFailure.CHUNK_NOT_HELD],
      ['patchFailed', S, 0, 0, PatchFailure.OUT_OF_BOUNDS],
      ['patchApplied', S, 0, 0, 32, 1, false],
    ]);
    expect(rig.read()).toEqual(['ABCDef']);
  });

  test('a readahead hops along the chunks, and waits for the last', () => {
    const rig = new Rig(version).commit(chunk(0, 'a', 'b').toNext(), chunk(1, 'c').fromPrev().toNext());
    expect(rig.readPackets()).toMatchObject([
      { text: 'a', inRing: true, fragmentIndex: 0, firstChunkId: 0, lastChunkId: 0 },
    ]);
    expect(rig.take(/readahead|Blocked/)).toEqual([
      ['readaheadStarted', S, 0, 0, false],
      ['readaheadHopped', S, 1, 32],
      ['readaheadFailed', S, 0, 2, Obstacle.AWAITING_CHUNK],
      ['sequenceBlocked', S, 0, 0, Obstacle.AWAITING_CHUNK],
    ]);
    expect(rig.commit(chunk(2, 'd', 'e').fromPrev()).readPackets()).toMatchObject([
      { text: 'bcd', inRing: false, sequence: S, fragmentIndex: 1, firstChunkId: 0, lastChunkId: 2, recordOffset: 0 },
      { text: 'e', inRing: true, fragmentIndex: 1, firstChunkId: 2, lastChunkId: 2, recordOffset: 64 },
    ]);
    expect(rig.take(/readahead|chunkRead/)).toEqual([
      ['readaheadStarted', S, 0, 0, false],
      ['readaheadHopped', S, 1, 32],
      ['readaheadHopped', S, 2, 64],
      ['chunkRead', S, 0, 0, 32],
      ['chunkRead', S, 1, 32, 32],
      ['readaheadSucceeded', S, 0, 2, 3],
      ['chunkRead', S, 2, 64, 32],
    ]);
  });

  test('an orphan is thrown away', () => {
    const rig = new Rig(version).commit(chunk(4, 'a', 'b').fromPrev());
    expect(rig.read()).toEqual(['b']);
    expect(rig.take(/Lost/)).toEqual([['fragmentsLost', S, 4, 0, 0, 1, FragmentLoss.ORPHAN, true]]);
  });

  test.each([
    [CORRUPT, FragmentLoss.INVALID, ['abiViolated', S, 0, expect.any(Number), AbiViolation.INVALID_FRAGMENT]],
    [MARKER, FragmentLoss.DROP_MARKER, ['dropMarkerSeen', S, 0, expect.any(Number), 1]],
  ])('the header %j gives up the rest of its chunk', (header, reason, cause) => {
    const rig = new Rig(version).commit(chunk(0, 'a', header, 'b'));
    expect(rig.read()).toEqual(['a']);
    expect(rig.take(/Lost|abi|Marker/)).toEqual([cause, ['fragmentsLost', S, 0, 0, 1, 2, reason, true]]);
  });

  test('a scraped chunk blocks a sequence only when something waits behind it', () => {
    const rig = new Rig(version).commit(chunk(0, 'a').scraped().padTo(48));
    expect(rig.read()).toEqual(['a']);
    expect(rig.take(/Blocked/)).toEqual([]);
    expect(rig.commit(chunk(1, 'b')).read()).toEqual([]);
    expect(rig.take(/Blocked/)).toEqual([['sequenceBlocked', S, 0, 0, Obstacle.INCOMPLETE]]);
  });

  test('a clone reports to its own listener and leaves the original alone', () => {
    const rig = new Rig(version).commit(chunk(0, 'a', 'b'));
    const other = new Rig(version);
    rig.read(1);
    rig.take();
    const clone = rig.buffer.clone(other.recorder);
    expect(rig.read(Infinity, clone)).toEqual(['b']);
    expect([rig.take(), other.take(/chunkRead/)]).toEqual([[], [['chunkRead', S, 0, 0, 32]]]);
    expect([clone.unreadBytes, rig.buffer.unreadBytes]).toEqual([0, 32]);
    expect(rig.read()).toEqual(['b']);
    expect(() => clone.patch(S, 0, [], 0, false)).toThrow('read-only');
  });
});

describe('reports only of v1', () => {
  test('the tail is padded at a wrap, and a read chunk leaves without loss', () => {
    const rig = new Rig('v1').commit(sized(0, 4000));
    rig.read();
    rig.take();
    expect(rig.commit(sized(1, 128)).take()).toEqual([
      ['paddingWritten', 4000, 96],
      ['wrapped', 4000],
      ['chunkRemoved', S, 0, 0, 4000, RemovalCause.REUSED, true],
      ['paddingWritten', 128, 3872],
      ['chunkStored', S, 1, 0, 128, 1, 0, 0],
    ]);
  });

  test('a hole and a pending patch block their sequences', () => {
    const rig = new Rig('v1').commit(chunk(0, 'a'), chunk(2, 'b'), chunk(0, 'c').writer(2).needsPatch());
    expect(rig.read()).toEqual(['a']);
    expect(rig.take(/Blocked/)).toEqual([
      ['sequenceBlocked', S, 0, 0, Obstacle.HOLE],
      ['sequenceBlocked', S + 1, 0, 64, Obstacle.NEEDS_PATCH],
    ]);
  });

  test('a drop marker in a later chunk costs the sound pieces too', () => {
    const rig = new Rig('v1').commit(chunk(0, 'a', 'b').toNext(), chunk(1, MARKER).fromPrev(), chunk(2, 'c'));
    expect(rig.read()).toEqual(['a', 'c']);
    expect(rig.take(/Lost|Failed/)).toEqual([
      ['fragmentsLost', S, 1, 32, 0, 1, FragmentLoss.DROP_MARKER, true],
      ['readaheadFailed', S, 0, 1, Obstacle.INVALID_PIECE],
      ['fragmentsLost', S, 0, 0, 1, 1, FragmentLoss.BROKEN_STITCH, true],
    ]);
    expect(rig.stats).toMatchObject({ readaheads_failed: 0, trace_writer_packet_loss: 1 });
  });

  test('a chunk cannot grow once the next has been read from', () => {
    const rig = new Rig('v1').commit(chunk(0, 'a'), chunk(1, 'b'));
    rig.read();
    expect(rig.commit(chunk(0, 'a', 'c')).take(/abi/)).toEqual([
      ['abiViolated', S, 0, 0, AbiViolation.RECOMMIT_AFTER_NEXT_READ],
    ]);
  });
});

describe('reports only of v2', () => {
  test('a read chunk is freed, and its id is then stale', () => {
    const rig = new Rig('v2').commit(chunk(0, 'a'));
    rig.read();
    expect(rig.commit(chunk(0, 'a')).take(/Removed|Discarded/)).toEqual([
      ['chunkRemoved', S, 0, 0, 32, RemovalCause.FREED, true],
      ['chunkDiscarded', S, 0, 32, DiscardReason.STALE_ID],
    ]);
  });

  test('a drained scrape is relocated by its real commit', () => {
    const rig = new Rig('v2').commit(chunk(0, 'a').scraped().padTo(48));
    rig.read();
    rig.take();
    expect(rig.commit(chunk(0, 'a', 'b').padTo(48)).take()).toEqual([
      ['chunkRemoved', S, 0, 0, 64, RemovalCause.RELOCATED, false],
      ['chunkStored', S, 0, 64, 32, 2, 0, Stored.RELOCATED],
      ['chunkRelocated', S, 0, 0, 64, 32],
    ]);
    expect(rig.readPackets()).toMatchObject([{ text: 'b', fragmentIndex: 1 }]);
  });

  test('a scrape with nothing to add is completed in place', () => {
    const rig = new Rig('v2').commit(chunk(0, 'a').scraped().padTo(48), chunk(0, 'a').padTo(48));
    expect(rig.take(/Ignored/)).toEqual([['recommitIgnored', S, 0, 0, 64, IgnoreReason.ONLY_COMPLETED]]);
  });

  test('an evicted scrape is readmitted without what it lost', () => {
    const rig = new Rig('v2').commit(
      chunk(0, 'a').scraped().padTo(48),
      sized(0, 4032).writer(2),
      sized(1, 64).writer(2),
    );
    expect(rig.take(/Lost|Raised/)).toEqual([
      ['fragmentsLost', S, 0, 0, 0, 1, FragmentLoss.OVERWRITTEN, false],
      ['lossRaised', S, 0, DataLoss.OVERWRITE],
    ]);
    expect(rig.commit(chunk(0, 'a', 'b')).take(/Stored/)).toEqual([
      ['chunkStored', S, 0, 64, 32, 2, 0, Stored.READMITTED],
    ]);
    expect(rig.readPackets().at(-1)).toMatchObject({ text: 'b', fragmentIndex: 1, previousPacketDropped: 65 });
  });

  test('evicting a packet takes its piece from a chunk that stays', () => {
    const rig = new Rig('v2').commit(sized(0, 4064).toNext(), chunk(1, 'b', 'c').fromPrev(), sized(2, 32));
    expect(rig.take(/Lost|readaheadS/)).toEqual([
      ['readaheadStarted', S, 0, 0, true],
      ['fragmentsLost', S, 0, 0, 0, 1, FragmentLoss.OVERWRITTEN, true],
      ['fragmentsLost', S, 1, 4064, 0, 1, FragmentLoss.OVERWRITTEN, true],
      ['readaheadSucceeded', S, 0, 1, 4045],
    ]);
    expect(rig.readPackets()[0]).toMatchObject({ text: 'c', fragmentIndex: 1 });
  });

  test('eviction finds a header that a patch has spoilt', () => {
    const rig = new Rig('v2').commit(chunk(0, 'a', 'b', 'c'), sized(1, 4064));
    rig.patch(0, 5, CORRUPT);
    expect(rig.commit(sized(2, 32)).take(/Lost|Raised|Overwritten/)).toEqual([
      ['fragmentsLost', S, 0, 0, 0, 1, FragmentLoss.OVERWRITTEN, true],
      ['lossRaised', S, 0, DataLoss.OVERWRITE],
      ['lossRaised', S, 0, DataLoss.CHUNK_CORRUPTED],
      ['fragmentsLost', S, 0, 0, 1, 2, FragmentLoss.INVALID, true],
    ]);
  });

  test('a next chunk that does not continue the packet breaks it', () => {
    const rig = new Rig('v2').commit(chunk(0, 'a').toNext(), chunk(1, 'b'));
    expect(rig.read()).toEqual(['b']);
    expect(rig.take(/Lost|Raised|Failed/)).toEqual([
      ['readaheadFailed', S, 0, 1, Obstacle.BROKEN_CHAIN],
      ['fragmentsLost', S, 0, 0, 0, 1, FragmentLoss.BROKEN_STITCH, true],
      ['lossRaised', S, 0, DataLoss.REASSEMBLY_BROKEN_CHAIN],
    ]);
  });
});
