import type { PerfettoSettings } from '../../pipeline/perfetto/settings';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { KIB } from '../../units';
import type { NumberField, SettingField } from '../types';

const PAGE_SIZES = [4 * KIB, 8 * KIB, 16 * KIB, 32 * KIB];

export function sharedMemoryField({ producers }: PerfettoSettings, process: number): NumberField {
  const pageBytes = PAGE_SIZES.find((size) => size === producers[process].pageBytes) ?? PAGE_SIZES[0];
  return {
    type: 'number',
    path: `buffer.producers.${process}.sharedMemoryBytes`,
    label: producers.length > 1 ? `Shared memory of process ${process}` : 'Shared memory',
    help: 'shm_size_kb, for each process. Unless it is a whole number of pages, the service uses 256 KiB instead.',
    unit: 'bytes',
    min: 2 * pageBytes,
    max: 32 * KIB * KIB,
    step: pageBytes,
    safer: 'larger',
  };
}

function fieldsOf(process: number): SettingField[] {
  const at = `buffer.producers.${process}`;
  return [
    {
      type: 'choice',
      path: `${at}.pageBytes`,
      label: 'Page size',
      help: 'page_size_kb. Each writer holds a whole page, however little it writes.',
      options: PAGE_SIZES.map((value) => ({ value, label: `${value / KIB} KiB` })),
    },
    {
      type: 'choice',
      path: `${at}.whenFull`,
      label: 'With no free page',
      help: 'BufferExhaustedPolicy. Stalling loses no packet but blocks the thread, and aborts the process after 30 s.',
      options: [
        { value: 'drop', label: 'Drop' },
        { value: 'stall', label: 'Stall' },
        { value: 'stall-then-drop', label: 'Stall, then drop' },
      ],
    },
    {
      type: 'toggle',
      path: `${at}.scraping`,
      label: 'Scraping',
      help: 'At a flush or stop the service copies chunks that writers still hold. The SDK turns this on.',
    },
    {
      type: 'choice',
      path: `${at}.onFlush`,
      label: 'On a flush',
      help: 'SDK data sources are not asked by default, while traced_probes flushes its writers.',
      options: [
        { value: 'none', label: 'Is not asked' },
        { value: 'ack', label: 'Only answers' },
        { value: 'writers', label: 'Flushes writers' },
        { value: 'hang', label: 'Never answers' },
      ],
    },
    {
      type: 'toggle',
      path: `${at}.directPatching`,
      label: 'Direct patching',
      help: 'A chunk that has not been sent yet is patched in shared memory, without the service.',
    },
    {
      type: 'number',
      path: `${at}.batchCommitsMs`,
      label: 'Batch commits for',
      help: 'shmem_batch_commits_duration_ms. A patch, or half of shared memory, sends the request sooner.',
      unit: 'ms',
      min: 1,
      max: 5000,
      zeroLabel: 'no time',
    },
    {
      type: 'toggle',
      path: `${at}.writesOnIpcThread`,
      label: 'Writes on the IPC thread',
      help: 'As in traced_probes: a stalling writer sends the pending request itself, and gives up after 15 s.',
    },
  ];
}

export function producerFields({ buffer, workload }: Scenario<PerfettoSettings>): SettingField[] {
  const { producers } = buffer;
  const processCount = Math.max(0, ...workload.groups.map(({ process }) => process)) + 1;
  const fields = producers.slice(0, processCount).flatMap((_, process): SettingField[] => {
    const coversRest = process === producers.length - 1 && processCount > producers.length;
    const label = processCount === 1 ? 'Producer' : `Process ${process}${coversRest ? ' and later' : ''}`;
    return [
      { type: 'heading', label },
      ...(process > 0 ? [sharedMemoryField(buffer, process)] : []),
      ...fieldsOf(process),
    ];
  });
  if (processCount <= producers.length) return fields;
  const label = `Give process ${producers.length} its own settings`;
  return [...fields, { type: 'action', path: 'buffer.producers', label, value: [...producers, producers.at(-1)] }];
}
