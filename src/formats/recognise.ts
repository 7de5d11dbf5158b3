import { STAT_FIELDS } from '../buffers/buffer-stats';
import { isMagic } from '../buffers/fxt/decode';
import { InputError } from '../pipeline/scenario/input-error';
import { FieldScanner, scan, WireType } from '../buffers/field-scanner';
import { LIMITS } from './limits';
import { startsAsLog } from './logs/logs';
import { describeBySignature, describeText, describeUnknownBinary } from './other-formats';
import { startsWithZstd } from './stream/zstd-guard';
import { decodeText } from './text/decode-text';

export type BinaryKind = 'trace' | 'binary-config' | 'binary-trace-stats' | 'binary-buffer-stats';
export type FileKind = 'gzip' | 'zstd' | 'fxt' | 'chrome-json' | 'log' | 'text' | 'delimited-buffer-stats' | BinaryKind;

const BUFFER_SIZE_FIELD = 12;
/** `fill_policy`, the two clone options, `name` and `experimental_mode`. */
const OTHER_BUFFER_CONFIG_FIELDS = [4, 5, 6, 7, 8];
const MOST_LEADING_FIELDS = 256;

/**
 * A trace, a config and TraceStats all open with field 1, so the message inside has to tell them apart. In a packet,
 * fields 1, 4 and 12 are messages; in the other two they are numbers.
 */
function kindOfFirstMessage(fields: FieldScanner, isWhole: boolean): BinaryKind | undefined {
  const numbers = new Set<number>();
  while (fields.next()) if (fields.wireType === WireType.varint) numbers.add(fields.field);
  if (fields.fault === 'malformed' || (fields.fault === 'cut-off' && isWhole)) return undefined;
  if (numbers.has(BUFFER_SIZE_FIELD)) return 'binary-trace-stats';
  if (!numbers.has(1) && !numbers.has(4)) return 'trace';
  const isBufferConfig = [...numbers].every((field) => field === 1 || OTHER_BUFFER_CONFIG_FIELDS.includes(field));
  return isBufferConfig ? 'binary-config' : undefined;
}

function kindOfProtobuf(head: Uint8Array): BinaryKind | undefined {
  const fields = scan(head);
  let isAllCounters = true;
  let hasBufferSize = false;
  for (let seen = 0; seen < MOST_LEADING_FIELDS; seen++) {
    const isWhole = fields.next();
    if (fields.isDelimited(1) && (isWhole || fields.missingBytes > 0)) {
      const inner = new FieldScanner().reset(head, fields.start, isWhole ? fields.at : head.length);
      // Any bytes may happen to look like a packet after other fields, unless it is whole and holds something.
      return seen === 0 || (isWhole && fields.value > 0) ? kindOfFirstMessage(inner, isWhole) : undefined;
    }
    if (!isWhole) break;
    isAllCounters &&= fields.wireType === WireType.varint && fields.field <= STAT_FIELDS.length;
    hasBufferSize ||= fields.field === BUFFER_SIZE_FIELD;
  }
  return fields.fault === 'none' && isAllCounters && hasBufferSize ? 'binary-buffer-stats' : undefined;
}

/** A length of 10 is also the first byte of a trace, whose packets never have a number in field 12. */
function isDelimitedBufferStats(head: Uint8Array): boolean {
  const lengths = scan(head);
  for (let count = 0; lengths.at < head.length && count < MOST_LEADING_FIELDS; count++) {
    const end = lengths.varint() + lengths.at;
    if (end <= lengths.at || end > head.length) return false;
    if (kindOfProtobuf(head.subarray(lengths.at, end)) !== 'binary-buffer-stats') return false;
    lengths.at = end;
  }
  return true;
}

function kindOfText(head: string, isWhole: boolean): FileKind {
  const isJson = /^\s*[[{]\s*["{\]]/.test(head);
  if (isJson && /"(?:traceEvents|ph|systemTraceEvents)"\s*:/.test(head)) return 'chrome-json';
  if (isWhole) return 'text';
  // DevTools saves the metadata first, and it can be long.
  if (/^\s*\{\s*"metadata"\s*:/.test(head)) return 'chrome-json';
  return startsAsLog(head) ? 'log' : 'text';
}

/** Tells what a file is from its first bytes alone. Throws for one that cannot be opened, saying what it is. */
export function recognise(head: Uint8Array): FileKind {
  if (head.length === 0) throw new InputError('The file is empty. Check that the recording finished and was copied.');
  const other = describeBySignature(head);
  if (other) throw new InputError(other);
  if (head[0] === 0x1f && head[1] === 0x8b) return 'gzip';
  if (startsWithZstd(head)) return 'zstd';
  if (head.length >= 8 && isMagic(new DataView(head.buffer, head.byteOffset), 0)) return 'fxt';
  // A text that opens with a blank line has the same first byte as a trace, so text is ruled out first.
  const decoded = decodeText(head);
  const otherText = decoded && describeText(decoded.text);
  if (otherText) throw new InputError(otherText);
  const kind = decoded
    ? kindOfText(decoded.text, head.length < LIMITS.headBytes)
    : isDelimitedBufferStats(head)
      ? 'delimited-buffer-stats'
      : kindOfProtobuf(head);
  if (!kind) throw new InputError(describeUnknownBinary(head));
  return kind;
}
