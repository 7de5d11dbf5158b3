/** Chrome's own forms of a config: that of the DevTools protocol and Puppeteer, a startup file, and startup flags. */
import { formatBytes } from '../../content/words/format';
import { InputError } from '../../pipeline/scenario/input-error';
import { KIB } from '../../units';
import { checkConfig } from '../config/risks';
import type { TraceConfig } from '../config/schema';
import type { Finding } from '../finding';
import type { Reading } from '../inspection';
import { excerpt } from '../wording';

/** What Chrome gives a recording that asks for no size. */
const DEFAULT_SIZE_KB = 200 * 1024;
const MODES: Record<string, string | undefined> = {
  recorduntilfull: 'DISCARD',
  recordasmuchaspossible: 'DISCARD',
  recordcontinuously: 'RING_BUFFER',
  echotoconsole: 'RING_BUFFER',
  tracetoconsole: 'RING_BUFFER',
};

export const CHROME_CONFIG_MARK =
  /\b(?:record_?mode|trace_?buffer_?size_?in_?kb|included_?categories|startup_duration)["'”]?\s{0,8}:|\btracing\.start\(|--trace-startup\b/i;

function valueOf(text: string, name: string): string | undefined {
  return new RegExp(String.raw`(?:${name})["'”]?\s{0,8}[:=]\s{0,8}["'“]?([^"'”,}\n]{1,80})`, 'i')
    .exec(text)?.[1]
    .trim();
}

/** A whole number, or a product of them as source code has it. */
function numberOf(text: string, name: string): number | undefined {
  const given = valueOf(text, name)?.replace(/\s+(?:--|\/\/).*/, '');
  if (given === undefined) return undefined;
  const value = given.split('*').reduce((product, factor) => product * Number(factor.replaceAll('_', '')), 1);
  if (Number.isInteger(value) && value >= 0 && value < 2 ** 32) return value;
  throw new InputError(`Chrome's config has "${excerpt(given)}" where a whole number belongs. Put in the number.`);
}

export function readChromeConfig(text: string): Reading {
  const mode = valueOf(text, 'record[_-]?mode')?.split(' ')[0] ?? 'recordUntilFull';
  const policy = MODES[mode.toLowerCase().replace(/[^a-z]/g, '')];
  if (typeof policy !== 'string') {
    throw new InputError(
      `Chrome has no record mode "${excerpt(mode)}". It has recordUntilFull, recordContinuously and recordAsMuchAsPossible.`,
    );
  }
  const givenKb = numberOf(text, String.raw`buffer[_-]?size(?:[_-]?limit)?[_-]?in[_-]?kb|\bbufferSize`);
  const seconds = numberOf(text, 'startup[_-]duration');
  const config: TraceConfig = {
    buffers: [{ size_kb: givenKb || DEFAULT_SIZE_KB, fill_policy: policy }],
    data_sources: [{ config: { name: 'track_event' } }],
    ...(seconds && { duration_ms: seconds * 1000 }),
  };
  const assumed = givenKb ? '' : ` No size is set, so it is Chrome's default of ${formatBytes(DEFAULT_SIZE_KB * KIB)}.`;
  // Only a TraceConfig can set a clear period, or have the buffer drained.
  const findings = checkConfig(config)
    .filter(({ code }) => code !== 'no-clear-period')
    .map(({ code, severity, title, detail }): Finding => {
      const advice =
        code === 'history-limit' ? 'To hold more, raise traceBufferSizeInKb.' : 'Lower traceBufferSizeInKb.';
      return { code, severity, title, detail: detail + assumed, advice };
    });
  return { format: 'trace-config', config, origin: 'Chrome’s trace config', findings };
}
