import type { SketchSettings, SketchSettingsInput } from '../../pipeline/sketch/settings';
import { KIB, MIB } from '../../units';

type Choices = Omit<SketchSettingsInput, 'kind'>;

/** A real system, as settings of the sketch. */
export interface System {
  title: string;
  /** What makes a sketch this system. */
  rules: Choices;
  /** Its usual sizes and options, which its users may change. */
  usual: Choices;
  /** Whether the model matches recordings of the real thing. */
  isChecked: boolean;
  approximate: string;
}

const SPAN_QUEUE = { rings: 'shared', unit: 'slots', blockSize: 0, whenFull: 'drop', timerKind: 'delay' } as const;
const SPAN_QUEUE_SIZES = { capacity: 2048, timerMs: 5000, batchLimit: 512 };
const KERNEL_PAGES = { rings: 'per-writer', unit: 'bytes', blockSize: 4 * KIB, blockHeader: 16 } as const;

/** The first whose rules a sketch follows is the one that it is like. */
export const SYSTEMS = {
  'opentelemetry-1.9': {
    title: 'OpenTelemetry JS 1.9’s BatchSpanProcessor',
    rules: { ...SPAN_QUEUE, watermark: 0, keepReading: false },
    usual: SPAN_QUEUE_SIZES,
    isChecked: true,
    approximate:
      'A real flush or shutdown exports all batches at once. The real timer can fire during a long export, and a ' +
      'failed export does not restart it.',
  },
  opentelemetry: {
    title: 'OpenTelemetry JS 2.12’s BatchSpanProcessor',
    rules: { ...SPAN_QUEUE, keepReading: false },
    usual: { ...SPAN_QUEUE_SIZES, watermark: 512 },
    isChecked: true,
    approximate:
      'A real flush or shutdown exports all batches at once, and a second export can start beside one that follows ' +
      'a flush, a failure or a timeout.',
  },
  lttng: {
    title: 'LTTng-UST 2.13',
    rules: { unit: 'bytes', blockHeader: 84, timerMs: 0, batchLimit: 1, freeAt: 'end' },
    usual: { rings: 'per-writer', capacity: 2 * MIB, blockSize: 512 * KIB, watermark: 1 },
    isChecked: true,
    approximate:
      'A writer stands for a CPU. A real snapshot can add an empty block that overwrites the oldest, and an event ' +
      'after a long pause has a longer header.',
  },
  'traced-probes': {
    title: 'ftrace, drained by traced_probes',
    rules: { ...KERNEL_PAGES, batchLimit: 256, keepReading: true },
    usual: { capacity: 2 * MIB, whenFull: 'overwrite', timerMs: 100 },
    isChecked: false,
    approximate:
      'A writer stands for a CPU. Real reads free room page by page, last longer with more pages, and take at most ' +
      'one ring’s worth in a period.',
  },
  ftrace: {
    title: 'ftrace',
    rules: KERNEL_PAGES,
    usual: { capacity: 1408 * KIB, whenFull: 'overwrite', timerMs: 0, onTrigger: 'freeze' },
    isChecked: false,
    approximate:
      'A writer stands for a CPU. The real reader has a spare page outside the ring, taking a part-filled page does ' +
      'not close it, and long pauses cost extra bytes.',
  },
  bpf: {
    title: 'the BPF ring buffer',
    rules: {
      rings: 'shared',
      unit: 'bytes',
      blockSize: 0,
      whenFull: 'drop',
      timerMs: 0,
      watermark: 1,
      batchLimit: 1,
      freeAt: 'end',
    },
    usual: { capacity: 256 * KIB - 1 },
    isChecked: false,
    approximate:
      'Sizes must include the 8-byte header, rounded up to 8. There is no wake-up delay or flag, and no record is ' +
      'held up by one that is reserved but not committed.',
  },
  go: {
    title: 'Go’s trace.FlightRecorder',
    rules: { rings: 'shared', unit: 'bytes', blockHeader: 0, whenFull: 'overwrite', timerMs: 0, atStop: 'abandon' },
    usual: { capacity: 10 * MIB, blockSize: MIB },
    isChecked: false,
    approximate:
      'A block stands for a generation, and real ones vary in size. Go also discards by age, after 10 s, and keeps ' +
      'the generation that crosses either limit.',
  },
} as const satisfies Record<string, System>;

export function settingsLike(name: keyof typeof SYSTEMS, changes: Choices = {}): SketchSettingsInput {
  return { kind: 'sketch', ...SYSTEMS[name].rules, ...SYSTEMS[name].usual, ...changes };
}

export function systemLike(settings: SketchSettings): System | undefined {
  return Object.values<System>(SYSTEMS).find(({ rules }) =>
    Object.entries(rules).every(([key, value]) => settings[key as keyof Choices] === value),
  );
}

export function checkedText({ isChecked }: System): string {
  return isChecked ? 'Checked against recordings of it.' : 'Not checked against the real system.';
}
