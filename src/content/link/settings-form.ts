import type { LinkSettings } from '../../pipeline/link/settings';
import type { ChoiceField, NumberField, SettingField } from '../types';

type Knob = keyof LinkSettings;
type Range = Pick<NumberField, 'unit' | 'min' | 'max' | 'zeroLabel' | 'safer' | 'step'>;

const LARGEST_ON_SLIDER = 65_536;
const WORK: Range = { unit: 'ns', min: 10, max: 10e6, zeroLabel: 'nothing' };
const WAIT: Range = { unit: 'ns', min: 1000, max: 1e9, zeroLabel: 'none' };
const SPEED: Range = { unit: 'bytes-per-ns', min: 0.001, max: 100, step: 0.001 };

const MODE: ChoiceField = {
  type: 'choice',
  path: 'link.mode',
  label: 'Mode',
  help: 'A free link costs nothing. A synchronous sender waits for a reply to each batch. An asynchronous one goes on for as long as it has credits.',
  options: [
    { value: 'free', label: 'Free' },
    { value: 'sync', label: 'Sync' },
    { value: 'async', label: 'Async' },
  ],
};

function knob(name: Knob, label: string, range: Range, help: string): NumberField {
  return { type: 'number', path: `link.${name}`, label, help, ...range };
}

function counts(min: number, max: number): Range {
  return { unit: 'count', min, max };
}

/** Each slider stops where another knob would make its value invalid. */
function mainFields({ mode, batchSize, queueSize, credits, creditsPerReturn }: LinkSettings): SettingField[] {
  const largestBatch = Math.min(queueSize, mode === 'async' ? credits - creditsPerReturn + 1 : Infinity);
  const atLeast = (min: number): Range => ({ ...counts(min, Math.max(LARGEST_ON_SLIDER, min * 2)), safer: 'larger' });
  const creditsHelp = 'How many records a route may have under way. Too few leave the sender waiting for a round trip.';
  return [
    knob(
      'batchSize',
      'Batch size',
      counts(1, Math.max(2, Math.min(largestBatch, LARGEST_ON_SLIDER))),
      'The most records sent in one call. Larger batches share the cost of the call, but take longer to fill.',
    ),
    ...(mode === 'async' ? [knob('credits', 'Credits', atLeast(batchSize + creditsPerReturn - 1), creditsHelp)] : []),
    knob(
      'queueSize',
      'Queue size',
      atLeast(batchSize),
      'How many records may wait in a route. When it is full the reader stops. A larger queue absorbs a burst, but not a steady overload.',
    ),
    knob(
      'lanes',
      'Routes',
      counts(1, 16),
      'Each route has its own sender and receiver, and a writer is hashed to one. Order holds within a writer, but not between routes.',
    ),
  ];
}

function timingFields({ mode, credits, batchSize }: LinkSettings): SettingField[] {
  const perReturn = counts(1, Math.max(2, Math.min(credits - batchSize + 1, LARGEST_ON_SLIDER)));
  const returnHelp = 'Each return costs the receiver a call. Returning too many at once leaves the sender without.';
  return [
    { type: 'heading', label: 'Waiting' },
    knob(
      'lingerNs',
      'Linger',
      WAIT,
      'How long the oldest record waits for its batch to fill before it goes anyway. The timer only guesses that no more is coming. Where the end of a batch is known, it is needless.',
    ),
    ...(mode === 'async' ? [knob('creditsPerReturn', 'Credits per return', perReturn, returnHelp)] : []),
    knob('holdNs', 'Hold time', WAIT, 'How long the receiver keeps credits or a reply before they set off.'),
    knob(
      'delayNs',
      'One-way delay',
      WAIT,
      'The time from one end to the other. Any number of batches can be in flight.',
    ),
  ];
}

function costFields({ transfer, allocates }: LinkSettings): SettingField[] {
  return [
    { type: 'heading', label: 'Costs' },
    knob(
      'callNs',
      'One call',
      WORK,
      'Paid on each side for every batch, and by the receiver for every reply or return.',
    ),
    knob('sendRecordNs', 'Sending a record', WORK, 'The sender’s work for each record, such as serialising it.'),
    knob('receiveRecordNs', 'Receiving a record', WORK, 'The receiver’s work for each record, such as parsing it.'),
    knob('wireBytesPerNs', 'Wire speed', SPEED, 'All routes share the wire. One byte per ns is 1 GB a second.'),
    {
      type: 'choice',
      path: 'link.transfer',
      label: 'Transfer',
      help: 'Copied records are copied on both sides and cross the wire whole. A shared region is a VMO that both ends map, so only descriptors cross.',
      options: [
        { value: 'copy', label: 'Copy' },
        { value: 'shared', label: 'Shared region' },
      ],
    },
    transfer === 'copy'
      ? knob('copyBytesPerNs', 'Copy speed', SPEED, 'How fast each side copies a batch.')
      : knob(
          'descriptorBytes',
          'Descriptor size',
          { unit: 'bytes', min: 1, max: 256 },
          'What crosses the wire for each record.',
        ),
    {
      type: 'toggle',
      path: 'link.allocates',
      label: 'Allocate for each record',
      help: 'Both sides get fresh memory for every record, instead of reusing a pool.',
    },
    ...(allocates ? [knob('allocationNs', 'One allocation', WORK, 'Paid on each side for every record.')] : []),
  ];
}

export function linkSettingsForm(link: LinkSettings): SettingField[] {
  if (link.mode === 'free') return [MODE];
  const advanced = [...timingFields(link), ...costFields(link)].map((field) => ({ ...field, advanced: true }));
  return [MODE, ...mainFields(link), ...advanced];
}
