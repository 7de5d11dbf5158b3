import type { CentralBuffer, CentralBufferConfig, CentralBufferListener } from './central-buffer';
import { HEADER_BYTES } from './record-header';
import { V1Buffer } from './v1-buffer';
import { V2Buffer } from './v2-buffer';

const MAX_CENTRAL_BUFFER_BYTES = 2 ** 30;

export function createCentralBuffer(
  { version, sizeBytes, policy }: CentralBufferConfig,
  listener: CentralBufferListener,
): CentralBuffer {
  if (!Number.isInteger(sizeBytes) || sizeBytes <= 0 || sizeBytes > MAX_CENTRAL_BUFFER_BYTES) {
    throw new RangeError(
      `A central buffer's size is a whole number of bytes, above 0 and up to 1 GiB, not ${sizeBytes}`,
    );
  }
  if (policy !== 'overwrite' && policy !== 'discard') {
    throw new RangeError(`A central buffer's policy is "overwrite" or "discard", not ${JSON.stringify(policy)}`);
  }
  if (version === 'v2') return new V2Buffer(sizeBytes, policy, listener);
  if (version !== 'v1')
    throw new RangeError(`A central buffer's version is "v1" or "v2", not ${JSON.stringify(version)}`);
  if (sizeBytes % HEADER_BYTES !== 0) throw new RangeError(`A V1 buffer's size is a multiple of 16, not ${sizeBytes}`);
  return new V1Buffer(sizeBytes, policy, listener);
}
