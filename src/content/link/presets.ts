import type { LinkSettings } from '../../pipeline/link/settings';
import type { ScenarioInput } from '../../pipeline/scenario/scenario';
import type { Playback, Preset } from '../types';

/** A tenth of a millisecond each second: a batch takes half a second to cover the default delay. */
export const SLOW_MOTION: Playback = { pace: 'clock', speed: 0.0001 };

/** Calls and records cost more than by default, so that each step of a batch lasts long enough to be seen. */
function scenarioWith(link: Partial<LinkSettings>): ScenarioInput {
  return {
    durationMs: 3,
    workload: {
      groups: ['ui', 'gpu', 'net', 'disk'].map((name) => ({ name, recordsPerSecond: 25_000, sizeBytes: 128 })),
    },
    buffer: { kind: 'spsc', sizeBytes: 2048, readEveryMs: 0.005 },
    link: {
      callNs: 12_000,
      sendRecordNs: 2000,
      receiveRecordNs: 3000,
      wireBytesPerNs: 0.064,
      delayNs: 60_000,
      lingerNs: 200_000,
      ...link,
    },
  };
}

export const LINK_PRESETS: readonly Preset[] = [
  {
    name: 'link-sync',
    title: 'A synchronous link',
    watchFor: 'Each record waits for a reply. Both ends sit idle, yet the link backs up and the buffer drops records.',
    scenario: scenarioWith({ mode: 'sync', batchSize: 1, queueSize: 8, credits: 48, creditsPerReturn: 8 }),
    playback: SLOW_MOTION,
    stage: 'link',
  },
  {
    name: 'link-batched',
    title: 'A batched link',
    watchFor: 'The same records go eight to a call, with credits coming back behind them. Nothing is lost.',
    scenario: scenarioWith({ mode: 'async', batchSize: 8, queueSize: 16, credits: 48, creditsPerReturn: 8 }),
    playback: SLOW_MOTION,
    stage: 'link',
  },
];
