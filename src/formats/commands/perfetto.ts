import { InputError } from '../../pipeline/scenario/input-error';
import { mend } from '../config/mend';
import { type Outline, outlineOf } from '../config/outline';
import { checkConfig } from '../config/risks';
import type { TraceConfig } from '../config/schema';
import type { Reading } from '../inspection';
import { excerpt } from '../wording';
import { parseCommand, wordsAfter } from './command-line';

const PERFETTO = /(?<![\w.-])(?:perfetto|tracebox)(?=\s+(?:-|[a-z_/]+\s+-)|[ \t]+(?:sched|gfx|freq)\b)/;
const RECORD_SCRIPT = /record_android_trace(?:\.py)?(?=\s)/;
const FLUSH_PERIOD_MS = 30_000;
const TIME_UNITS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
const SIZE_UNITS = { kb: 1, mb: 2 ** 10, gb: 2 ** 20, k: 1, m: 2 ** 10, g: 2 ** 20 };

const spellings = (...names: string[]): Record<string, string> =>
  Object.fromEntries(names.flatMap((name) => [`-${name[0]}`, `--${name}`].map((flag) => [flag, name])));
const ignored = (flags: string): Record<string, string> =>
  Object.fromEntries(flags.split(' ').map((flag) => [flag, 'other']));
const COMMON = spellings('time', 'buffer', 'app', 'config', 'out');
const PERFETTO_OPTIONS = {
  ...COMMON,
  ...spellings('size'),
  ...ignored('--detach --attach --is_detached --clone --clone-by-name --dropbox'),
};
/** Here -s is a device's serial number. */
const SCRIPT_OPTIONS = { ...COMMON, ...ignored('-s --serial --sideload-path --origin') };

function quantity(name: string, text: string, units: Record<string, number>): number {
  const [, digits, unit = ''] = /^(\d{1,10})([a-z]{1,2})$/.exec(text) ?? [];
  const value = Number(digits) * (units[unit] ?? NaN);
  if (value < 2 ** 32) return value;
  const wanted = `a whole number with one of the units ${Object.keys(units).join(', ')}`;
  throw new InputError(
    `--${name} is "${excerpt(text)}". perfetto takes ${wanted}${value >= 0 ? ', and less than this' : ''}.`,
  );
}

/** Reads a `perfetto`, `tracebox` or `record_android_trace` command as the config that it makes. */
export function readPerfettoCommand(text: string): Reading | undefined {
  const scriptWords = wordsAfter(text, RECORD_SCRIPT);
  const words = scriptWords ?? wordsAfter(text, PERFETTO);
  if (words === undefined) return undefined;
  const { options, operands } = parseCommand(words, scriptWords ? SCRIPT_OPTIONS : PERFETTO_OPTIONS);
  const last = (name: string): string | undefined => options.get(name)?.at(-1);
  const path = last('config');
  if (path !== undefined) {
    const place = path === '-' ? 'standard input' : excerpt(path, 100);
    throw new InputError(
      `This command takes its config from ${place}. Bring that config, or the trace that it recorded.`,
    );
  }
  if (operands.length === 0 && !['time', 'buffer', 'size', 'app'].some(last)) {
    throw new InputError(
      'This perfetto command starts no recording. Bring the one that does, its config, or the trace.',
    );
  }
  const capKb = quantity('size', last('size') ?? '0kb', SIZE_UNITS);
  const events = operands.filter((name) => name.includes('/'));
  const config: TraceConfig = {
    buffers: [{ size_kb: quantity('buffer', last('buffer') ?? '32mb', SIZE_UNITS), fill_policy: 'RING_BUFFER' }],
    data_sources: [
      { config: { name: 'linux.ftrace', ftrace_config: events.length > 0 ? { ftrace_events: events } : {} } },
      { config: { name: 'linux.process_stats' } },
      { config: { name: 'linux.system_info' } },
    ],
    duration_ms: quantity('time', last('time') ?? '10s', TIME_UNITS),
    flush_period_ms: FLUSH_PERIOD_MS,
    ...(capKb > 0 && { write_into_file: true, max_file_size_bytes: BigInt(capKb) * 1024n }),
  };
  const outline = outlineOf(config);
  const inside = (fields: Outline, name: string): Outline =>
    fields.find((field) => field.name === name)?.value as Outline;
  const named = (name: string, values: readonly string[]): Outline =>
    values.map((value) => ({ name, value: JSON.stringify(value) }));
  ['data_sources', 'config', 'ftrace_config'].reduce(inside, outline).push(
    ...named(
      'atrace_categories',
      operands.filter((name) => !events.includes(name)),
    ),
    ...named('atrace_apps', options.get('app') ?? []),
    { name: 'symbolize_ksyms', value: 'true' },
  );
  // The flush period and the place of linux.system_info are the command's own choices, and matter little.
  const findings = checkConfig(config).filter(({ code }) => code !== 'setting-ignored' && code !== 'metadata-in-ring');
  const origin = `${scriptWords ? 'record_android_trace' : 'perfetto'} command`;
  return { format: 'trace-config', config, origin, ...mend(findings, config, outline) };
}
