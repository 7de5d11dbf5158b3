import type { Scenario } from '../../pipeline/scenario/scenario';
import type { SpscSettings } from '../../pipeline/spsc/settings';
import type { InterventionButton } from '../types';

const CALLS: [action: string, label: string, help: string][] = [
  ['call-init', 'Init', 'Gives the ring its storage. The size must be a power of two.'],
  ['call-reserve', 'Reserve', 'Asks for room at the write pointer, without moving it.'],
  ['call-write', 'Write', 'Appends bytes to the open reservation.'],
  ['call-commit', 'Commit', 'Shows the whole reservation to the reader.'],
  ['call-read', 'Read', 'Copies out committed bytes, up to a limit, and consumes them.'],
  ['call-drain', 'Drain', 'Discards all that is committed.'],
  ['call-allocate', 'Allocate', 'Stores a name in the region and returns its ID.'],
  ['call-find', 'find', 'Moves the iterator to an ID.'],
  ['call-begin', 'begin', 'Moves the iterator to ID 0.'],
  ['call-next', '++', 'Moves the iterator to the next ID.'],
  ['call-take-error', 'take_error', 'Asks the view whether a step failed.'],
  ['call-close-view', 'Destroy view', 'Destroys the view, and makes a new one.'],
];

/** A flooding name such as "request-12", with its index entry. */
const FLOOD_NAME_BYTES = 17;

/** There the scene's own calls take the place of ktrace's reader. */
function isManual({ buffer }: Scenario<SpscSettings>): boolean {
  return buffer.mode === 'manual';
}

export const interventions: InterventionButton<SpscSettings>[] = [
  {
    action: 'stall-reader',
    isHidden: isManual,
    label: 'Stall reader',
    help: 'The reader misses its turns for a while, so the rings fill.',
    parameters: ({ buffer, durationMs }) => ({
      durationMs: Math.min(durationMs, Math.max(buffer.readEveryMs * 2, durationMs / 5)),
    }),
  },
  { action: 'read-now', isHidden: isManual, label: 'Read now', help: 'Empties every ring at once.', advanced: true },
  {
    action: 'fail-copy',
    isHidden: isManual,
    label: 'Fail a copy',
    anyWriter: 'Whichever is read next',
    help: 'The next Read’s last copy fails, so it consumes nothing and the later rings wait their turn.',
  },
  {
    action: 'drain',
    isHidden: isManual,
    label: 'Drain',
    anyWriter: 'Every ring',
    help: 'Discards what is committed in every ring.',
  },
  {
    action: 'leave-unpublished',
    label: 'Stall Allocate',
    help: 'A writer claims an ID and leaves its entry unpublished, which ends every walk early.',
    advanced: true,
  },
  { action: 'publish-entry', label: 'Publish entry', help: 'The longest-stalled Allocate finishes.', advanced: true },
  {
    action: 'corrupt-entry',
    label: 'Corrupt entry',
    help: 'Points the middle index entry outside the region. Records that use its name become unusable.',
  },
  {
    action: 'flood-names',
    label: 'Flood names',
    help: 'Records use a new name each, until there have been enough to fill the region.',
    advanced: true,
    parameters: ({ buffer }) => ({ count: Math.min(1e6, Math.ceil(buffer.regionBytes / FLOOD_NAME_BYTES)) }),
  },
  {
    action: 'rewind',
    isHidden: isManual,
    label: 'Rewind',
    help: 'Drains every ring and forgets the drop tallies.',
    advanced: true,
  },
  ...CALLS.map(([action, label, help]) => ({ action, label, help, inSceneOnly: true })),
];
