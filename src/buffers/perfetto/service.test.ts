import { describe, expect, test } from 'vitest';
import { Stat } from '../buffer-stats';
import { PacketScript, Progress } from './packet-script';
import { FlushReason, PacketFate } from './session-listener';
import { buildSession, handleEverything, nestedPacket, readEverything } from './testing/session-builder';

// The recorded cases cover the rest. These are the rules that they do not reach.

describe('a stalled writer', () => {
  function stallUntil(isOver, options) {
    const service = buildSession(options);
    const [writer] = service.writers;
    const script = nestedPacket(20_000);
    const sleepsUs = [];
    while (script.run(writer) === Progress.BLOCKED && !isOver(writer)) sleepsUs.push(writer.search.sleepUs);
    return { service, writer, sleepsUs, totalSeconds: sleepsUs.reduce((sum, us) => sum + us, 0) / 1e6 };
  }

  test('backs off, and is fatal after about 30 s', () => {
    const { sleepsUs, totalSeconds } = stallUntil((writer) => writer.search.isFatal, { whenFull: 'stall' });
    expect(sleepsUs.slice(0, 8)).toEqual([0, 8, 72, 584, 4680, 37_448, 100_000, 100_000]);
    expect(sleepsUs).toHaveLength(299);
    expect(totalSeconds).toBeCloseTo(29.3, 1);
  });

  test('on the thread that talks to the service, sends instead of every other sleep', () => {
    const options = { whenFull: 'stall', producer: { writesOnIpcThread: true } };
    const { service, totalSeconds } = stallUntil((writer) => writer.search.isFatal, options);
    expect(totalSeconds).toBeCloseTo(14.4, 1);
    expect(service.hasMessages).toBe(true);
  });

  test('with stall then drop, drops instead, and stalls again only after it has had a chunk', () => {
    const { service, writer, sleepsUs } = stallUntil(() => false, { whenFull: 'stall-then-drop' });
    expect([sleepsUs.length, writer.dropping]).toEqual([299, true]);
    expect(nestedPacket(20_000).run(writer)).toBe(Progress.DONE);
    handleEverything(service);
    expect(nestedPacket(20_000).run(writer)).toBe(Progress.BLOCKED);
  });
});

test('a script that is paused every few bytes writes what an unbroken one does', () => {
  const [whole, paused] = [Infinity, 7].map((budgetBytes) => {
    const [writer] = buildSession().writers;
    const script = nestedPacket(6000);
    while (script.run(writer, budgetBytes) === Progress.PAUSED);
    return Buffer.from(writer.memory.bytes);
  });
  expect(whole.some((byte) => byte !== 0)).toBe(true);
  expect(paused.equals(whole)).toBe(true);
});

test('a producer that never answers makes the flush, then the stop, time out', () => {
  const service = buildSession({ producer: { onFlush: 'hang' }, stopTimeoutMs: 2000 });
  nestedPacket(10).run(service.writers[0]);
  service.flush(FlushReason.BEFORE_STOP);
  const seen = [];
  while (service.timers.nextDueNs < Infinity) {
    service.timers.nowNs = service.timers.nextDueNs;
    service.fireTimer();
    seen.push([service.timers.nowNs / 1e6, service.state, service.buffers[0].stats[Stat.chunks_written]]);
  }
  expect(seen).toEqual([
    [5000, 'stopping', 1],
    [7000, 'ended', 1],
  ]);
});

test.each([
  ['an ordinary field', [0x40, 1], PacketFate.SENT],
  ['a reserved field', [0x18, 1], PacketFate.INVALID],
  ['a reserved field with a long tag', [133 * 8, 1], PacketFate.INVALID],
  ['a field number beyond 2^28', [2 ** 33, 1], PacketFate.SENT],
  ['a group', [0x43], PacketFate.INVALID],
  ['a varint cut off', [0x40], PacketFate.INVALID],
  ['a string cut off', [0x2a, 5, 1], PacketFate.INVALID],
  ['a fixed32', [0x45, 1, 1, 1, 1], PacketFate.SENT],
])('validation of a packet with %s', (_, varints, fate) => {
  const fates = [];
  const service = buildSession({ listener: { packetRead: (...report) => fates.push(report[3]) } });
  const script = varints.reduce((each, value) => each.varint(value), new PacketScript().beginPacket());
  script.endPacket().run(service.writers[0]);
  service.writers[0].flush();
  handleEverything(service);
  readEverything(service);
  expect(fates).toEqual([fate]);
  expect(service.reader.invalidPackets).toBe(Number(fate === PacketFate.INVALID));
});

test('a read pauses while there is no room, and survives commits in between', () => {
  let room = 3;
  const lengths = [];
  const listener = { hasRoom: () => lengths.length < room, packetRead: (_, packet) => lengths.push(packet.length) };
  const service = buildSession({ listener });
  const write = (from, to) => {
    for (let size = from; size < to; size++) {
      nestedPacket(size).run(service.writers[0]);
      handleEverything(service);
    }
    service.writers[0].flush();
    handleEverything(service);
  };
  write(1000, 1010);
  service.requestRead();
  for (let step = 0; step < 5; step++) service.readNext();
  expect([lengths.length, service.reader.isReading]).toEqual([3, true]);
  write(1010, 1020);
  room = Infinity;
  while (service.reader.isReading) service.readNext();
  expect(lengths.slice(1)).toEqual(Array.from({ length: 19 }, (_, index) => 1010 + index));
});
