import type { Scenario } from '../../pipeline/scenario/scenario';
import type { SpscSettings } from '../../pipeline/spsc/settings';
import { KIB, MIB } from '../../units';
import type { SettingField } from '../types';

const RING_FIELDS: SettingField[] = [
  {
    type: 'number',
    path: 'buffer.sizeBytes',
    label: 'Size of all rings',
    help: 'Each writer gets an equal share, rounded down to a power of two.',
    unit: 'bytes',
    min: KIB,
    max: 256 * MIB,
    safer: 'larger',
  },
  {
    type: 'number',
    path: 'buffer.readEveryMs',
    label: 'Read every',
    help: 'How often the reader empties the rings, in order. It always does so after Stop.',
    unit: 'ms',
    min: 1,
    max: 30_000,
    zeroLabel: 'only at the end',
    safer: 'smaller',
  },
  {
    type: 'number',
    path: 'buffer.commitAfterMs',
    label: 'Commit after',
    help: 'How long a reservation stays open, so that it can be watched. A writer’s next record cuts it short.',
    unit: 'ms',
    min: 1,
    max: 2000,
    zeroLabel: 'at once',
  },
];

export function settings({ buffer }: Scenario<SpscSettings>): SettingField[] {
  const isManual = buffer.mode === 'manual';
  return [
    {
      type: 'choice',
      path: 'buffer.mode',
      label: 'Driven by',
      help: 'ktrace runs the workload through a ring for each writer. In manual mode you make each call yourself.',
      options: [
        { value: 'ktrace', label: 'ktrace' },
        { value: 'manual', label: 'Manual' },
      ],
    },
    ...(isManual ? [] : RING_FIELDS),
    {
      type: 'number',
      path: 'buffer.regionBytes',
      label: 'Name region',
      help: 'The BlobIdAllocator’s region. Its header takes 8 bytes, and each name its length plus 8.',
      unit: 'bytes',
      min: 32,
      max: MIB,
    },
    {
      type: 'number',
      path: 'buffer.pointersStartAt',
      label: 'Pointers start at',
      help: 'The real ones start at 0. Start just below 4,294,967,296 to see them wrap.',
      unit: 'count',
      min: 0,
      max: 2 ** 32 - 8,
      step: 8,
      advanced: true,
    },
  ];
}
