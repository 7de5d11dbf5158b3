import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withValueAt } from '../../content/settings/paths';
import { PRESETS } from '../../content/catalogue/presets';
import { InputError } from './input-error';
import { parseScenario } from './parse-scenario';

const buffer = { kind: 'perfetto' };

test.each([
  [{}, 'buffer must be given'],
  [{ buffer: { kind: 'tape' } }, 'buffer.kind must be one of'],
  [{ buffer, duration: 5 }, 'duration is not a known setting'],
  [{ buffer, seed: 1.5 }, 'seed must be a whole number'],
  [{ buffer, durationMs: '10' }, 'durationMs must be a number'],
  [{ buffer, version: 2 }, 'version 2, from a newer Ringscope'],
  [{ buffer: { ...buffer, buffers: [{ sizeBytes: 5 }] } }, 'buffer.buffers.0.sizeBytes must be from 1,024 to'],
  [{ buffer, workload: { groups: [{ writers: 1000 }, { writers: 25 }] } }, 'has 1025 writers; the limit is 1024'],
  [{ buffer, workload: { groups: [{ writers: 100, recordsPerSecond: 1e6 }] } }, 'offers 1000 million records'],
  [{ buffer, interventions: [{ atMs: 1, action: 'constructor' }] }, 'interventions.0.action must be one of burst'],
  [{ buffer, interventions: [{ atMs: 1, action: 'burst', factor: 0 }] }, 'interventions.0.factor must be from 1'],
])('%j is refused: %s', (input, message) => {
  expect(() => parseScenario(input)).toThrow(message);
});

test('another buffer’s intervention is kept', () => {
  const interventions = [{ atMs: 1, action: 'lose-patch' }];
  expect(parseScenario({ buffer: { kind: 'spsc' }, interventions }).interventions).toEqual(interventions);
});

test.each(PRESETS)('$name survives a trip through JSON with its defaults filled in', ({ scenario }) => {
  const parsed = parseScenario(scenario);
  expect(parseScenario(JSON.parse(JSON.stringify(parsed)))).toEqual(parsed);
});

function pathsOf(value, prefix = '') {
  const entries = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  return entries.flatMap(([key, child]) => [prefix + key, ...pathsOf(child, `${prefix}${key}.`)]);
}

test('any value anywhere is accepted or refused with a message, and never crashes the parser', () => {
  const scenarios = PRESETS.map(({ scenario }) => parseScenario(scenario));
  const property = fc.property(
    fc.constantFrom(...scenarios),
    fc.nat(),
    fc.jsonValue({ maxDepth: 2 }),
    (scenario, pick, value) => {
      const paths = pathsOf(scenario);
      try {
        parseScenario(withValueAt(scenario, paths[pick % paths.length], value));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    },
  );
  fc.assert(property, { seed: 11, numRuns: 1000 });
});
