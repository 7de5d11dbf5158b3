/** The last stage of reading, one for each kind of file. */
import { formatBytes } from '../content/words/format';
import { InputError } from '../pipeline/scenario/input-error';
import { ChromeTraceReader, OVERFLOW_MARK } from './chrome/trace-reader';
import { outlineOfBinary } from './config/outline';
import { readBinaryConfig } from './config/read-binary';
import { damageFinding } from './diagnosis/diagnose';
import { emptyEvidence } from './diagnosis/evidence';
import { fxtFindings } from './fxt/findings';
import { FxtReader } from './fxt/fxt-reader';
import type { Reading } from './inspection';
import { LIMITS } from './limits';
import { LogScanner } from './logs/logs';
import { describeUnknownBinary, QUIET_LOG, WHAT_CAN_BE_OPENED } from './other-formats';
import { readText } from './read-text';
import { advise, configReading, statsReading } from './readings';
import type { FileKind } from './recognise';
import { decodeTraceStats } from './stats/trace-stats';
import { decodeBufferStats, decodeDelimitedBufferStats, type ExactBufferStats } from './stats/wire';
import type { ExpansionBudget } from './stream/expansion-budget';
import { type ByteSink, concatenate, type Damage, type StopReading } from './stream/sink';
import { decodingInto } from './stream/text-stream';
import { decodeText } from './text/decode-text';
import { summariseTrace } from './trace/summary';
import { TraceReader } from './trace/trace-reader';

export interface FileReader {
  input: ByteSink;
  /** `stop` says why the stream ended early, if it did. */
  finish(stop: StopReading | undefined, isCompressed: boolean): Reading;
}

function toDamage(stop: StopReading | undefined, offsetBytes: number): Damage | undefined {
  return stop && { cause: stop.reason, message: stop.message, offsetBytes };
}

export function nothingReadable(stop: StopReading): InputError {
  const state = { 'cut-off': 'is cut off', damaged: 'is damaged', limit: 'is beyond a limit' }[stop.reason];
  return new InputError(`The file ${state}, and nothing in it can be read: ${stop.message}.`);
}

function traceReader(budget: ExpansionBudget): FileReader {
  const reader = new TraceReader(budget);
  const finish: FileReader['finish'] = (stop, isCompressed) => {
    if (stop && reader.packets === 0) throw nothingReadable(stop);
    const trace = summariseTrace(reader);
    const damage = toDamage(stop, reader.input.offsetBytes);
    const advised = advise(trace, damage && damageFinding(damage, trace.packets, 'packet', isCompressed));
    return { format: 'perfetto-trace', trace, damage, ...advised };
  };
  return { input: reader.input, finish };
}

function fxtReader(): FileReader {
  const reader = new FxtReader();
  const finish: FileReader['finish'] = (stop, isCompressed) => {
    const fxt = reader.summarise();
    const damage = toDamage(stop, reader.offsetBytes);
    const findings = damage ? [damageFinding(damage, fxt.records, 'record', isCompressed)] : [];
    return { format: 'fuchsia-trace', fxt, damage, findings: [...findings, ...fxtFindings(fxt, !damage)] };
  };
  return { input: reader, finish };
}

function chromeReader(): FileReader {
  const reader = new ChromeTraceReader();
  const finish: FileReader['finish'] = (stop, isCompressed) => {
    if (stop && reader.events === 0) throw nothingReadable(stop);
    const { chrome, evidence } = reader.summarise();
    const damage = toDamage(stop, reader.splitter.offset);
    const { findings } = advise(evidence, damage && damageFinding(damage, chrome.events, 'event', isCompressed));
    const isMarked = chrome.hasOverflowMark && evidence.points.length === 0;
    return {
      format: 'chrome-json',
      chrome,
      evidence,
      damage,
      findings: isMarked ? [OVERFLOW_MARK, ...findings] : findings,
    };
  };
  return { input: decodingInto(reader.splitter), finish };
}

function logReader(): FileReader {
  const scanner = new LogScanner();
  const finish: FileReader['finish'] = (stop) => {
    const reading = scanner.finish();
    if (!reading) throw stop ? nothingReadable(stop) : new InputError(QUIET_LOG);
    if (!stop) return reading;
    const detail = `Reading stopped: ${stop.message}. The results cover what came before.`;
    const findings = reading.findings.filter(({ code }) => code !== 'no-loss');
    return {
      ...reading,
      findings: [{ code: 'incomplete', severity: 'warning', title: 'The text ends early', detail }, ...findings],
    };
  };
  return { input: decodingInto(scanner.input), finish };
}

function readTextFile(bytes: Uint8Array): Reading {
  const decoded = decodeText(bytes);
  if (!decoded) throw new InputError(describeUnknownBinary(bytes));
  return readText(decoded);
}

function readTraceStats(bytes: Uint8Array): Reading {
  const { buffers, service } = decodeTraceStats(bytes);
  return statsReading({ ...emptyEvidence(), points: [{ buffers }], service });
}

function readBuffers(buffers: ExactBufferStats[]): Reading {
  return statsReading({ ...emptyEvidence(), points: [{ buffers }] });
}

/** Each message is one buffer's. */
function readDelimitedBuffers(bytes: Uint8Array): Reading {
  const buffers = [];
  for (let at = 0; at < bytes.length;) {
    const { stats, end } = decodeDelimitedBufferStats(bytes, at);
    if (buffers.push(stats) > LIMITS.buffers) throw new InputError(`There are over ${LIMITS.buffers} buffers.`);
    at = end;
  }
  return readBuffers(buffers);
}

/** Configs and statistics are small, and mean nothing in part, so they are read whole. */
function documentReader(read: (bytes: Uint8Array) => Reading): FileReader {
  let held: Uint8Array = new Uint8Array(0);
  let heldBytes = 0;
  const push = (bytes: Uint8Array): void => {
    if (heldBytes + bytes.length > LIMITS.documentBytes) {
      const limit = formatBytes(LIMITS.documentBytes);
      throw new InputError(
        `This is neither a trace nor a log, and anything else may be at most ${limit}. ${WHAT_CAN_BE_OPENED}`,
      );
    }
    if (heldBytes + bytes.length > held.length) held = concatenate(held, new Uint8Array(held.length + bytes.length));
    held.set(bytes, heldBytes);
    heldBytes += bytes.length;
  };
  const finish: FileReader['finish'] = (stop) => {
    if (stop) throw nothingReadable(stop);
    return read(held.subarray(0, heldBytes));
  };
  return { input: { push, end: () => undefined }, finish };
}

export const FILE_READERS: Record<Exclude<FileKind, 'gzip' | 'zstd'>, (budget: ExpansionBudget) => FileReader> = {
  trace: traceReader,
  fxt: fxtReader,
  'chrome-json': chromeReader,
  log: logReader,
  text: () => documentReader(readTextFile),
  'binary-config': () => documentReader((bytes) => configReading(readBinaryConfig(bytes), outlineOfBinary(bytes))),
  'binary-trace-stats': () => documentReader(readTraceStats),
  'binary-buffer-stats': () => documentReader((bytes) => readBuffers([decodeBufferStats(bytes)])),
  'delimited-buffer-stats': () => documentReader(readDelimitedBuffers),
};
