import { formatBytes, formatMs, formatValue } from '../../content/words/format';
import { InputError } from '../../pipeline/scenario/input-error';
import { MIB } from '../../units';
import { fact } from '../facts';
import type { Finding } from '../finding';
import { MOST_BUFFER_MIB } from '../fxt/findings';
import type { LabLead, Reading } from '../inspection';
import { excerpt, list } from '../wording';
import { parseCommand, wordsAfter } from './command-line';

const PROGRAM = /\bffx(?:[ \t]+[^\s|;&]{1,200}){0,4}?[ \t]+trace[ \t]+start\b|\btrace(?:util)?[ \t]+record(?=[ \t]+--)/;
const OPTIONS = {
  ...Object.fromEntries(
    ['duration', 'buffer-size', 'buffering-mode', 'categories', 'output', 'trigger'].map((name) => [`--${name}`, name]),
  ),
  ...{ '-d': 'duration', '-c': 'categories', '-o': 'output' },
};
const DEFAULT_MIB = 4;
const OPEN_ENDED_MS = 30_000;
const LONGEST_SIMULATED_MS = 3_600_000;
const EVENT_BYTES = 64;
/** A circular or streaming buffer keeps a sixteenth for names, up to this, and halves the rest. */
const MOST_DURABLE_BYTES = MIB;
const MODES = ['oneshot', 'circular', 'streaming'];

function positive(name: string, text: string): number {
  const value = /^\d{1,7}(?:\.\d+)?$/.test(text) ? Number(text) : 0;
  if (value > 0 && (name === 'duration' || Number.isInteger(value))) return value;
  throw new InputError(
    `--${name} is "${excerpt(text)}". It takes a plain number of ${name === 'duration' ? 'seconds' : 'megabytes'}, above 0.`,
  );
}

function historyLimit(mode: string, sizeBytes: number, durationMs: number | undefined): Finding {
  const halfBytes = (sizeBytes - Math.min(sizeBytes / 16, MOST_DURABLE_BYTES)) / 2;
  const finding = { code: 'history-limit', severity: 'info' } as const;
  const own = `Each provider has ${formatBytes(sizeBytes)}`;
  if (mode === 'streaming') {
    const detail = `${own}. It writes into one half while the manager saves the other, and drops records if both are full.`;
    return { ...finding, title: `A provider can write ${formatBytes(halfBytes)} while the manager is late`, detail };
  }
  const keptBytes = mode === 'oneshot' ? sizeBytes : 2 * halfBytes;
  const lost =
    mode === 'oneshot'
      ? 'the end is lost'
      : `the start is lost, and from ${formatBytes(halfBytes)} to ${formatBytes(keptBytes)} is kept`;
  const advice = 'To hold more, raise --buffer-size, or use --buffering-mode streaming.';
  if (durationMs === undefined) {
    const title = `A provider keeps the ${mode === 'oneshot' ? 'first' : 'last'} ${formatBytes(keptBytes)} at most`;
    return { ...finding, title, detail: `${own}, and no duration is set. Once that is full, ${lost}.`, advice };
  }
  const title = `A provider holds up to ${formatValue((keptBytes * 1000) / durationMs, 'bytes-per-second')}`;
  return { ...finding, title, detail: `${own} for ${formatMs(durationMs)}. Above that rate, ${lost}.`, advice };
}

function labOf(mode: string, sizeBytes: number, askedMs = OPEN_ENDED_MS): LabLead {
  const durationMs = Math.min(Math.ceil(askedMs), LONGEST_SIMULATED_MS);
  const provider = (name: string, process: number, fill: number): object => {
    const recordsPerSecond = Math.min((fill * sizeBytes * 1000) / EVENT_BYTES / durationMs, 1e6);
    return { name, process, recordsPerSecond: Number(recordsPerSecond.toPrecision(2)), sizeBytes: EVENT_BYTES };
  };
  return {
    title: `ffx trace, ${mode}`,
    scenario: {
      durationMs,
      workload: { groups: [provider('busy provider', 0, 1.5), provider('calm provider', 1, 0.25)] },
      buffer: { kind: 'fuchsia', mode, sizeBytes },
    },
    estimates: [
      'A command does not say how fast providers write. One here writes half as much again as its buffer holds, and one a quarter of it.',
    ],
  };
}

/** Reads `ffx trace start`, or `trace record` on the device. */
export function readFfxCommand(text: string): Reading | undefined {
  const words = wordsAfter(text, PROGRAM);
  if (words === undefined) return undefined;
  const { options } = parseCommand(words, OPTIONS);
  const last = (name: string): string | undefined => options.get(name)?.at(-1);
  const mode = last('buffering-mode')?.toLowerCase() ?? 'oneshot';
  if (!MODES.includes(mode))
    throw new InputError(`--buffering-mode is "${excerpt(mode)}". It takes ${list(MODES, 3, 'or')}.`);
  const askedMib = positive('buffer-size', last('buffer-size') ?? String(DEFAULT_MIB));
  const sizeBytes = Math.min(askedMib, MOST_BUFFER_MIB) * MIB;
  const seconds = last('duration');
  const durationMs = seconds === undefined ? undefined : positive('duration', seconds) * 1000;
  const findings = [historyLimit(mode, sizeBytes, durationMs)];
  if (askedMib > MOST_BUFFER_MIB) {
    const detail = `The trace manager that is modelled here caps it at ${MOST_BUFFER_MIB} MiB, with no message. Newer ones have no cap.`;
    findings.push({
      code: 'setting-ignored',
      severity: 'warning',
      title: `--buffer-size ${askedMib} may be capped`,
      detail,
    });
  }
  const facts = [
    fact('buffering_mode', 'Buffering mode', mode),
    fact('buffer_bytes', 'Buffer of each provider', sizeBytes, formatBytes),
    fact('duration_ms', 'Duration', durationMs, formatMs),
    fact('categories', 'Categories', last('categories') && excerpt(last('categories') ?? '', 200)),
  ].flat();
  return {
    format: 'fuchsia-command',
    title: 'Fuchsia trace command',
    facts,
    findings,
    lab: labOf(mode, sizeBytes, durationMs),
  };
}
