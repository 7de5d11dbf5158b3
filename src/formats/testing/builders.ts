import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import fc from 'fast-check';
import { inspect } from '../inspect';
import { encodeBufferStats } from '../stats/wire';

/** A protobuf message from [field, value] pairs. A value is an integer, a string, bytes or another list of pairs. */
export function message(fields) {
  const writer = new BinaryWriter();
  for (const [field, value] of fields) {
    if (typeof value === 'number' || typeof value === 'bigint') writer.tag(field, WireType.Varint).uint64(value);
    else if (typeof value === 'string') writer.tag(field, WireType.LengthDelimited).string(value);
    else writer.tag(field, WireType.LengthDelimited).bytes(Array.isArray(value) ? message(value) : value);
  }
  return writer.finish();
}

export const traceOf = (packets) => message(packets.map((packet) => [1, packet]));

export const eventPacket = (sequenceId, atNs, ...more) => [[8, atNs], [11, [[23, 'tick']]], [10, sequenceId], ...more];

export const statsPacket = (buffers, ...more) => [
  [10, 1],
  [35, [...buffers.map((stats) => [1, encodeBufferStats(stats)]), ...more]],
];

export const configPacket = (fields) => [
  [10, 1],
  [33, fields],
];

const clock = (...values) => [1, values.map((value, index) => [index + 1, value])];

/** A snapshot that ties clock 64, incremental and in microseconds, to 5 s of boot time. */
export const INCREMENTAL_CLOCK = [clock(6, 5e9), clock(64, 100, 1, 1000)];

export const join = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part))));

/** A zstd frame of uncompressed blocks: all the framing, with no need for a compressor. */
export function zstdFrame(bytes, { blockBytes = 500, windowLog = 17 } = {}) {
  const parts = [[0x28, 0xb5, 0x2f, 0xfd, 0, (windowLog - 10) << 3]];
  for (let at = 0; at < bytes.length; at += blockBytes) {
    const block = bytes.subarray(at, at + blockBytes);
    const header = (block.length << 3) | Number(at + blockBytes >= bytes.length);
    parts.push([header & 0xff, (header >> 8) & 0xff, header >> 16], block);
  }
  return join(...parts);
}

/** Hands over the bytes in one buffer that is spoilt between pieces, as a file reader may. */
function* inPieces(bytes, pieceBytes) {
  const piece = new Uint8Array(pieceBytes);
  for (let at = 0; at < bytes.length; at += pieceBytes) {
    const part = bytes.subarray(at, at + pieceBytes);
    piece.fill(0xff).set(part);
    yield piece.subarray(0, part.length);
  }
}

export function inspected(input, pieceBytes = 65536) {
  return inspect(inPieces(typeof input === 'string' ? Buffer.from(input) : input, pieceBytes));
}

export const titles = ({ findings }, severity) =>
  findings.filter((finding) => finding.severity === severity).map(({ title }) => title);

/** The bytes after a few overwrites, insertions, deletions, repeats and cuts. */
export function mutationsOf(original, inserted = fc.uint8Array({ minLength: 1, maxLength: 6 })) {
  const edit = fc.tuple(fc.constantFrom('overwrite', 'insert', 'delete', 'repeat', 'cut'), fc.nat(), inserted);
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) =>
    edits.reduce((bytes, [kind, position, patch]) => {
      const at = position % (bytes.length + 1);
      const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
      if (kind === 'cut') return before;
      if (kind === 'repeat') return join(before, after.subarray(0, 20 * patch.length), after);
      if (kind === 'delete') return join(before, after.subarray(patch.length));
      return join(before, patch, kind === 'insert' ? after : after.subarray(patch.length));
    }, original),
  );
}
