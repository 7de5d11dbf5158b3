import { expect, test } from 'vitest';
import { contentOf } from '../../content/catalogue/buffers';
import { withValueAt } from '../../content/settings/paths';
import { findPreset } from '../../content/catalogue/presets';
import { drive } from '../testing/drive-session';
import { BAND_COUNT, BANDS, PAGES, RecordLook, RECORDS, RINGS } from './tables';

const at = (seconds) => ({ type: 'seek', to: { atNs: Math.round(seconds * 1e9), beat: 0 } });
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

test.each(contentOf('perfetto').presets)('$name: the picture, the inspector and the bytes agree', ({ scenario }) => {
  const lab = drive([scenario]);
  for (const share of [0.3, 0.55, 0.9]) {
    const [tables] = lab.move(at((share * scenario.durationMs) / 1000)).lanes;
    for (const ring of tables.rows(RINGS).filter(({ isBanded }) => !isBanded)) {
      const records = tables.rows(RECORDS).filter(({ buffer }) => buffer === ring.buffer);
      expect(sum(records.map(({ sizeBytes }) => sizeBytes))).toBe(ring.usedEnd);
      const unread = records.filter(
        ({ look, readBytes, sizeBytes }) => look === RecordLook.chunk && readBytes < sizeBytes,
      );
      expect(sum(unread.map(({ sizeBytes }) => sizeBytes))).toBe(ring.unreadBytes);
    }
    const chunks = [...tables.rows(RECORDS).filter(({ look }) => look === RecordLook.chunk), ...tables.rows(PAGES)];
    for (const { writer, chunkId } of chunks.slice(-40)) {
      const selection = { type: 'chunk', writer, chunkId };
      expect(
        lab.session
          .inspect(0, 'perfetto', selection)
          .sections.map(({ title }) => title)
          .join(),
      ).toContain('Header in');
      const { spans, offset } = lab.session.bytes(0, { options: {}, selection, lengthBytes: 4096 });
      expect(spans[0]).toMatchObject({ offset, role: 'header' });
      expect(
        spans.filter((span, index) => index > 0 && span.offset < spans[index - 1].offset + spans[index - 1].length),
      ).toEqual([]);
    }
  }
});

const large = {
  ...withValueAt(findPreset('ring').scenario, 'buffer', { kind: 'perfetto', buffers: [{ sizeBytes: 16 << 20 }] }),
  workload: { groups: [{ writers: 3, recordsPerSecond: 300, sizeBytes: 3000 }] },
};

test('a large buffer’s bands add up to what is unread', () => {
  const [tables] = drive([large]).move(at(8)).lanes;
  const { isBanded, unreadBytes, sizeBytes } = tables.row(RINGS);
  expect(isBanded).toBe(1);
  expect(sum(tables.rows(BANDS).map(({ unreadShare }) => unreadShare)) / BAND_COUNT).toBeCloseTo(
    unreadBytes / sizeBytes,
    2,
  );
});

test('zooming reaches single chunks', () => {
  const [tables] = drive([large], { options: { zoom: 256, centre: 0.9 } }).move(at(8)).lanes;
  const { windowStart } = tables.row(RINGS);
  expect(tables.rows(RECORDS).map(({ offset }) => offset)).toEqual(
    Array.from({ length: 16 }, (_, index) => windowStart + index * 4096),
  );
});

test('the history of a chunk of many packets reaches its fate', () => {
  const lab = drive([
    { ...findPreset('ring').scenario, workload: { groups: [{ recordsPerSecond: 900, sizeBytes: 40 }] } },
  ]);
  lab.move(at(1));
  const { history } = lab.session.inspect(0, 'perfetto', { type: 'chunk', writer: 0, chunkId: 1 });
  const { events } = lab.complete((session) => session.history(0, history));
  expect(events.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['chunk_taken', 'chunk_committed', 'chunk_overwritten']),
  );
});

test('a stale or hostile request is answered without throwing', () => {
  const options = { buffer: 99, zoom: -3, centre: 1e9, byteOffset: -5 };
  for (const type of ['chunk', 'record', 'writer', 'range', 'snapshot', 'other']) {
    const selection = { type, writer: 'length', chunkId: -1, number: 1e15, buffer: 'at', from: 5, to: 1 };
    const lab = drive([findPreset('ring').scenario], { options, selection, followed: { writer: 5000, number: 1 } });
    expect(lab.move(at(5)).lanes[0].rows(RINGS)).toHaveLength(1);
    expect(lab.session.inspect(0, 'perfetto', selection)).toBeUndefined();
    expect(lab.session.bytes(0, { options, selection, offset: 1e12, lengthBytes: 64 }).bytes.length).toBeGreaterThan(0);
  }
});

test('the read arrow never points at a chunk that came after the reader stalled', () => {
  const lab = drive([
    {
      durationMs: 9000,
      workload: { groups: [{ recordsPerSecond: 50, sizeBytes: 403 }] },
      buffer: { kind: 'perfetto', buffers: [{ sizeBytes: 64 * 1024 }], read: { mode: 'periodic', periodMs: 2000 } },
      interventions: [{ atMs: 3000, action: 'stall-reader', durationMs: 5000 }],
    },
  ]);
  expect(lab.move(at(7)).lanes[0].row(RINGS).readOffset).toBe(-1);
  expect(lab.move({ type: 'skip', to: { event: 'packets_read' } }).lanes[0].row(RINGS).readOffset).toBeGreaterThan(-1);
});
