import type { BufferSettings, ScenarioInput } from '../../pipeline/scenario/scenario';
import { KIB } from '../../units';
import { FLIGHT_COMPARISON } from '../flight/scenarios';
import { LINK_COMPARISONS } from '../link/comparisons';
import { SKETCH_COMPARISONS } from '../sketch/comparisons';
import { findPreset } from './presets';
import { STARTING_COMPARISONS } from './starting-points';
import type { Comparison } from '../types';

/** Several lanes narrating at once are better watched as a race than event by event. */
const AS_A_RACE = { pace: 'clock', speed: 1 } as const;

function scenarioOf(preset: string): ScenarioInput {
  const found = findPreset(preset);
  if (found === undefined) throw new Error(`A comparison refers to the missing preset ${preset}`);
  return found.scenario;
}

function perfettoLane(
  title: string,
  base: ScenarioInput,
  changes: Omit<BufferSettings, 'kind'>,
): Comparison['lanes'][number] {
  return { title, scenario: { ...base, buffer: { ...scenarioOf('ring').buffer, ...changes } } };
}

const READ_AT_END = { read: { mode: 'end' } };
const UNDISTURBED_CIRCULAR = { ...scenarioOf('circular'), interventions: [] };
const FLUSHED_AND_LATE = { read: { mode: 'periodic', periodMs: 5000 }, flushPeriodMs: 5000 };

/** The comparisons that teach. */
export const COMPARISONS: readonly Comparison[] = [
  {
    name: 'three-modes',
    title: 'Oneshot, circular, streaming',
    watchFor: 'One workload in all three modes: the start survives, the end survives, or all but the manager’s stalls.',
    playback: AS_A_RACE,
    lanes: ['Oneshot', 'Circular', 'Streaming'].map((title) => ({ title, scenario: scenarioOf(title.toLowerCase()) })),
  },
  {
    name: 'perfetto-modes',
    title: 'Ring, discard, long trace',
    watchFor: 'Perfetto’s three ways of using the same memory. Only the one that writes to a file keeps everything.',
    playback: AS_A_RACE,
    lanes: [
      perfettoLane('Ring', scenarioOf('ring'), READ_AT_END),
      perfettoLane('Discard', scenarioOf('ring'), {
        ...READ_AT_END,
        buffers: [{ sizeBytes: 98 * KIB, policy: 'discard' }],
      }),
      perfettoLane('Long trace', scenarioOf('ring'), { read: { mode: 'file', periodMs: 1500 } }),
    ],
  },
  {
    name: 'ring-against-circular',
    title: 'Perfetto’s ring against Fuchsia’s circular',
    watchFor: 'The ring gives up one chunk at a time, and counts it. Circular throws away half, and counts nothing.',
    playback: AS_A_RACE,
    lanes: [
      perfettoLane('Perfetto ring', UNDISTURBED_CIRCULAR, { ...READ_AT_END, buffers: [{ sizeBytes: 64 * KIB }] }),
      {
        title: 'Fuchsia circular',
        scenario: { ...UNDISTURBED_CIRCULAR, buffer: { ...UNDISTURBED_CIRCULAR.buffer, sizeBytes: 64 * KIB } },
      },
    ],
  },
  {
    name: 'v1-against-v2',
    title: 'Perfetto V1 against V2',
    watchFor:
      'V1 keeps what it has read, and rewrites scraped chunks in place. V2 frees the one, and relocates the other.',
    playback: AS_A_RACE,
    lanes: [1, 2].map((version) =>
      perfettoLane(`V${version}`, scenarioOf('v2-ring'), {
        ...FLUSHED_AND_LATE,
        buffers: [{ sizeBytes: 96 * KIB, version }],
      }),
    ),
  },
  ...SKETCH_COMPARISONS,
  FLIGHT_COMPARISON,
  ...LINK_COMPARISONS,
];

export const ALL_COMPARISONS: readonly Comparison[] = [...STARTING_COMPARISONS, ...COMPARISONS];

export function findComparison(name: string): Comparison | undefined {
  return ALL_COMPARISONS.find((comparison) => comparison.name === name);
}
