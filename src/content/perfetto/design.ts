import type { PerfettoSettings } from '../../pipeline/perfetto/settings';
import { KIB, MIB } from '../../units';
import { partOfRunMs, roomFor } from '../settings/demand';
import type { DesignContent } from '../types';
import { formatCount, formatMs, formatNs, formatValue } from '../words/format';

const USUAL_SHARED_BYTES = 256 * KIB;
/** Shared memory should last while the service writes a file, which it does without a break. */
const SERVICE_AWAY_MS = 50;

export const design: DesignContent<PerfettoSettings> = {
  assumptions: ({ buffer: { serviceDelayMs, chunkCostNs, writeBytesPerSecond, backlogRecords } }) => [
    {
      text: `Perfetto’s service answers in ${formatMs(serviceDelayMs)}`,
      ideal: { path: 'buffer.serviceDelayMs', value: 0 },
    },
    { text: `a chunk takes ${formatNs(chunkCostNs)} to copy`, ideal: { path: 'buffer.chunkCostNs', value: 0 } },
    {
      text: `a thread writes ${formatValue(writeBytesPerSecond, 'bytes-per-second')}`,
      ideal: { path: 'buffer.writeBytesPerSecond', value: 1e12 },
    },
    {
      text: `${formatCount(backlogRecords)} packets can wait for a busy thread`,
      ideal: { path: 'buffer.backlogRecords', value: 100_000 },
    },
    { text: 'shared memory counts as memory' },
  ],

  termsOf: ({ buffers, read }) => ({
    sizeBytes: buffers.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0),
    readEveryMs: read.mode === 'end' ? undefined : read.periodMs,
    keeps: buffers[0].policy === 'overwrite' ? 'newest' : 'oldest',
  }),

  settingsOn({ sizeBytes, readEveryMs, keeps }, demand) {
    const { writers, processes, largestRecordBytes, bytes, durationMs } = demand;
    const sharedWishes = [
      Math.min(USUAL_SHARED_BYTES, sizeBytes / 4),
      writers * 12 * KIB,
      largestRecordBytes * 4,
      bytes * Math.min(SERVICE_AWAY_MS / durationMs, 1 / 100),
    ];
    return {
      buffers: [
        {
          sizeBytes: Math.min(256 * MIB, Math.max(16, Math.round(sizeBytes / KIB)) * KIB),
          policy: keeps === 'newest' ? 'overwrite' : 'discard',
        },
      ],
      producers: [{ sharedMemoryBytes: roomFor(sharedWishes, Math.min(32, 128 / processes) * MIB) }],
      read: readEveryMs === undefined ? { mode: 'end' } : { mode: 'periodic', periodMs: Math.max(1, readEveryMs) },
      serviceDelayMs: partOfRunMs(demand, 1000, 0.1),
    };
  },
};
