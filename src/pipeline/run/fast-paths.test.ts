import fc from 'fast-check';
import TinyQueue from 'tinyqueue';
import { expect, it } from 'vitest';
import { FieldScanner } from '../../buffers/field-scanner';
import { isPlainlyValid, isReservedField } from '../../buffers/perfetto/packet-fields';
import { PRESETS } from '../../content/catalogue/presets';
import { mutationsOf } from '../../formats/testing/builders';
import { PacketDecoder, PacketEncoder } from '../perfetto/record-packet';
import { arbitraryScenario } from '../perfetto/testing/arbitrary-scenario';
import { parseScenario } from '../scenario/parse-scenario';
import { Clock } from './clock';
import { reportOf } from './report';
import { Simulation } from './simulation';

it('runs tasks in the order of a plain heap, whatever each schedules', () => {
  const property = fc.property(fc.array(fc.array(fc.nat(6), { maxLength: 3 }), { minLength: 50 }), (script) => {
    const clock = new Clock();
    const plain = new TinyQueue([], (a, b) => a.atNs - b.atNs || a.id - b.id);
    let [added, woken] = [0, -1];
    const actor = { wake: (id) => void (woken = id) };
    for (const delays of script) {
      for (const delayNs of delays) {
        plain.push({ atNs: clock.nowNs + delayNs, id: added });
        clock.after(delayNs, actor, added++);
      }
      if (delays.length === 2) expect(clock.nextDueNs).toBe(plain.peek().atNs);
      if (plain.length === 0) continue;
      clock.runNextTask();
      expect({ atNs: clock.nowNs, id: woken }).toEqual(plain.pop());
    }
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

function encoded(record, flags) {
  const bytes = new Uint8Array(400);
  let length = 0;
  const placeWholePacket = (lengthBytes) => ((length = lengthBytes), 0);
  new PacketEncoder().writeWhole(
    { placeWholePacket, memory: { bytes, view: new DataView(bytes.buffer) } },
    record,
    flags,
  );
  return bytes.slice(0, length);
}

const soundPackets = fc
  .tuple(
    fc.record({
      writer: fc.constant(0),
      number: fc.integer({ min: 1, max: 200e6 }),
      atNs: fc.integer({ min: 2 ** 28, max: 5e14 }),
      sizeBytes: fc.integer({ min: 20, max: 130 }),
      name: fc.nat(100),
    }),
    fc.constantFrom(0, 2, 3),
  )
  .map(([record, flags]) => encoded(record, flags));

it('takes the short paths for a usual packet', () => {
  const property = fc.property(soundPackets, (bytes) => {
    expect(isPlainlyValid(bytes, 0, bytes.length)).toBe(true);
    expect(new PacketDecoder().decodeUsual(0, { bytes, start: 0, length: bytes.length })).toBe(true);
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});

it('accepts on the short paths only what the general ones accept, and reads it alike', () => {
  const spoilt = soundPackets.chain((bytes) =>
    fc.oneof(
      fc.constant(bytes),
      mutationsOf(bytes),
      fc.tuple(fc.nat(19), fc.nat(255)).map(([index, byte]) => bytes.with(index, byte)),
    ),
  );
  const property = fc.property(spoilt, fc.nat(8), (bytes, hidden) => {
    const packet = { bytes, start: 0, length: Math.max(bytes.length - (hidden > 6 ? hidden : 0), 0) };
    if (isPlainlyValid(bytes, 0, packet.length)) {
      const fields = new FieldScanner(true).reset(bytes, 0, packet.length);
      while (fields.next()) expect(isReservedField(fields.field)).toBe(false);
      expect(fields.fault).toBe('none');
    }
    const [short, general] = [new PacketDecoder(), new PacketDecoder()];
    if (!short.decodeUsual(0, packet)) return;
    const found = ({ number, atNs, sequenceFlags, writerDropped }) => [number, atNs, sequenceFlags, writerDropped];
    expect([general.decodeAny(0, packet), ...found(general)]).toEqual([true, ...found(short)]);
  });
  fc.assert(property, { seed: 3, numRuns: 3000 });
});

it('delivers in one step as it does in two', () => {
  const ending = (input, observer) => {
    const simulation = new Simulation(parseScenario(input));
    simulation.reporter.observer = observer;
    const { ledger, sink } = simulation.runToEnd();
    return JSON.stringify([reportOf(simulation), [...ledger.grid.cells], [...sink.tape.entries], sink.receivedBytes]);
  };
  // Whoever watches the hand-over gets the general path.
  const agree = (input) => void expect(ending(input) === ending(input, { onHandedOver() {} })).toBe(true);
  fc.assert(fc.property(arbitraryScenario({ corrupts: true }), agree), { seed: 4, numRuns: 15 });
  for (const name of ['streaming', 'flight-recorder']) agree(PRESETS.find((each) => each.name === name).scenario);
});
