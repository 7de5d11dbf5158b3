import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hasSharedMaterial, sharedPath } from '../../testing/shared-material';
import * as decode from './decode';
import * as encode from './encode';
import { ArgumentType, EventType, RecordType } from './format';
import { ArchiveTables } from './tables';
import { inlineRef, readSignedWord, wordToHex, writeWord } from './words';

const newView = (sizeBytes = 4096) => new DataView(new Uint8Array(sizeBytes).fill(0xee).buffer);

function inlineEvent() {
  const argument = (type, name, value, text = '') =>
    Object.assign(new encode.FxtArgument(type, name, value, text), {
      nameRef: inlineRef(name),
      textRef: inlineRef(text),
    });
  return Object.assign(new encode.FxtEvent(), {
    type: EventType.durationComplete,
    timestamp: 2 ** 40 + 1,
    processKoid: 7,
    threadKoid: 8,
    category: 'gfx',
    categoryRef: inlineRef('gfx'),
    name: 'größe',
    nameRef: inlineRef('größe'),
    args: [
      argument(ArgumentType.int32, 'a', -2),
      argument(ArgumentType.double, 'b', -1.5),
      argument(ArgumentType.string, 'c', 0, 'nine long'),
    ],
    trailer: 99,
  });
}

test('a word keeps any safe integer', () => {
  const view = newView();
  fc.assert(
    fc.property(fc.maxSafeInteger(), (value) => {
      writeWord(view, 0, value);
      expect(view.getBigInt64(0, true)).toBe(BigInt(value));
      expect(readSignedWord(view, 0)).toBe(value);
    }),
    { seed: 1 },
  );
});

test.each([
  ['an event', encode.writeEvent, encode.eventBytes, 99],
  [
    'a large blob',
    (view, at, event) => encode.writeLargeBlob(view, at, event, 40001, 1),
    (event) => encode.largeBlobBytes(event, 40001),
    40001,
  ],
])('%s reads back as written', (_, write, sizeOf, trailer) => {
  const view = newView(65536);
  const event = inlineEvent();
  expect(write(view, 8, event)).toBe(8 + sizeOf(event));
  expect(decode.recordBytes(view, 8)).toBe(sizeOf(event));
  const reader = new decode.EventReader();
  expect(reader.read(view, 8)).toBe(true);
  expect(reader).toMatchObject({ timestamp: 2 ** 40 + 1, processKoid: 7, threadKoid: 8, argumentCount: 3, trailer });
  expect(new ArchiveTables().current.text(view, reader.nameRef, reader.nameAt)).toBe('größe');
  const values = [0, 1, 2].map((index) => decode.argumentValue(view, reader.argumentAt[index]));
  expect(values).toEqual([-2, -1.5, inlineRef('nine long')]);
});

test('a damaged event never makes the reader leave the record', () => {
  const change = fc.tuple(fc.integer({ min: 2, max: 127 }), fc.nat(255));
  fc.assert(
    fc.property(fc.array(change, { minLength: 1 }), (changes) => {
      const view = newView(encode.eventBytes(inlineEvent()));
      encode.writeEvent(view, 0, inlineEvent());
      for (const [at, byte] of changes) view.setUint8(at, byte);
      const reader = new decode.EventReader();
      if (!reader.read(view, 0)) return;
      expect(reader.trailerAt).toBeLessThanOrEqual(view.byteLength);
      for (let index = 0; index < reader.argumentCount; index++) decode.argumentValue(view, reader.argumentAt[index]);
    }),
    { seed: 2, numRuns: 500 },
  );
});

test('each provider has its own tables, which provider info empties', () => {
  const view = newView();
  const tables = new ArchiveTables();
  const put = (write, ...values) => (write(view, 0, ...values), tables.apply(view, 0));
  put(encode.writeMagic);
  expect(wordToHex(view, 0)).toBe('0016547846040010');
  put(encode.writeProviderInfo, 0xfedcba98, 'one');
  expect([tables.providerId, decode.providerNameLength(view, 0)]).toEqual([0xfedcba98, 3]);
  put(encode.writeStringRecord, 5, 'five');
  put(encode.writeProviderInfo, 2, '');
  expect(tables.current.strings.get(5)).toBeUndefined();
  put(encode.writeProviderSection, 0xfedcba98);
  expect(tables.current.strings.get(5)).toBe('five');
  put(encode.writeProviderInfo, 0xfedcba98, '');
  expect(tables.current.strings.size).toBe(0);
});

test.skipIf(!hasSharedMaterial).each([
  ['simple_trace', 11],
  ['example_benchmark', 2999],
  ['all_event_types', 11],
  ['streaming_slow_manager', 570],
])('every event of %s.fxt resolves', (name, events) => {
  const view = new DataView(Uint8Array.from(readFileSync(sharedPath(`samples/fuchsia/${name}.fxt`))).buffer);
  const tables = new ArchiveTables();
  const reader = new decode.EventReader();
  let resolved = 0;
  for (let at = 0; at < view.byteLength; at += decode.recordBytes(view, at)) {
    tables.apply(view, at);
    if (decode.recordType(view, at) !== RecordType.event) continue;
    if (reader.read(view, at) && tables.current.resolves(view, reader)) resolved++;
  }
  expect(resolved).toBe(events);
});
