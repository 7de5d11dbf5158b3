import { DROP_MARKER } from './central-buffer';

export const Decoded = { FRAGMENT: 0, NOTHING: 1, MARKER: 2, CORRUPT: 3 } as const;
export type Decoded = (typeof Decoded)[keyof typeof Decoded];

export const V1_MAX_HEADER_BYTES = 4;
export const V2_MAX_HEADER_BYTES = 10;

/** Reads a fragment's length header, a protobuf varint. The results are fields, so nothing is allocated. */
export class FragmentDecoder {
  /** Where the header ended, or where decoding gave up. */
  dataStart = 0;
  /** Where the fragment ends. Set only for `Decoded.FRAGMENT`. */
  dataEnd = 0;

  constructor(private readonly maxHeaderBytes: number) {}

  decode(bytes: Uint8Array, start: number, limit: number): Decoded {
    if (start + 4 <= limit) {
      // The two forms that real writers use: one byte, and four bytes of which the last two are redundant.
      const low = bytes[start];
      if (low < 0x80) return this.finish(start + 1, low, limit);
      const high = bytes[start + 1];
      if (high >= 0x80 && bytes[start + 2] === 0x80 && bytes[start + 3] === 0) {
        return this.finish(start + 4, (low & 0x7f) | ((high & 0x7f) << 7), limit);
      }
    }
    return this.decodeAnyForm(bytes, start, limit);
  }

  private decodeAnyForm(bytes: Uint8Array, start: number, limit: number): Decoded {
    const headerLimit = Math.min(limit, start + this.maxHeaderBytes);
    let length = 0;
    let highBits = 0;
    let at = start;
    for (let shift = 0; at < headerLimit; shift += 7) {
      const byte = bytes[at++];
      // Past four bytes a header is either redundant or absurd. Its value is taken modulo 2^64.
      if (shift < 28) length |= (byte & 0x7f) << shift;
      else highBits |= byte & (shift === 63 ? 1 : 0x7f);
      if (byte >= 0x80) continue;
      if (highBits === 0) return this.finish(at, length, limit);
      break;
    }
    this.dataStart = at;
    return start >= limit ? Decoded.NOTHING : Decoded.CORRUPT;
  }

  private finish(dataStart: number, length: number, limit: number): Decoded {
    this.dataStart = dataStart;
    if (length > limit - dataStart) return length === DROP_MARKER ? Decoded.MARKER : Decoded.CORRUPT;
    this.dataEnd = dataStart + length;
    return Decoded.FRAGMENT;
  }
}
