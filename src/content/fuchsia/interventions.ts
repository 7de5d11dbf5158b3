import type { FuchsiaSettings } from '../../pipeline/fuchsia/settings';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { KIB } from '../../units';
import { triggerButton } from '../flight/controls';
import type { InterventionButton } from '../types';

const quarterOfRun = ({ durationMs }: Scenario<FuchsiaSettings>): number => durationMs / 4;

/** Enough strings to fill the durable area, if the threads' caches of 256 allow it. */
function floodCount({ buffer, workload }: Scenario<FuchsiaSettings>): number {
  const providers = new Set(workload.groups.map(({ process }) => process)).size;
  const durableBytes = Math.min(buffer.sizeBytes / 16, KIB * KIB);
  return Math.max(1, providers) * Math.ceil(durableBytes / 24);
}

export const interventions: readonly InterventionButton<FuchsiaSettings>[] = [
  {
    action: 'stall-reader',
    label: 'Stall manager',
    help: 'The manager saves nothing for a while. Only streaming needs it before the end.',
    parameters: (scenario) => ({ durationMs: quarterOfRun(scenario) }),
  },
  {
    action: 'flood-names',
    label: 'Flood strings',
    help: 'The writers use many new strings. Each needs a record in the durable area, up to 256 for a thread.',
    parameters: (scenario) => ({ count: floodCount(scenario) }),
  },
  {
    action: 'add-provider',
    label: 'Add provider',
    help: 'A late or crashed process registers, synchronously. If there is none, a process with no writers does.',
  },
  {
    action: 'crash-provider',
    label: 'Crash provider',
    help: 'The chosen writer’s process dies, with its header out of date.',
    parameters: (_, writer) => ({ writer }),
  },
  {
    action: 'hold-writer',
    label: 'Hold writer',
    help: 'A writer pauses in the middle of a write. Send Stop meanwhile to see the stopping state.',
    advanced: true,
    parameters: (scenario, writer) => ({ writer, durationMs: quarterOfRun(scenario) }),
  },
  {
    action: 'hang-provider',
    label: 'Hang provider',
    help: 'The provider takes no request or packet for a while, though its writers carry on.',
    advanced: true,
    parameters: (scenario, writer) => ({ writer, durationMs: quarterOfRun(scenario) }),
  },
  {
    action: 'alert',
    label: 'Raise alert',
    help: 'The traced program sends an ALERT packet to the manager.',
    advanced: true,
    parameters: (_, writer) => ({ writer }),
  },
  { action: 'initialize', label: 'Initialize', help: 'Gives each provider a new buffer and FIFO.', inSceneOnly: true },
  { action: 'start', label: 'Start', help: 'Applies a disposition and begins tracing.', inSceneOnly: true },
  { action: 'stop', label: 'Stop', help: 'Ends tracing and brings the header up to date.', inSceneOnly: true },
  {
    action: 'terminate',
    label: 'Terminate',
    help: 'Stops, then closes the buffer and the FIFO. The manager saves the results.',
    inSceneOnly: true,
  },
  triggerButton('The manager then stops the trace and saves it.'),
];
