import type { SketchSettings } from '../../pipeline/sketch/settings';
import type { SKETCH_CAUSES, SKETCH_EVENTS, SketchCounter } from '../../pipeline/sketch/vocabulary';
import { type Demand, partOfRunMs, roomFor } from '../settings/demand';
import type { BufferContent } from '../types';
import { adjust } from './adjust';
import { formatRoom } from './amounts';
import { design } from './design';
import { causes, counters, glossary } from './explanations';
import { headlines } from './headlines';
import { interventions } from './interventions';
import { presets } from './presets';
import { prose } from './prose';
import { sentences } from './sentences';
import { settings } from './settings-form';

const READS_IN_A_RUN = 8;
const MAIN_COUNTERS = { drop: 'records_dropped', overwrite: 'records_overwritten', wait: 'records_waiting' } as const;

function settingsFor(demand: Demand): Record<string, unknown> {
  return {
    capacity: roomFor([8, demand.records / READS_IN_A_RUN], 2 ** 20),
    timerMs: partOfRunMs(demand, READS_IN_A_RUN),
  };
}

export const content: BufferContent<SketchSettings, typeof SKETCH_EVENTS, keyof typeof SKETCH_CAUSES, SketchCounter> = {
  kind: 'sketch',
  order: 5,
  title: 'Sketch your own',
  recordNoun: { one: 'record', many: 'records' },
  sinkNoun: 'output',
  modelled:
    'A design of your own. With the right choices it matches recordings of OpenTelemetry JS’s BatchSpanProcessor ' +
    '(2.12.2 and 1.9.1) and of LTTng-UST 2.13.',
  leftOut: [
    'Real bytes: records are counted, not stored. A slot is taken to cost the workload’s mean record size.',
    'Threads, locks and memory ordering: each write happens at one instant.',
    'A waiting writer’s slowing down: its later records still come on time, and wait in line.',
    'Retries of a read.',
  ],
  summary: (buffer) => `Sketch · ${formatRoom(buffer, buffer.capacity)}${buffer.rings === 'shared' ? '' : ' each'}`,
  headlines,
  sentences,
  causes,
  counters,
  statMeanings: {
    buffer_size: 'The room in all the rings together. It is unset where room counts in slots.',
    bytes_written: 'The size of the records that went into a ring, without the headers of blocks.',
    bytes_read: 'The size of the records that the reader has taken.',
    bytes_overwritten: 'The size of the unread records that gave way to new ones.',
    write_wrap_count: 'How often a write cursor has reached the end of its ring, in all the rings together.',
    chunks_written: 'Blocks that have been closed.',
    chunks_read: 'Blocks that the reader has taken.',
    chunks_overwritten: 'Unread blocks that gave way to new ones.',
    padding_bytes_written: 'Room left unused at the end of closed blocks.',
  },
  counterCauses: {
    records_dropped: ['full', 'too_large'],
    records_overwritten: ['overwritten'],
    bytes_overwritten: ['overwritten'],
    chunks_overwritten: ['overwritten'],
  },
  gauges: {
    fill: 'room in use',
    mainLoss: ({ whenFull }) => MAIN_COUNTERS[whenFull],
    gaps: [
      {
        counter: 'records_overwritten',
        causes: ['overwritten'],
        why: 'this also counts those that a snapshot had saved',
      },
    ],
  },
  settingsFor,
  design,
  settings,
  prose,
  adjust,
  interventions,
  glossary,
  presets,
};
