/** The last stage of reading, one for each kind of file. */
import { formatBytes, formatCount } from '../content/words/format';
import { InputError } from '../pipeline/scenario/input-error';
import { readBinaryConfig } from './config/read-binary';
import { readTextConfig } from './config/read-text';
import type { TraceConfig } from './config/schema';
import { checkConfig, serviceSurprises } from './config/service-checks';
import { damageFinding, diagnose } from './diagnosis/diagnose';
import { emptyEvidence, type Evidence } from './diagnosis/evidence';
import type { Finding } from './finding';
import { fxtFindings } from './fxt/findings';
import { FxtReader } from './fxt/fxt-reader';
import type { Contents } from './inspection';
import { LIMITS } from './limits';
import { describeUnknownBinary, WHAT_CAN_BE_OPENED } from './other-formats';
import { type FileKind, recogniseText } from './recognise';
import { readPastedStats } from './stats/pasted-stats';
import { decodeTraceStats } from './stats/trace-stats';
import { decodeBufferStats } from './stats/wire';
import type { ExpansionBudget } from './stream/expansion-budget';
import { type ByteSink, concatenate, type Damage, type StopReading } from './stream/sink';
import { decodeText } from './text/decode-text';
import { summariseTrace } from './trace/summary';
import { TraceReader } from './trace/trace-reader';

export type Reading = Contents & { findings: Finding[]; damage?: Damage };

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
    const findings = damage ? [damageFinding(damage, trace.packets, 'packet', isCompressed)] : [];
    findings.push(...diagnose(trace));
    // The recording shows what came of the config, so its oddities are only remarks here.
    for (const remark of trace.config ? serviceSurprises(trace.config) : [])
      findings.push({ ...remark, severity: 'info' });
    if (trace.pointsLeftOut > 0) {
      const detail = `${formatCount(trace.pointsLeftOut)} points before the last are not listed. The totals are complete.`;
      findings.push({ severity: 'info', title: 'There are too many statistics packets to list', detail });
    }
    return { format: 'perfetto-trace', trace, damage, findings };
  };
  return { input: reader.input, finish };
}

function fxtReader(): FileReader {
  const reader = new FxtReader();
  const finish: FileReader['finish'] = (stop, isCompressed) => {
    const fxt = reader.summarise();
    const damage = toDamage(stop, reader.offsetBytes);
    const findings = damage ? [damageFinding(damage, fxt.records, 'record', isCompressed)] : [];
    return { format: 'fuchsia-trace', fxt, damage, findings: [...findings, ...fxtFindings(fxt)] };
  };
  return { input: reader, finish };
}

function configReading(config: TraceConfig, findings: Finding[] = []): Reading {
  return { format: 'trace-config', config, findings: [...findings, ...checkConfig(config)] };
}

function statsReading(evidence: Evidence, findings: Finding[] = []): Reading {
  return { format: 'buffer-stats', points: evidence.points, findings: [...diagnose(evidence), ...findings] };
}

function readText(bytes: Uint8Array): Reading {
  const decoded = decodeText(bytes);
  if (!decoded) throw new InputError(describeUnknownBinary(bytes));
  if (recogniseText(decoded.text) === 'stats') {
    const { evidence, findings } = readPastedStats(decoded.text);
    return statsReading(evidence, findings);
  }
  const { config, findings } = readTextConfig(decoded);
  return configReading(config, findings);
}

function readTraceStats(bytes: Uint8Array): Reading {
  const { buffers, service } = decodeTraceStats(bytes);
  return statsReading({ ...emptyEvidence(), points: [{ buffers }], service });
}

/** Configs and statistics are small, and mean nothing in part, so they are read whole. */
function documentReader(read: (bytes: Uint8Array) => Reading): FileReader {
  let held: Uint8Array = new Uint8Array(0);
  let heldBytes = 0;
  const push = (bytes: Uint8Array): void => {
    if (heldBytes + bytes.length > LIMITS.documentBytes) {
      const limit = formatBytes(LIMITS.documentBytes);
      throw new InputError(
        `This is not a binary trace, and anything else may be at most ${limit}. ${WHAT_CAN_BE_OPENED}`,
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
  text: () => documentReader(readText),
  'binary-config': () => documentReader((bytes) => configReading(readBinaryConfig(bytes))),
  'binary-trace-stats': () => documentReader(readTraceStats),
  'binary-buffer-stats': () =>
    documentReader((bytes) => statsReading({ ...emptyEvidence(), points: [{ buffers: [decodeBufferStats(bytes)] }] })),
};
