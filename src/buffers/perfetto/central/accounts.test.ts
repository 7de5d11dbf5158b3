import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RecordKind } from './central-buffer';
import { chunk, CORRUPT, lengthHeader, MARKER, Rig } from './testing/rig';

const RUNS = { seed: 58, numRuns: 150 };
const seldom = fc.nat(7).map((roll) => roll === 0);
const text = fc.integer({ min: 1, max: 400 }).map((length) => 'x'.repeat(length));
const fragment = fc.oneof({ arbitrary: text, weight: 20 }, fc.constant(MARKER), fc.constant(CORRUPT));
const writer = fc.integer({ min: 1, max: 2 });
const read = fc.record({ limit: fc.nat(6) });
const policy = fc.constantFrom('overwrite', 'discard');
const script = (...steps) => fc.array(fc.oneof(...steps), { minLength: 30, maxLength: 80 });

/** Ids only rise and nothing is committed twice, so that each fragment has one life to follow. */
const orderlyCommit = fc.record({
  writer,
  fragments: fc.array(fragment, { maxLength: 3 }),
  flags: fc.nat(3),
  needsPatch: seldom,
  skipsId: seldom,
});

const wildCommit = fc.record({
  writer,
  id: fc.integer({ min: -2, max: 5 }).map((id) => id >>> 0),
  fragments: fc.array(fc.oneof(fragment, fc.constant('')), { maxLength: 3 }),
  flags: fc.oneof(fc.constant(0), fc.nat(63)),
  complete: fc.boolean(),
});
const wildPatch = fc.record({ writer, id: fc.nat(5), bytes: fc.constantFrom(MARKER, CORRUPT, lengthHeader(0)) });

function playWild(rig, step) {
  if ('limit' in step) rig.read(step.limit);
  else if ('bytes' in step) rig.patch(step.id, 0, step.bytes, chunk(0).writer(step.writer).sequence);
  else
    rig.commit(
      chunk(step.id, ...step.fragments)
        .writer(step.writer)
        .padTo(1216)
        .with({ flags: step.flags, complete: step.complete }),
    );
}

const totalSize = (records) => records.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
const range = (first, count) => Array.from({ length: count }, (_, index) => first + index);
const nameFragments = (sequence, id, first, count) => range(first, count).map((index) => `${sequence}/${id}/${index}`);

/** A ledger in small: it learns each fragment's fate from the packets, the reports and the records alone. */
class FragmentFollower {
  lastIds = [0, 0, 0];
  counts = new Map();
  stored = [];
  fates = [];

  constructor(rig) {
    this.rig = rig;
  }

  commit({ writer, fragments, flags, needsPatch, skipsId }) {
    const id = (this.lastIds[writer] += skipsId ? 2 : 1);
    const built = chunk(id, ...fragments)
      .writer(writer)
      .with({ flags });
    this.rig.commit(needsPatch ? built.needsPatch() : built);
    const [name, sequence, storedId, , , count] = this.rig.recorder.reports.findLast(([name]) =>
      /Stored|Discarded/.test(name),
    );
    if (name !== 'chunkStored') return;
    this.counts.set(`${sequence}/${storedId}`, count);
    this.stored.push(...nameFragments(sequence, storedId, 0, fragments.length));
  }

  read(limit) {
    for (const { sequence, firstChunkId, lastChunkId, fragmentIndex } of this.rig.readPackets(limit)) {
      this.fates.push(...nameFragments(sequence, firstChunkId, fragmentIndex, 1));
      for (const id of range(firstChunkId + 1, lastChunkId - firstChunkId)) {
        if (this.counts.get(`${sequence}/${id}`) > 0) this.fates.push(...nameFragments(sequence, id, 0, 1));
      }
    }
  }

  finish() {
    for (const [, sequence, id, , first, count] of this.rig.take(/fragmentsLost/)) {
      this.fates.push(...nameFragments(sequence, id, first, count));
    }
    for (const { sequence, chunkId, taken, count, unread } of this.rig.records()) {
      if (unread) this.fates.push(...nameFragments(sequence, chunkId, taken, count - taken));
    }
    return this;
  }
}

describe.each(['v1', 'v2'])('the accounts of %s', (version) => {
  test('each stored fragment is delivered, reported lost or still held, exactly once', () => {
    const property = fc.property(policy, script(orderlyCommit, orderlyCommit, read), (policy, steps) => {
      const follower = new FragmentFollower(new Rig(version, policy));
      for (const step of steps) {
        if ('limit' in step) follower.read(step.limit);
        else follower.commit(step);
      }
      const { fates, stored } = follower.finish();
      expect(fates.sort()).toEqual(stored.sort());
    });
    fc.assert(property, RUNS);
  });

  test('the running totals equal a walk of the records, whatever is committed', () => {
    const property = fc.property(policy, script(wildCommit, wildCommit, wildPatch, read), (policy, steps) => {
      const rig = new Rig(version, policy, 8192);
      for (const step of steps) {
        playWild(rig, step);
        const { buffer } = rig;
        const records = rig.records();
        const held = records.filter(({ kind }) => kind === RecordKind.CHUNK);
        expect([
          buffer.recordsEnd,
          buffer.occupiedBytes,
          buffer.unreadBytes,
          held.map(({ sequence, chunkId }) => buffer.findChunk(sequence, chunkId)),
        ]).toEqual([
          totalSize(records),
          totalSize(held),
          totalSize(records.filter(({ unread }) => unread)),
          held.map(({ offset }) => offset),
        ]);
      }
    });
    fc.assert(property, RUNS);
  });
});
