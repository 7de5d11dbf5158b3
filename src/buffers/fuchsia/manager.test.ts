import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasSharedMaterial, sharedPath } from '../../testing/shared-material';
import { BufferingMode, HeaderAt } from './layout';
import { TraceState } from './manager';
import { Disposition, packet, PacketType } from './protocol';
import { ProviderState } from './provider';
import { range, Rig } from './testing/rig';
import { DEFAULT_TRACE_CONFIG, layoutFor } from './trace-config';
import { Fault } from './tracee';

const { oneshot, circular, streaming } = BufferingMode;

function started(mode, providers = 1) {
  const rig = new Rig({ mode });
  const added = range(0, providers).map(() => rig.add());
  rig.start();
  return [rig, ...added];
}

describe('registry', () => {
  test('ids count from 1, and the hint says whether a Start is on its way', () => {
    const rig = new Rig();
    const early = rig.add();
    rig.manager.initializeTracing();
    const initialized = rig.add();
    rig.manager.startTracing();
    const late = rig.add();
    expect([early, initialized, late].map(({ id, started }) => [id, started])).toEqual([
      [1, false],
      [2, false],
      [3, true],
    ]);
    expect(late.channel.requests.at(1)).toEqual({
      name: 'Start',
      disposition: Disposition.CLEAR_ENTIRE,
      additionalCategories: [],
    });
    rig.settle();
    expect(rig.providers.map(({ state }) => state)).toEqual(Array(3).fill(ProviderState.started));
  });

  test('registering while the trace terminates brings nothing', () => {
    const [rig] = started(oneshot);
    rig.manager.terminateTracing();
    expect(rig.add().channel.requests.length).toBe(0);
  });

  test('a name over 100 bytes is refused', () => {
    const rig = new Rig();
    expect(() => rig.manager.registry.register(rig.add().channel, 1, 'é'.repeat(51))).toThrow(/100 bytes/);
  });

  test('closing the channel unregisters, and the buffer is still saved', () => {
    const [rig, provider] = started(circular);
    rig.write(provider, 0, 10);
    provider.crash();
    rig.settle();
    expect(rig.manager.registry.providers.size).toBe(0);
    expect(rig.read()[1]).toEqual(range(0, 10));
  });

  test('a provider that dies before it reads Initialize does not hold up the start', () => {
    const rig = new Rig();
    const provider = rig.add();
    rig.manager.initializeTracing();
    rig.manager.startTracing();
    provider.crash();
    rig.settle();
    expect([rig.manager.state, rig.manager.tracees.length, rig.bytes.length]).toEqual([TraceState.started, 0, 8]);
  });
});

describe('archive', () => {
  test.each([
    ['oneshot_overflow', oneshot, { 1: range(0, 243), overflows: 1 }],
    ['circular_wrapped', circular, { 1: range(118, 300), overflows: 0 }],
  ])('%s', (name, mode, expected) => {
    const [rig, provider] = started(mode);
    rig.write(provider, 0, 300);
    rig.terminate();
    expect(rig.read()).toEqual(expected);
    if (hasSharedMaterial) expect(rig.bytes).toEqual([...readFileSync(sharedPath(`samples/fuchsia/${name}.fxt`))]);
  });

  test('streaming drops while the manager sleeps, and sends no half twice', () => {
    const [rig, provider] = started(streaming);
    rig.write(provider, 0, 200);
    rig.write(provider, 200, 401, { sleeps: true });
    rig.settle();
    rig.write(provider, 401, 500);
    rig.terminate();
    expect(rig.read()).toEqual({ 1: [...range(0, 354), ...range(401, 500)], overflows: 1 });
  });

  test('providers take turns in the archive and keep their own tables', () => {
    const [rig, first, second] = started(streaming, 2);
    for (let seq = 0; seq < 400; seq += 50) for (const provider of [first, second]) rig.write(provider, seq, seq + 50);
    rig.terminate();
    expect(rig.read()).toEqual({ 1: range(0, 400), 2: range(0, 400), overflows: 0 });
  });

  test('after a crash the header still says 0 wraps, so half 1 is never read', () => {
    const [rig, provider] = started(circular);
    rig.write(provider, 0, 150);
    provider.crash();
    rig.settle();
    expect(rig.read()[1]).toEqual(range(0, 118));
  });

  test('a record that ends exactly at the end of the buffer is kept', () => {
    const [rig, provider] = started(oneshot);
    rig.write(provider, 0, 1);
    // A string record that brings the cursor to a multiple of the events' 32 bytes.
    provider.engine.intern({ koid: 1001 }, 'x'.repeat(56 - (provider.engine.buffer.cursor % 32)));
    const room = (rig.manager.layout.rollingBytes - provider.engine.buffer.cursor) / 32;
    for (let index = 0; index < room; index++) rig.write(provider, 2, 3);
    rig.terminate();
    expect(rig.read()[1]).toHaveLength(1 + room);
  });

  test('a rejected header costs the whole buffer', () => {
    const [rig, provider] = started(circular);
    rig.write(provider, 0, 10);
    provider.engine.buffer.view.setUint16(HeaderAt.version, 1, true);
    rig.terminate();
    expect(rig.bytes).toHaveLength(8);
  });

  test('nothing is saved of a trace that never started, or when results are not wanted', () => {
    const unstarted = new Rig();
    unstarted.add();
    unstarted.manager.initializeTracing();
    unstarted.terminate();
    const [unwanted, provider] = started(oneshot);
    unwanted.write(provider, 0, 5);
    unwanted.terminate(false);
    for (const rig of [unstarted, unwanted])
      expect([rig.bytes.length, rig.manager.state]).toEqual([8, TraceState.idle]);
  });
});

describe('rounds', () => {
  function twoRounds(mode, disposition, isSaveWanted = false) {
    const [rig, provider] = started(mode);
    rig.write(provider, 0, 150);
    rig.manager.stopTracing(isSaveWanted);
    rig.settle();
    expect(rig.manager.startTracing(disposition)).toBeUndefined();
    rig.settle();
    rig.write(provider, 1000, 1200);
    rig.terminate();
    return rig.read()[1];
  }

  test('RETAIN carries on', () => {
    expect(twoRounds(streaming, Disposition.RETAIN)).toEqual([...range(0, 150), ...range(1000, 1200)]);
  });

  test('CLEAR_NONDURABLE starts the wrapped count again', () => {
    expect(twoRounds(streaming, Disposition.CLEAR_NONDURABLE)).toEqual([...range(0, 118), ...range(1000, 1200)]);
  });

  test('CLEAR_ENTIRE leaves events that refer to strings which are gone', () => {
    expect(twoRounds(circular, Disposition.CLEAR_ENTIRE)).toBeUndefined();
  });

  test('a stop that saved results forces CLEAR_ENTIRE, so nothing is saved twice', () => {
    expect(twoRounds(circular, Disposition.RETAIN, true)).toEqual([...range(0, 150), ...range(1000, 1200)]);
  });

  test('Start is refused with the reason', () => {
    const rig = new Rig();
    const { manager } = rig;
    rig.add();
    expect(manager.startTracing()).toBe('NOT_INITIALIZED');
    rig.start();
    expect(manager.startTracing()).toBe('ALREADY_STARTED');
    manager.stopTracing();
    expect(manager.startTracing()).toBe('STOPPING');
    manager.terminateTracing();
    expect(manager.startTracing()).toBe('TERMINATING');
  });

  test('a second Initialize is ignored and its buffer let go', () => {
    const [rig, provider] = started(circular);
    const { engine } = provider;
    rig.manager.broadcast('Initialize');
    rig.settle();
    expect(provider.engine).toBe(engine);
    expect(rig.manager.tracees.map(({ buffer }) => buffer === engine.buffer.view)).toEqual([true]);
  });
});

describe('timeouts', () => {
  test('tracing counts as started without a late provider', () => {
    const rig = new Rig();
    const deaf = rig.add();
    rig.manager.initializeTracing();
    rig.manager.startTracing();
    rig.settle({ deaf });
    expect([rig.manager.state, rig.timer.durationNs]).toEqual([TraceState.starting, 5e9]);
    rig.manager.timeOut(rig.timer.token);
    expect(rig.manager.state).toBe(TraceState.started);
  });

  test('a writer that never finishes costs its own buffer and no other', () => {
    const [rig, stuck, healthy] = started(circular, 2);
    for (const provider of [stuck, healthy]) rig.write(provider, 0, 5);
    stuck.holdWriter();
    const startTimer = rig.timer;
    rig.manager.stopTracing();
    rig.settle();
    rig.manager.timeOut(startTimer.token);
    expect([rig.manager.state, rig.timer.durationNs]).toEqual([TraceState.stopping, 60e9]);
    rig.manager.timeOut(rig.timer.token);
    expect(rig.manager.state).toBe(TraceState.stopped);
    rig.terminate();
    rig.manager.timeOut(rig.timer.token);
    expect(rig.manager.state).toBe(TraceState.idle);
    expect(rig.read()).toEqual({ 2: range(0, 5), overflows: 0 });
  });
});

test.each([
  ['an unknown request', packet(9), Fault.malformedPacket],
  ['a non-zero data16', { ...packet(PacketType.STOPPED), data16: 1 }, Fault.malformedPacket],
  ['a wrong version', packet(PacketType.STARTED, 2), Fault.wrongVersion],
  ['a skipped wrapped count', packet(PacketType.SAVE_BUFFER, 1, 16), Fault.wrappedCount],
  ['an unaligned durable end', packet(PacketType.SAVE_BUFFER, 0, 20), Fault.durableEnd],
  ['a durable end below 16', packet(PacketType.SAVE_BUFFER, 0, 8), Fault.durableEnd],
  ['a durable end beyond the area', packet(PacketType.SAVE_BUFFER, 0, 520), Fault.durableEnd],
])('%s gets the provider terminated', (_, sent, fault) => {
  const [rig, provider] = started(streaming);
  rig.manager.tracees[0].fifo.toManager.write(sent);
  rig.settle();
  expect(rig.reports).toContainEqual(['providerFaulted', 1, fault]);
  expect(provider.state).toBe(ProviderState.idle);
});

test('a requested size is clamped, an override is not, and a bad mode is refused', () => {
  const sizeOf = (config) => layoutFor({ ...DEFAULT_TRACE_CONFIG, ...config }).totalBytes / 2 ** 20;
  expect([{}, { bufferMib: 0 }, { bufferMib: 500 }, { overrideBytes: 2 ** 27 }].map(sizeOf)).toEqual([4, 1, 64, 128]);
  for (const mode of [0, 4, 1.5]) expect(() => sizeOf({ mode })).toThrow(/BufferingMode must be/);
  expect(() => sizeOf({ overrideBytes: 5000 })).toThrow(/multiple of 4096/);
});
