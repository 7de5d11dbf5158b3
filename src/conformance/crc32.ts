import { crc32 as zlibCrc32 } from 'node:zlib';

/** The CRC-32 of zlib and PNG, which the recorded cases use to stand for a run of bytes. */
export function crc32(bytes: Uint8Array): number {
  return bytes.length === 0 ? 0 : zlibCrc32(bytes);
}
