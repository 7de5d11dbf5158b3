import type { FuchsiaSettings } from '../../pipeline/fuchsia/settings';
import { KIB, MIB } from '../../units';
import { partOfRunMs } from '../settings/demand';
import type { DesignContent } from '../types';
import { formatMs } from '../words/format';

const PAGE_BYTES = 4 * KIB;
/** What Perfetto's service manages by default: a chunk of 4 KiB in 2 µs. */
const SAVED_BYTES_PER_MS = 2 * MIB;

export const design: DesignContent<FuchsiaSettings> = {
  assumptions: ({ buffer: { saveDelayMs, messageDelayMs } }) => [
    { text: `Fuchsia’s manager saves in ${formatMs(saveDelayMs)}`, ideal: { path: 'buffer.saveDelayMs', value: 0 } },
    { text: `its messages take ${formatMs(messageDelayMs)}`, ideal: { path: 'buffer.messageDelayMs', value: 0 } },
  ],

  termsOf({ mode, sizeBytes }, { processes, bytes, durationMs }) {
    const halfFillsInMs = (durationMs * sizeBytes * processes) / 2 / Math.max(1, bytes);
    return {
      sizeBytes: sizeBytes * processes,
      readEveryMs: mode === 'streaming' ? Number(Math.min(halfFillsInMs, durationMs).toPrecision(2)) : undefined,
      keeps: mode === 'circular' ? 'newest' : 'oldest',
    };
  },

  settingsOn({ sizeBytes, readEveryMs, keeps }, demand) {
    const pages = Math.floor(Math.min(sizeBytes, 256 * MIB) / demand.processes / PAGE_BYTES);
    const bytesEach = Math.max(1, pages) * PAGE_BYTES;
    return {
      mode: readEveryMs !== undefined ? 'streaming' : keeps === 'newest' ? 'circular' : 'oneshot',
      sizeBytes: bytesEach,
      saveDelayMs: Number((bytesEach / 2 / SAVED_BYTES_PER_MS).toPrecision(2)),
      messageDelayMs: partOfRunMs(demand, 1000, 0.1),
    };
  },
};
