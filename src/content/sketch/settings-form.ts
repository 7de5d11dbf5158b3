import type { Scenario } from '../../pipeline/scenario/scenario';
import type { SketchSettings } from '../../pipeline/sketch/settings';
import { MIB } from '../../units';
import type { ChoiceField, NumberField, SettingField } from '../types';

type Setting = Exclude<keyof SketchSettings, 'kind'>;

type Fields = { [Name in Setting]: SketchSettings[Name] extends number ? NumberField : ChoiceField };

const MOST_SLOTS = 2 ** 20;
const MOST_BYTES = 256 * MIB;

function choice(setting: Setting, label: string, help: string, options: Record<string, string>): ChoiceField {
  const list = Object.entries(options).map(([value, text]) => ({ value, label: text }));
  return { type: 'choice', path: `buffer.${setting}`, label, help, options: list };
}

function number(
  setting: Setting,
  label: string,
  help: string,
  range: Omit<NumberField, 'type' | 'path' | 'label' | 'help'>,
): NumberField {
  return { type: 'number', path: `buffer.${setting}`, label, help, ...range };
}

/** A field for every setting, with a range that suits the others. */
export function fieldsOf(settings: SketchSettings): Fields {
  const { capacity, blockSize, watermark } = settings;
  const unit = settings.unit === 'bytes' ? 'bytes' : 'count';
  const hasBlocks = blockSize > 0;
  const least = hasBlocks ? Math.max(2, watermark + 1) * blockSize : Math.max(unit === 'bytes' ? 64 : 1, watermark);
  const most = Math.max(capacity, unit === 'bytes' ? MOST_BYTES : MOST_SLOTS);
  return {
    rings: choice('rings', 'Rings', 'A ring of its own protects a writer from the others, but cannot borrow room.', {
      shared: 'one shared ring',
      'per-writer': 'a ring per writer',
    }),
    capacity: number('capacity', unit === 'bytes' ? 'Ring size' : 'Ring size in slots', 'The room in each ring.', {
      unit,
      min: least,
      max: hasBlocks ? Math.floor(most / blockSize) * blockSize : most,
      step: hasBlocks ? blockSize : undefined,
      safer: 'larger',
    }),
    unit: choice('unit', 'Room counts in', 'A record takes one slot whatever its size, or else its size in bytes.', {
      slots: 'slots',
      bytes: 'bytes',
    }),
    whenFull: choice('whenFull', 'When full', 'Something must give: the newest data, the oldest, or the writer.', {
      drop: 'drop the new record',
      overwrite: 'overwrite the oldest',
      wait: 'make the writer wait',
    }),
    timerMs: number('timerMs', 'Timer', 'How long the reader sleeps before it looks at the rings.', {
      unit: 'ms',
      min: 1,
      max: 30_000,
      zeroLabel: 'none',
      safer: 'smaller',
    }),
    timerKind: choice('timerKind', 'Timer runs', 'Regularly, or once from when a ring has something to read.', {
      periodic: 'regularly',
      delay: 'as a delay',
    }),
    watermark: number('watermark', 'Watermark', `How ${hasBlocks ? 'many closed blocks' : 'much'} wakes the reader.`, {
      unit: hasBlocks ? 'count' : unit,
      min: 1,
      max: hasBlocks ? capacity / blockSize - 1 : capacity,
      zeroLabel: 'none',
      safer: 'smaller',
    }),
    batchLimit: number('batchLimit', 'Batch limit', `The most ${hasBlocks ? 'blocks' : 'records'} in one read.`, {
      unit: 'count',
      min: 1,
      max: Math.max(settings.batchLimit, hasBlocks ? capacity / blockSize : Math.min(capacity, MOST_SLOTS)),
      zeroLabel: 'none',
      safer: 'larger',
    }),
    keepReading: {
      type: 'choice',
      path: 'buffer.keepReading',
      label: 'At the batch limit',
      help: 'What the reader does when the batch limit has made it leave something.',
      options: [
        { value: false, label: 'leaves the rest' },
        { value: true, label: 'keeps reading' },
      ],
    },
    readMs: number(
      'readMs',
      'A read takes',
      'Its records are delivered when it ends. No other read starts meanwhile.',
      {
        unit: 'ms',
        min: 0.1,
        max: 30_000,
        zeroLabel: 'no time',
      },
    ),
    freeAt: choice(
      'freeAt',
      'A read frees room',
      'A reader that copies frees it at once. One that reads in place holds it.',
      {
        start: 'as it starts',
        end: 'as it ends',
      },
    ),
    blockSize: number('blockSize', 'Block size', 'Cuts the ring into blocks, which are read and overwritten whole.', {
      unit,
      min: unit === 'bytes' ? Math.min(64, Math.ceil(capacity / 2)) : 1,
      max: Math.ceil(capacity / 2),
      step: 'power-of-two',
      zeroLabel: 'no blocks',
    }),
    blockHeader: number('blockHeader', 'Block header', 'Room at the start of each block that holds no record.', {
      unit,
      min: 0,
      max: Math.max(1, Math.min(256, blockSize - 1)),
    }),
    onTrigger: choice('onTrigger', 'On a trigger', 'What the buffer does when something worth keeping has happened.', {
      snapshot: 'take a snapshot',
      freeze: 'freeze',
      flush: 'flush',
    }),
    atStop: choice('atStop', 'At the stop', 'What becomes of the records that are left when recording ends.', {
      drain: 'read what is left',
      abandon: 'abandon what is left',
    }),
  };
}

export function settings({ buffer }: Scenario<SketchSettings>): SettingField[] {
  const fields = fieldsOf(buffer);
  const further = [
    fields.unit,
    fields.blockSize,
    buffer.blockSize > 0 && fields.blockHeader,
    buffer.timerMs > 0 && fields.timerKind,
    fields.batchLimit,
    buffer.batchLimit > 0 && fields.keepReading,
    fields.readMs,
    buffer.readMs > 0 && fields.freeAt,
    fields.onTrigger,
    fields.atStop,
  ];
  return [
    ...[fields.rings, fields.capacity, fields.whenFull, fields.timerMs, fields.watermark],
    ...further.filter((field) => field !== false).map((field) => ({ ...field, advanced: true })),
  ];
}
