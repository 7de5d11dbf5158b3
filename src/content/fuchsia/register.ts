import type { FuchsiaSettings } from '../../pipeline/fuchsia/settings';
import type { FUCHSIA_EVENTS, FuchsiaCounter } from '../../pipeline/fuchsia/vocabulary';
import { KIB, MIB } from '../../units';
import { type Demand, partOfRunMs, roomFor } from '../settings/demand';
import { formatBytes } from '../words/format';
import type { BufferContent } from '../types';
import { design } from './design';
import { interventions } from './interventions';
import { settings } from './settings-form';
import { CAUSES, COUNTERS, type FuchsiaCause, GLOSSARY } from './explanations';
import { PRESETS } from './presets';
import { SENTENCES } from './sentences';
import { headlines } from './headlines';

const DROPS = ['buffer_full', 'manager_late', 'save_ignored', 'engine_halted'] as const;

function settingsFor(demand: Demand): Record<string, unknown> {
  const { bytes, writers, processes } = demand;
  return {
    mode: 'streaming',
    // The durable area is a sixteenth of the buffer, and each thread's definitions take some of it.
    sizeBytes: roomFor([32 * KIB, bytes / 4, writers * 3200], Math.min(64, 256 / (processes + 1)) * MIB),
    saveDelayMs: partOfRunMs(demand, 40),
    messageDelayMs: partOfRunMs(demand, 1000, 0.1),
  };
}

export const content: BufferContent<FuchsiaSettings, typeof FUCHSIA_EVENTS, FuchsiaCause, FuchsiaCounter> = {
  kind: 'fuchsia',
  headlines,
  order: 2,
  title: 'Fuchsia trace buffer',
  recordNoun: { one: 'event', many: 'events' },
  sinkNoun: 'archive',
  modelled: 'Fuchsia’s trace engine, provider library and trace manager as of February 2021, with the engine’s quirks.',
  leftOut: [
    'Races between writers: one writes at a time',
    'Two quirks of the manager: saving a streaming half twice, and missing a record that ends exactly at its area’s end',
    'Newer Fuchsia: ProviderV2, whose requests have replies, Flush, category wildcards, and its mends of the quirks',
  ],
  summary: ({ mode, sizeBytes }) => `Fuchsia ${mode} · ${formatBytes(sizeBytes)}`,
  sentences: SENTENCES,
  causes: CAUSES,
  counters: COUNTERS,
  statMeanings: {
    buffer_size: 'The size of the provider’s whole buffer: header, durable area and halves.',
    bytes_written: 'Bytes of the records that found room, definitions included.',
    bytes_overwritten:
      'Bytes of unsaved records in the halves that were thrown away. The real engine does not count them.',
    bytes_read: 'Bytes that the manager copied from this buffer to the archive.',
    write_wrap_count: 'Switches between the halves. Unlike wrapped_count, no Start resets it.',
  },
  counterCauses: {
    num_records_dropped: DROPS,
    bytes_overwritten: ['half_discarded'],
    wrapped_count: ['half_discarded'],
    durable_data_end: ['engine_halted'],
  },
  gauges: {
    fill: 'unsaved in the buffer',
    mainLoss: ({ mode }) => (mode === 'circular' ? 'bytes_overwritten' : 'num_records_dropped'),
    gaps: [
      {
        counter: 'num_records_dropped',
        causes: ['half_discarded'],
        why: 'the engine does not count throwing away a half as dropping',
      },
      {
        counter: 'num_records_dropped',
        causes: DROPS,
        why: 'this is the engines’ own count, which a restart can reset',
      },
    ],
  },
  settingsFor,
  design,
  settings,
  interventions,
  glossary: GLOSSARY,
  presets: PRESETS,
};
