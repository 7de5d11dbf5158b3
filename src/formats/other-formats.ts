/** Files that people bring but that hold no buffer statistics, each with what it is and what to do. */
import { lineOfStrayControl } from './text/decode-text';

const UNPACK = 'Unpack it, and open the trace inside.';
const NOT_A_TRACE =
  'It was not recorded through a Perfetto or Fuchsia trace buffer, so there is no buffer to diagnose.';

export const WHAT_CAN_BE_OPENED =
  'Ringscope opens Perfetto, Chrome JSON and Fuchsia traces, ftrace text, configs, statistics, recording commands, and the messages of Perfetto, Datadog and OpenTelemetry.';
export const QUIET_LOG =
  "This is a log with none of Perfetto's stall lines, and no message of Datadog or OpenTelemetry about a drop. Most losses are not logged, so bring the trace.";

/** Each test is on the file's first bytes, read as Latin-1. */
const SIGNATURES: readonly (readonly [test: (head: string) => boolean, message: string])[] = [
  [(head) => head.startsWith('ustar', 257), `This is a tar archive. ${UNPACK}`],
  [(head) => ['PK\x03\x04', 'PK\x05\x06'].some((magic) => head.startsWith(magic)), `This is a zip archive. ${UNPACK}`],
  [(head) => head.startsWith('7z\xbc\xaf'), `This is a 7-Zip archive. ${UNPACK}`],
  [(head) => head.startsWith('\xfd7zXZ'), 'This file is compressed with xz. Decompress it first, with xz -d.'],
  [(head) => /^BZh\d1AY/.test(head), 'This file is compressed with bzip2. Decompress it first, with bzip2 -d.'],
  [(head) => head.startsWith('\x17\x08Dtracing'), 'This is trace-cmd’s trace.dat. Bring the text of trace-cmd report.'],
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
    'This is a compressed atrace (systrace). Record it again without -z.',
  ],
  [(head) => /^(?:\x89PNG|\xff\xd8\xff|GIF8|%PDF)/.test(head), `This is a picture or a PDF. ${WHAT_CAN_BE_OPENED}`],
];

const TEXT_SIGNATURES: readonly (readonly [test: RegExp, message: string])[] = [
  [/^\s*\{\s*"(?:meta|libs)"/, `This is a Firefox profile. ${NOT_A_TRACE}`],
  [
    /^\s*<(?:!doctype html|html)/i,
    'This is an HTML page, such as a systrace report. Paste the ftrace text inside it, from its "# tracer" line on.',
  ],
  [/^version https:\/\/git-lfs/, 'This is a Git LFS pointer, not the file itself. Fetch the file with git lfs pull.'],
];

const LANGUAGES: readonly (readonly [test: RegExp, name: string])[] = [
  [/perfetto::|->(?:set|mutable|add)_\w+\(|#include\s*[<"]|PERFETTO_DEFINE_/, 'C++'],
  [/\bPerfetto\w+_(?:set|begin)_\w+\(|\bPerfettoTracingSession\w+\(/, 'C'],
  [/\.newBuilder\(\)|\.set(?:SizeKb|DurationMs)\(/, 'Java or Kotlin'],
  [/\buse perfetto\w*::|\blet (?:mut )?\w+ = \w*Config(?:::| \{)/, 'Rust'],
  [/\.buffers\.add\(|\b\w+_pb2\b|^(?:from|import) perfetto\b/m, 'Python'],
];

export function describeSourceCode(text: string): string | undefined {
  const language = LANGUAGES.find(([test]) => test.test(text))?.[1];
  return (
    language &&
    `This is ${language} source code, which is not read. Open a trace that it records: the trace holds the config.`
  );
}

export function describeBySignature(head: Uint8Array): string | undefined {
  const start = String.fromCharCode(...head.subarray(0, 512));
  return SIGNATURES.find(([test]) => test(start))?.[1];
}

export function describeText(text: string): string | undefined {
  return TEXT_SIGNATURES.find(([test]) => test.test(text.slice(0, 4096)))?.[1];
}

export function describeUnknownText(text: string): string {
  if (text.trim() === '') return `The file is empty, apart from blank space. ${WHAT_CAN_BE_OPENED}`;
  if (/\bselect\b[^;]{0,400}\bfrom\s+stats\b/i.test(text))
    return 'This is a query with no result under it. Run it in Trace Processor, and paste the rows.';
  if (/^\s*https?:\/\/\S+\s*$/.test(text))
    return 'This is a URL, and nothing is fetched here. Download the file, and open that.';
  if (/\d\d:\d\d:\d\d/.test(text.slice(0, 400))) return QUIET_LOG;
  if (/^\s*\{\s*"nodes"\s*:/.test(text)) return `This is a V8 .cpuprofile. ${NOT_A_TRACE}`;
  const what = /^\s*[[{]/.test(text)
    ? 'This is JSON with no BufferStats, config or trace events in it'
    : 'This text is neither a TraceConfig nor BufferStats, nor a known command or log';
  return `${what}. ${WHAT_CAN_BE_OPENED}`;
}

export function describeUnknownBinary(head: Uint8Array): string {
  const line = lineOfStrayControl(head);
  if (line) return `This text has a control character, such as NUL, on line ${line}. Remove it.`;
  const wasRedirected = (head[0] === 0x0d && head[1] === 0x0a) || (head[0] === 0xff && head[1] === 0xfe);
  if (!wasRedirected) return `This is not a kind of file that is known here. ${WHAT_CAN_BE_OPENED}`;
  return 'This looks like a binary file that a terminal or a PowerShell redirection has rewritten as text, which cannot be undone. Copy it again with adb pull.';
}
