import { describe, expect, test } from 'vitest';
import { argumentValue, EventReader, recordBytes } from '../fxt/decode';
import { EventType } from '../fxt/format';
import { DROP_SUMMARY_STRINGS, KtraceWriter, ringCapacityBytes } from './ktrace-writer';
import { SpscBuffer } from './spsc-buffer';

function setUp(capacityBytes) {
  const buffer = new SpscBuffer(0, null, 2);
  buffer.init(capacityBytes);
  const drops = [];
  const writer = new KtraceWriter(buffer, { dropped: (_, ...drop) => drops.push(drop), summarised() {} });
  const offer = (sizeBytes, nowNs = 0) => {
    if (!writer.reserve(sizeBytes, nowNs)) return false;
    writer.write(new Uint8Array(sizeBytes).fill(0xee));
    writer.commit();
    return true;
  };
  const read = (maxBytes = capacityBytes) => {
    const out = new Uint8Array(capacityBytes);
    const copy = (to, storage, from, sizeBytes) => (out.set(storage.subarray(from, from + sizeBytes), to), true);
    return out.slice(0, buffer.read({ copy }, maxBytes));
  };
  return { writer, drops, offer, read };
}

function decodeSummary(bytes) {
  const view = new DataView(bytes.buffer);
  const event = new EventReader();
  expect(event.read(view, 0)).toBe(true);
  expect([event.type, recordBytes(view, 0)]).toEqual([EventType.durationComplete, 56]);
  return {
    title: [event.categoryRef, event.nameRef].map((ref) => DROP_SUMMARY_STRINGS[ref - 1]).join(' '),
    thread: event.threadKoid,
    times: [event.timestamp, event.trailer],
    tally: [0, 1].map((index) => argumentValue(view, event.argumentAt[index])),
  };
}

describe('ktrace on an SpscBuffer', () => {
  test.each([
    [4096, 4, 1024],
    [4096, 3, 1024],
    [4095, 4, 512],
    [2 ** 31, 1, 2 ** 31],
    [3, 4, 0],
  ])('%i bytes over %i CPUs gives rings of %i', (total, cpus, each) => {
    expect(ringCapacityBytes(total, cpus)).toBe(each);
  });

  test('the next record that fits carries a summary of the drops, even across the end of the ring', () => {
    const { offer, read, writer } = setUp(128);
    expect([offer(104), offer(32, 10), offer(40, 25)]).toEqual([true, false, false]);
    read();
    expect(offer(16, 30)).toBe(true);
    const bytes = read();
    expect(decodeSummary(bytes)).toEqual({
      title: 'kernel:meta drop_stats',
      thread: 3,
      times: [10, 25],
      tally: [2, 72],
    });
    expect([...bytes.subarray(56)]).toEqual(Array(16).fill(0xee));
    expect(writer.droppedRecords).toBe(0);
  });

  test('a record that would fit alone is dropped while a summary is pending, and only its own size is tallied', () => {
    const { offer, drops, writer } = setUp(128);
    expect([offer(96), offer(40), offer(16)]).toEqual([true, false, false]);
    expect(drops).toEqual([
      [40, false],
      [16, true],
    ]);
    expect(writer.droppedBytes).toBe(56);
  });

  test('Stop writes a pending summary by itself only if there is room', () => {
    const { offer, read, writer } = setUp(64);
    offer(64);
    offer(8, 7);
    expect(writer.stop()).toBe(false);
    read();
    expect(writer.stop()).toBe(true);
    expect(decodeSummary(read()).tally).toEqual([1, 8]);
    expect([writer.stop(), read().length]).toEqual([true, 0]);
  });

  test('Rewind drains the ring and clears the tally', () => {
    const { offer, read, writer } = setUp(64);
    offer(64);
    offer(8);
    writer.rewind();
    offer(8);
    expect(read().length).toBe(8);
  });
});
