import type { SpscSettings } from '../../pipeline/spsc/settings';
import { MIB } from '../../units';
import type { DesignContent } from '../types';
import { formatMs } from '../words/format';

export const design: DesignContent<SpscSettings> = {
  assumptions: ({ buffer: { commitAfterMs } }) => [
    { text: 'reading an SPSC ring takes no time' },
    {
      text: `a record is committed ${commitAfterMs === 0 ? 'at once' : `within ${formatMs(commitAfterMs)}`}`,
      ideal: { path: 'buffer.commitAfterMs', value: 0 },
    },
  ],

  termsOf: ({ sizeBytes, readEveryMs }) => ({ sizeBytes, readEveryMs: readEveryMs || undefined, keeps: 'oldest' }),

  settingsOn({ sizeBytes, readEveryMs = 0 }, demand) {
    const writers = Math.max(1, demand.writers);
    // Each ring is a power of two, so take the nearest rather than let it be rounded down.
    const power = Math.min(Math.round(Math.log2(sizeBytes / writers)), Math.floor(Math.log2((256 * MIB) / writers)));
    return { sizeBytes: writers * 2 ** Math.max(6, power), readEveryMs };
  },
};
