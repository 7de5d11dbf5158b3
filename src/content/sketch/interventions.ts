import type { SketchSettings } from '../../pipeline/sketch/settings';
import { triggerButton } from '../flight/controls';
import { partOfRunMs } from '../settings/demand';
import type { InterventionButton } from '../types';

export const interventions: InterventionButton<SketchSettings>[] = [
  {
    action: 'stall-reader',
    label: 'Stall reader',
    help: 'The reader starts no read for a while, so the ring fills.',
    parameters: (scenario) => ({ durationMs: partOfRunMs(scenario, 5) }),
  },
  { action: 'read-now', label: 'Read now', help: 'Wakes the reader, as its timer would.' },
  {
    action: 'flush',
    label: 'Flush',
    help: 'Has all that is unread now read, in as many reads as it takes.',
    advanced: true,
  },
  triggerButton('The buffer then does what its settings say.'),
  { action: 'stop', label: 'Stop', help: 'Ends the recording early. Later records are turned away.', advanced: true },
];
