/** Tells what a short text is, and reads it. People paste several things together, so the order matters. */
import { InputError } from '../pipeline/scenario/input-error';
import { CHROME_CONFIG_MARK, readChromeConfig } from './chrome/config';
import { readFfxCommand } from './commands/ffx';
import { readPerfettoCommand } from './commands/perfetto';
import { CONFIG_MARK, type ReadConfig, readTextConfig } from './config/read-text';
import type { Reading } from './inspection';
import { LogScanner } from './logs/logs';
import { describeSourceCode, describeUnknownText } from './other-formats';
import { configReading, statsReading } from './readings';
import { readPastedStats, STATS_MARK } from './stats/pasted-stats';
import type { DecodedText } from './text/decode-text';

const CONFIG_BLOCK = /(?<![.\w])(?:buffers|data_?sources)["”]?\s{0,40}(?:[:=]\s{0,40}[{<[]|[{<])/i;

/** A config beside statistics only sharpens the advice, so one that cannot be read is passed over. */
function configBeside(decoded: DecodedText, text: string): Partial<ReadConfig> {
  if (!CONFIG_BLOCK.test(text)) return {};
  try {
    return readTextConfig({ ...decoded, text });
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}

function readStats(decoded: DecodedText): Reading {
  const { evidence, rest } = readPastedStats(decoded.text);
  const { config, outline } = configBeside(decoded, rest);
  return statsReading({ ...evidence, config, outline });
}

function readConfig(decoded: DecodedText): Reading {
  try {
    const { config, outline, findings } = readTextConfig(decoded);
    return configReading(config, outline, findings);
  } catch (error) {
    const code = error instanceof InputError && describeSourceCode(decoded.text);
    throw code ? new InputError(code) : error;
  }
}

/** What is neither a log's messages nor a setting of another system. Undefined if it is nothing known. */
function readPerfettoText(decoded: DecodedText): Reading | undefined {
  const { text } = decoded;
  // Comments and quoted values may mention anything, so the names outside them decide.
  const code = text.replace(/^[ \t]{0,80}(?:#|\/\/).*|(?<=: ?)"[^"\n]{0,200}"|[ \t]#.*/gm, '');
  const hasBlock = CONFIG_BLOCK.test(code);
  const isSurelyStats = /\bbuffer_?stats\b|\btraced_buf|\bftrace_cpu_|\bdata_loss\b|Trace health issues/i.test(code);
  const source = hasBlock || isSurelyStats ? undefined : describeSourceCode(text);
  if (isSurelyStats) return readStats(decoded);
  if (!hasBlock && CHROME_CONFIG_MARK.test(code)) return readChromeConfig(text);
  if (source) throw new InputError(source);
  const command = hasBlock
    ? undefined
    : (readFfxCommand(text) ??
      (STATS_MARK.test(code) || CONFIG_MARK.test(code) ? undefined : readPerfettoCommand(text)));
  if (command) return command;
  if (CONFIG_MARK.test(code)) return readConfig(decoded);
  return STATS_MARK.test(text) ? readStats(decoded) : undefined;
}

export function readText(decoded: DecodedText): Reading {
  const logs = new LogScanner();
  logs.input.push(decoded.text);
  logs.input.end();
  const logged = logs.finish();
  let reading: Reading | undefined;
  try {
    reading = readPerfettoText(decoded);
  } catch (error) {
    if (!logged || !(error instanceof InputError) || (!logs.hasMessages && CONFIG_BLOCK.test(decoded.text)))
      throw error;
  }
  if (reading && logged && logs.hasMessages) {
    const findings = [...logged.findings, ...reading.findings].filter(({ code }) => code !== 'no-loss');
    return { ...reading, findings, lab: reading.lab ?? logged.lab };
  }
  const found = reading ?? logged;
  if (found) return found;
  throw new InputError(describeUnknownText(decoded.text));
}
