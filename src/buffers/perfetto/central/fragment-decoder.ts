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
    let at = start;
    let length = 0;
    for (let shift = 0; shift < 28 && at < limit; shift += 7) {
      const byte = bytes[at++];
      length |= (byte & 0x7f) << shift;
      if (byte < 0x80) return this.finish(at, length, limit);
    }
    return this.decodeRest(bytes, start, at, length, limit);
  }

  /** The header has not ended within four bytes. What follows can only be redundant, or make the length absurd. */
  private decodeRest(bytes: Uint8Array, start: number, from: number, length: number, limit: number): Decoded {
    const headerLimit = Math.min(limit, start + this.maxHeaderBytes);
    let highBits = 0;
    let at = from;
    while (at < headerLimit) {
      const byte = bytes[at++];
      // The value is taken modulo 2^64, which leaves one bit of a tenth byte.
      highBits |= byte & (at - start === V2_MAX_HEADER_BYTES ? 1 : 0x7f);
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
