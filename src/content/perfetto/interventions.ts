import type { PerfettoSettings } from '../../pipeline/perfetto/settings';
import { triggerButton } from '../flight/controls';
import type { InterventionButton } from '../types';

export const interventions: InterventionButton<PerfettoSettings>[] = [
  {
    action: 'stall-reader',
    label: 'Stall reader',
    help: 'Nothing is read for a while, but chunks keep coming in.',
    // Longer than a period, so that it always delays a read.
    parameters: ({ buffer: { read }, durationMs }) => ({
      durationMs: Math.min(
        durationMs,
        read.mode === 'end' ? durationMs : Math.max(1.5 * read.periodMs, durationMs / 5),
      ),
    }),
  },
  {
    action: 'stall-service',
    label: 'Stall service',
    help: 'The service handles nothing for a while, so shared memory fills up.',
    parameters: ({ durationMs }) => ({ durationMs: durationMs / 5 }),
  },
  {
    action: 'flush',
    label: 'Flush',
    help: 'Brings in what sits in part-filled chunks, by asking producers or scraping.',
  },
  { action: 'read-now', label: 'Read now', help: 'Reads all that can be read, without waiting for the timer.' },
  { action: 'lose-patch', label: 'Lose patch', help: 'The next patch never arrives, so its chunk blocks its writer.' },
  {
    action: 'corrupt-chunk',
    label: 'Corrupt chunk',
    anyWriter: 'Whichever commits next',
    help: 'Destroys the length of a fragment in the next chunk that is committed.',
  },
  {
    action: 'snapshot',
    label: 'Snapshot',
    help: 'Clones the buffers and reads the clone. The session carries on.',
    advanced: true,
  },
  {
    action: 'kill-writer',
    label: 'Kill writer',
    help: 'The chosen writer’s thread dies, holding its chunk.',
    advanced: true,
    parameters: (_, writer) => ({ writer }),
  },
  { action: 'stop', label: 'Stop', help: 'Flushes, stops the session and does the last read.', advanced: true },
  {
    ...triggerButton('Reads give nothing until then, when the session stops or is cloned.'),
    isHidden: ({ buffer }) => buffer.read.mode === 'file',
  },
];
