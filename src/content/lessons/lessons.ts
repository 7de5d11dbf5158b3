import { basics } from './basics';
import { bigPackets } from './big-packets';
import { datadog } from './datadog';
import { flightRecorder } from './flight-recorder';
import { flushes } from './flushes';
import { incrementalState } from './incremental-state';
import { link } from './link';
import { modes } from './modes';
import { provider } from './provider';
import { ring } from './ring';
import { sharedMemory } from './shared-memory';
import { sizing } from './sizing';
import { spsc } from './spsc';
import type { Lesson } from './types';

export const LESSONS: readonly Lesson[] = [
  basics,
  modes,
  ring,
  bigPackets,
  sharedMemory,
  flushes,
  incrementalState,
  flightRecorder,
  sizing,
  provider,
  spsc,
  datadog,
  link,
];

export function findLesson(id: string): Lesson | undefined {
  return LESSONS.find((lesson) => lesson.id === id);
}
