import { afterEach, describe, expect, test, vi } from 'vitest';
import { COMPARISONS } from '../content/catalogue/comparisons';
import { withValueAt } from '../content/settings/paths';
import { findPreset, PRESETS } from '../content/catalogue/presets';
import { parseScenario } from '../pipeline/scenario/parse-scenario';
import { Checkpoints } from './checkpoints';
import { Deadline } from './deadline';
import { LEDGER, LOSSES } from './frame/core-tables';
import { drive, END, expectSameFrame, START } from './testing/drive-session';

const ring = findPreset('ring').scenario;
const threeModes = COMPARISONS[0].lanes.map(({ scenario }) => scenario);
const seek = (to) => ({ type: 'seek', to });
const step = (direction) => ({ type: 'step', direction });
const busy = {
  ...ring,
  workload: { groups: [{ writers: 4, pattern: 'random', recordsPerSecond: 2000, sizeBytes: 60 }] },
};

afterEach(() => vi.restoreAllMocks());

describe('seeking gives exactly the frame that playing gives', () => {
  const documents = [...PRESETS.map(({ name, scenario }) => [name, [scenario]]), ['three lanes', threeModes]];
  test.each(documents)('%s', (_, scenarios) => {
    const [player, seeker] = [drive(scenarios), drive(scenarios)];
    const speed = player.infos[0].durationNs / 1e9;
    const played = [];
    for (let frame = 0; frame < 8; frame++) {
      player.play({ pace: 'clock', speed }, 90 + frame);
      played.push(player.play({ pace: 'events', speed: 4 }, 33));
    }
    seeker.prepare();
    for (const frame of played.reverse()) expectSameFrame(seeker.move(seek(frame.position)), frame);
  });
});

test('a seek from a checkpoint equals a run from the start', () => {
  const [plain, prepared] = [drive([busy]), drive([busy])];
  prepared.prepare();
  prepared.move(seek(END));
  const to = { atNs: 11e9, beat: 0 };
  expectSameFrame(prepared.move(seek(to)), plain.move(seek(to)));
});

test('checkpoints thin out to stay within their budget', () => {
  const budgetBytes = 3e6;
  const checkpoints = new Checkpoints(parseScenario({ ...busy, durationMs: 40_000 }), 1e5, budgetBytes);
  while (checkpoints.isPreparing) {
    checkpoints.prepare(new Deadline(50));
    expect(checkpoints.sizeBytes).toBeLessThan(budgetBytes);
  }
  expect(checkpoints.latest(() => true).clock.nowNs).toBeGreaterThan(15e9);
});

test.each([
  ['one lane', [ring]],
  ['three lanes', threeModes],
])('stepping back retraces stepping forwards, in %s', (_, scenarios) => {
  const lab = drive(scenarios);
  lab.move(seek({ atNs: 4.45e9, beat: 0 }));
  const frames = Array.from({ length: 40 }, () => lab.move(step(1)));
  expect(new Set(frames.map(({ position }) => JSON.stringify(position))).size).toBe(40);
  for (const frame of frames.slice(0, -1).reverse()) expectSameFrame(lab.move(step(-1)), frame);
});

test('a skip lands on the first beat of its kind, and goes back if there is none', () => {
  const lab = drive([ring]);
  const found = lab.move({ type: 'skip', to: { group: 'loss' } });
  expect(found.arrival).toBe('skip');
  expect(found.lanes[0].row(LEDGER).lost).toBeGreaterThan(0);
  const before = lab.move(step(-1));
  expect(before.lanes[0].row(LEDGER).lost).toBe(0);
  const missed = lab.move({ type: 'skip', to: { event: 'buffer_sealed' } });
  expect(missed.arrival).toBe('missed');
  expectSameFrame(missed, before);
});

test('a changed setting reruns to the same playhead, and a refused one changes nothing', () => {
  const lab = drive([ring]);
  const before = lab.move(seek({ atNs: 6e9, beat: 0 }));
  const refused = lab.session.load([withValueAt(ring, 'buffer.buffers.0.sizeBytes', 1)]);
  expect(refused).toMatchObject({ ok: false, problems: [{ path: 'buffer.buffers.0.sizeBytes' }] });
  expectSameFrame(lab.settle(), before);

  lab.session.load([withValueAt(ring, 'buffer.buffers.0.sizeBytes', 1 << 20)]);
  const after = lab.settle();
  expect(after.position).toEqual(before.position);
  expect([before, after].map(({ lanes }) => lanes[0].row(LEDGER).lost > 0)).toEqual([true, false]);
});

test('lanes must share their workload', () => {
  expect(drive([ring]).session.load([ring, { ...ring, seed: 2 }])).toMatchObject({ ok: false });
});

test('the default preset shows a write, a wrap, an overwrite and a readahead within 20 seconds', () => {
  // With time stopped no slice runs out, however slow the machine.
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const lab = drive([ring]);
  for (let frame = 0; frame < 18 * 20; frame++) lab.play(findPreset('ring').playback, 50);
  const seen = ['write', 'wrap', 'loss', 'readahead']
    .flatMap((group) => lab.session.log(0, [group], false))
    .map(({ name }) => name);
  expect(seen).toEqual(
    expect.arrayContaining(['chunk_committed', 'wrapped', 'chunk_overwritten', 'readahead_succeeded']),
  );
});

test('a frame does not grow with the buffer', () => {
  const lengthAt = (sizeBytes) => {
    const scenario = {
      ...withValueAt(ring, 'buffer.buffers.0.sizeBytes', sizeBytes),
      workload: { groups: [{ writers: 4, recordsPerSecond: 300, sizeBytes: 3000 }] },
    };
    return drive([withValueAt(scenario, 'buffer.serviceDelayMs', 0)]).move(seek({ atNs: 12e9, beat: 0 })).numbers
      .length;
  };
  expect(lengthAt(32 << 20)).toBeLessThan(lengthAt(2 << 20) * 1.25);
});

describe('every loss of every preset has a story that ends in its cause', () => {
  test.each(PRESETS)('$name', ({ scenario }) => {
    const lab = drive([scenario]);
    for (const { cause, lastWriter: writer, lastRecord: number } of lab.move(seek(END)).lanes[0].rows(LOSSES)) {
      const { written, lost, delivered } = lab.complete((session) => session.story(0, { writer, number }));
      expect(delivered).toBeUndefined();
      expect(lost.cause).toEqual(lab.infos[0].causes[cause]);
      expect(written.at.atNs).toBeLessThanOrEqual(lost.at.atNs);
    }
    expect(lab.move(seek(START)).lanes[0].row(LEDGER).produced).toBe(0);
  });
});

test('an overwritten packet’s story names what displaced it, and the read that came too late', () => {
  const { events, lost } = drive([ring]).complete((session) => session.story(0, { writer: 0, number: 1 }));
  expect(events.map(({ name }) => name)).toEqual(expect.arrayContaining(['chunk_committed', 'chunk_overwritten']));
  expect(lost.alongside.map(({ name }) => name)).toEqual(expect.arrayContaining(['wrapped', 'chunk_committed']));
  expect(lost.readBefore).toBeUndefined();
  expect(lost.readAfter).toMatchObject({ name: 'read_started', atNs: ring.buffer.read.periodMs * 1e6 });
});
