import type { FuchsiaSettings } from '../../pipeline/fuchsia/settings';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { KIB } from '../../units';
import type { SettingField } from '../types';

function timeout(name: 'start' | 'stop' | 'terminate', label: string, outcome: string): SettingField {
  const help = `How long the manager waits for every provider to ${name}. ${outcome}`;
  return {
    type: 'number',
    path: `buffer.${name}TimeoutMs`,
    label,
    help,
    unit: 'ms',
    min: 10,
    max: 120_000,
    advanced: true,
  };
}

export function settings({ buffer }: Scenario<FuchsiaSettings>): SettingField[] {
  return [
    {
      type: 'choice',
      path: 'buffer.mode',
      label: 'Buffering mode',
      help: 'Oneshot keeps the start, circular keeps the end, and streaming keeps all that the manager saves in time.',
      options: [
        { value: 'oneshot', label: 'Oneshot' },
        { value: 'circular', label: 'Circular' },
        { value: 'streaming', label: 'Streaming' },
      ],
    },
    {
      type: 'number',
      path: 'buffer.sizeBytes',
      label: 'Size',
      help: 'Of each provider’s buffer, in whole pages of 4 KiB. Fuchsia’s default is 4 MiB.',
      unit: 'bytes',
      min: 4 * KIB,
      max: 64 * KIB * KIB,
      step: 4 * KIB,
      safer: 'larger',
    },
    {
      type: 'number',
      path: 'buffer.saveDelayMs',
      label: 'Manager saves in',
      help: 'How long the manager takes to save one half, or a buffer at the end. It saves one at a time.',
      unit: 'ms',
      min: 1,
      max: 10_000,
      zeroLabel: 'no time',
      safer: buffer.mode === 'streaming' ? 'smaller' : undefined,
    },
    {
      type: 'text-list',
      path: 'buffer.categories',
      label: 'Only these categories',
      help: 'The writer groups to record, by exact name. Leave it empty to record all.',
    },
    {
      type: 'toggle',
      path: 'buffer.saveAtStop',
      label: 'Save results at each stop',
      help: 'Otherwise they are saved at Terminate. After a stop that saved, the next Start is always CLEAR_ENTIRE.',
      advanced: true,
    },
    {
      type: 'toggle',
      path: 'buffer.autoStart',
      label: 'Start with the run',
      help: 'Turn it off to send Initialize and Start yourself.',
      advanced: true,
    },
    {
      type: 'number',
      path: 'buffer.lateProviders',
      label: 'Late providers',
      help: 'This many of the workload’s last processes register only when you add a provider.',
      unit: 'count',
      min: 1,
      max: 16,
      zeroLabel: 'none',
      advanced: true,
    },
    {
      type: 'number',
      path: 'buffer.messageDelayMs',
      label: 'Messages take',
      help: 'How long a request or a FIFO packet takes to arrive.',
      unit: 'ms',
      min: 0.01,
      max: 1000,
      zeroLabel: 'no time',
      advanced: true,
    },
    timeout('start', 'Start timeout', 'The trace then counts as started without the rest.'),
    timeout('stop', 'Stop timeout', 'The trace then counts as stopped.'),
    timeout('terminate', 'Terminate timeout', 'The buffers of the rest are never saved.'),
  ];
}
