/** Files that people bring but that hold no buffer statistics, each with what it is and what to do. */
import { lineOfStrayControl } from './text/decode-text';

const RECORD_PROTOBUF =
  "It holds no buffer statistics. Record again in Perfetto's protobuf format, and open that file.";
const UNPACK = 'Unpack it, and open the trace inside.';
const NOT_A_TRACE =
  'It was not recorded through a Perfetto or Fuchsia trace buffer, so there is no buffer to diagnose.';

export const WHAT_CAN_BE_OPENED = 'Ringscope opens Perfetto traces, Fuchsia .fxt traces, TraceConfigs and BufferStats.';

/** Each test is on the file's first bytes, read as Latin-1. */
const SIGNATURES: readonly (readonly [test: (head: string) => boolean, message: string])[] = [
  [(head) => head.startsWith('ustar', 257), `This is a tar archive. ${UNPACK}`],
  [(head) => ['PK\x03\x04', 'PK\x05\x06'].some((magic) => head.startsWith(magic)), `This is a zip archive. ${UNPACK}`],
  [(head) => head.startsWith('7z\xbc\xaf'), `This is a 7-Zip archive. ${UNPACK}`],
  [(head) => head.startsWith('\xfd7zXZ'), 'This file is compressed with xz. Decompress it first, with xz -d.'],
  [(head) => /^BZh\d1AY/.test(head), 'This file is compressed with bzip2. Decompress it first, with bzip2 -d.'],
  [(head) => head.startsWith('PERFILE2'), `This is a Linux perf recording. ${NOT_A_TRACE}`],
  [(head) => head.startsWith('SIMPLEPERF'), `This is a simpleperf profile. ${NOT_A_TRACE}`],
  [(head) => /^(?:SLOW|\*version)/.test(head), `This is an ART method trace. ${NOT_A_TRACE}`],
  [(head) => head.startsWith('JAVA PROFILE'), `This is a Java heap dump. ${NOT_A_TRACE}`],
  [
    (head) => head.startsWith('SQLite format 3'),
    'This is an SQLite database. Paste the rows of its stats table instead.',
  ],
  [
    (head) => head.slice(0, 128).includes('TRACE:\nx\x9c'),
    `This is a compressed atrace (systrace). ${RECORD_PROTOBUF}`,
  ],
  [(head) => /^(?:\x89PNG|\xff\xd8\xff|GIF8|%PDF)/.test(head), `This is a picture or a PDF. ${WHAT_CAN_BE_OPENED}`],
];

const TEXT_SIGNATURES: readonly (readonly [test: RegExp, message: string])[] = [
  [/^\s*\{\s*"(?:meta|libs)"/, `This is a Firefox profile. ${NOT_A_TRACE}`],
  [/^\s*[[{](?=[^]*"(?:traceEvents|ph|systemTraceEvents)"\s*:)/, `This is a Chrome JSON trace. ${RECORD_PROTOBUF}`],
  [/^# tracer: \w+$|^TRACE:$|^cpus=\d/m, `This is a systrace (ftrace text). ${RECORD_PROTOBUF}`],
  [/^\s*<(?:!doctype html|html)/i, `This is an HTML page, such as a systrace report. ${RECORD_PROTOBUF}`],
  [/-\d+ +(?:\( *[\d-]+\) +)?\[\d{3}\] [\w. ]{0,12}\d+\.\d+: /, `This is a systrace (ftrace text). ${RECORD_PROTOBUF}`],
  [/^version https:\/\/git-lfs/, 'This is a Git LFS pointer, not the file itself. Fetch the file with git lfs pull.'],
];

export function describeBySignature(head: Uint8Array): string | undefined {
  const start = String.fromCharCode(...head.subarray(0, 512));
  return SIGNATURES.find(([test]) => test(start))?.[1];
}

export function describeText(text: string): string | undefined {
  return TEXT_SIGNATURES.find(([test]) => test.test(text.slice(0, 4096)))?.[1];
}

export function describeUnknownText(text: string): string {
  if (text.trim() === '') return `The file is empty, apart from blank space. ${WHAT_CAN_BE_OPENED}`;
  if (!/^\s*[[{]/.test(text)) return `This text is neither a TraceConfig nor BufferStats. ${WHAT_CAN_BE_OPENED}`;
  return `This is JSON with no BufferStats in it. If it is a Chrome JSON trace, record again in Perfetto's protobuf format.`;
}

export function describeUnknownBinary(head: Uint8Array): string {
  const line = lineOfStrayControl(head);
  if (line) return `This text has a control character, such as NUL, on line ${line}. Remove it.`;
  const wasRedirected = (head[0] === 0x0d && head[1] === 0x0a) || (head[0] === 0xff && head[1] === 0xfe);
  if (!wasRedirected) return `This is not a kind of file that is known here. ${WHAT_CAN_BE_OPENED}`;
  return 'This looks like a binary file that a terminal or a PowerShell redirection has rewritten as text, which cannot be undone. Copy it again with adb pull.';
}
