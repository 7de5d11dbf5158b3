import type { ScenarioInput } from '../../pipeline/scenario/scenario';
import type { SketchSettingsInput } from '../../pipeline/sketch/settings';
import { KIB } from '../../units';
import type { Comparison } from '../types';
import { IN_REAL_TIME, plainRing } from './presets';

type Choices = Omit<SketchSettingsInput, 'kind'>;

function lanes(
  base: Omit<ScenarioInput, 'buffer'>,
  common: Choices,
  each: Record<string, Choices>,
): Comparison['lanes'] {
  return Object.entries(each).map(([title, choices]) => ({
    title,
    scenario: { ...base, buffer: { kind: 'sketch', ...common, ...choices } },
  }));
}

export const SKETCH_COMPARISONS: readonly Comparison[] = [
  {
    name: 'drop-overwrite-wait',
    title: 'Drop, overwrite or wait',
    watchFor: 'A full ring loses the newest records, loses the oldest, or loses none and holds up its writers.',
    playback: IN_REAL_TIME,
    lanes: [
      { title: 'Drop', scenario: plainRing('drop') },
      { title: 'Overwrite', scenario: plainRing('overwrite') },
      { title: 'Wait', scenario: plainRing('wait') },
    ],
  },
  {
    name: 'shared-or-per-writer',
    title: 'One shared ring, or one for each writer',
    watchFor: 'The same 48 slots. Sharing them loses less in all, but lets one writer’s burst cost the others records.',
    playback: IN_REAL_TIME,
    lanes: lanes(
      {
        durationMs: 15_000,
        workload: {
          groups: [
            { name: 'noisy', recordsPerSecond: 3, sizeBytes: 64 },
            { name: 'quiet', writers: 3, recordsPerSecond: 2, sizeBytes: 64 },
          ],
        },
        interventions: [
          { atMs: 3100, action: 'burst', writer: 0, factor: 3, durationMs: 1500 },
          { atMs: 9100, action: 'burst', writer: 0, factor: 10, durationMs: 1500 },
        ],
      },
      { timerMs: 3000 },
      { 'One shared ring': { capacity: 48 }, 'A ring for each': { rings: 'per-writer', capacity: 12 } },
    ),
  },
  {
    name: 'large-or-small-blocks',
    title: 'Few large blocks, or many small ones',
    watchFor: 'The same 16 KiB. Small blocks reach the reader sooner and ride out a stall, but take many more reads.',
    playback: IN_REAL_TIME,
    lanes: lanes(
      {
        durationMs: 16_000,
        workload: { groups: [{ name: 'app', writers: 2, recordsPerSecond: 15, sizeBytes: 100 }] },
        interventions: [{ atMs: 5000, action: 'stall-reader', durationMs: 4200 }],
      },
      { unit: 'bytes', capacity: 16 * KIB, blockHeader: 84, timerMs: 0, watermark: 1, batchLimit: 1, freeAt: 'end' },
      { '2 blocks of 8 KiB': { blockSize: 8 * KIB }, '16 blocks of 1 KiB': { blockSize: KIB } },
    ),
  },
];
