import { KIB } from '../../units';
import type { Preset, Playback } from '../types';

const REAL_TIME: Playback = { pace: 'clock', speed: 1 };
const THREADS = ['http', 'grpc', 'jobs', 'db'];

/** Few enough traces to follow one by one. */
const QUIET_WORKLOAD = {
  groups: THREADS.map((name) => ({
    name,
    pattern: 'random' as const,
    recordsPerSecond: 6,
    sizeBytes: KIB,
    maxSizeBytes: 3 * KIB,
    hugeSizeBytes: 128 * KIB,
  })),
};

export const presets: Preset[] = [
  {
    name: 'agent-outage',
    title: 'Datadog: an Agent outage',
    watchFor:
      'Policy drops, an oversize trace, a 503, a timeout and a close. Two of these escape every tracking point.',
    playback: REAL_TIME,
    controls: ['fail-agent', 'hang-agent'],
    scenario: {
      durationMs: 24_000,
      workload: QUIET_WORKLOAD,
      sampler: { kind: 'hash', rate: 0.7 },
      buffer: { kind: 'datadog', queueCapacity: 32, payloadBytes: 96 * KIB, responseMs: 300, timeoutMs: 3000 },
      interventions: [
        { atMs: 3000, action: 'huge-record', writer: 1, sizeBytes: 128 * KIB },
        { atMs: 5500, action: 'fail-agent', durationMs: 2000, status: 503 },
        { atMs: 9500, action: 'hang-agent', durationMs: 1500 },
        { atMs: 18_000, action: 'slow-agent', durationMs: 1200, responseMs: 2800 },
        { atMs: 19_200, action: 'switch-policy', active: false },
        { atMs: 19_500, action: 'close-writer' },
      ],
    },
  },
  {
    name: 'loss-example',
    title: 'Datadog: 100,000 traces, 9,950 delivered',
    watchFor:
      'Nine traces in ten are sampled out on purpose. Then one slow send fills the queue, and 50 are lost by accident.',
    playback: REAL_TIME,
    scenario: {
      durationMs: 20_000,
      // 5,000 a second in all. The rates are uneven so that every tenth trace is not always the same thread's.
      workload: {
        groups: [1703, 1297, 1101, 899].map((recordsPerSecond, index) => ({
          name: THREADS[index],
          recordsPerSecond,
          sizeBytes: 2 * KIB,
          maxSizeBytes: 6 * KIB,
          hugeSizeBytes: 6 * 1024 * KIB,
        })),
      },
      sampler: { kind: 'one-in-n', n: 10 },
      buffer: { kind: 'datadog', sampling: 'gate', responseMs: 250 },
      // A send of 2,148 ms at 500 kept traces a second brings 1,074 to a queue of 1,024.
      interventions: [{ atMs: 5600, action: 'slow-agent', durationMs: 1000, responseMs: 2148 }],
    },
  },
  {
    name: 'ensure-trace',
    title: 'Datadog: block instead of drop',
    watchFor: "A slow Agent fills the queue. No sampled trace is lost, because the application's threads stop instead.",
    playback: REAL_TIME,
    scenario: {
      durationMs: 15_000,
      workload: QUIET_WORKLOAD,
      buffer: { kind: 'datadog', strategy: 'ENSURE_TRACE', queueCapacity: 32, payloadBytes: 96 * KIB, responseMs: 300 },
      interventions: [{ atMs: 3500, action: 'slow-agent', durationMs: 1200, responseMs: 4000 }],
    },
  },
];
