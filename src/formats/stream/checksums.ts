/** The checksums that close gzip and zlib streams. The inflater passes over them, so damage could go unseen. */
export interface Checksum {
  add(bytes: Uint8Array): void;
  /** Given the last eight bytes of the stream. */
  contradicts(tail: DataView): boolean;
  /** Whether these eight bytes are the stream's last, so that any more can only be padding. */
  isEndedBy?(tail: DataView): boolean;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? (byte >>> 1) ^ 0xedb88320 : byte >>> 1;
  return byte;
});

export class GzipChecksum implements Checksum {
  private crc = -1;
  private sizeBytes = 0;

  add(bytes: Uint8Array): void {
    let crc = this.crc;
    for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
    this.crc = crc;
    this.sizeBytes = (this.sizeBytes + bytes.length) >>> 0;
  }

  isEndedBy(tail: DataView): boolean {
    return this.sizeBytes > 0 && tail.getUint32(4, true) === this.sizeBytes;
  }

  /** If the size differs too, the tail may be padding and no trailer, which proves nothing. */
  contradicts(tail: DataView): boolean {
    return tail.getUint32(4, true) === this.sizeBytes && tail.getInt32(0, true) !== ~this.crc;
  }
}

const ADLER_MODULUS = 65521;
/** The longest run after which both sums still fit in a small integer. */
const ADLER_RUN_BYTES = 2048;

export class ZlibChecksum implements Checksum {
  private low = 1;
  private high = 0;

  add(bytes: Uint8Array): void {
    let { low, high } = this;
    for (let at = 0; at < bytes.length; low %= ADLER_MODULUS, high %= ADLER_MODULUS) {
      for (const end = Math.min(at + ADLER_RUN_BYTES, bytes.length); at < end; at++) high += low += bytes[at];
    }
    this.low = low;
    this.high = high;
  }

  contradicts(tail: DataView): boolean {
    return tail.getUint16(4) !== this.high || tail.getUint16(6) !== this.low;
  }
}
