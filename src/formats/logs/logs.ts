import type { Reading } from '../inspection';
import { linesInto, type TextSink } from '../stream/text-stream';
import { withoutColours, withPlainSpaces } from '../text/decode-text';
import { DatadogReader } from './datadog';
import { FTRACE_MARK, FtraceTextReader } from './ftrace-text';
import { LogcatReader } from './logcat';
import type { LogReader } from './log-reader';
import { OpenTelemetryReader } from './opentelemetry';

const SHORTEST_MESSAGE = 'TRACE:'.length;
const TIME_OF_DAY = /\d\d:\d\d:\d\d|^[VDIWEF]\/\S.{0,40}\(\s*\d+\):/;

/** Whether the start of a long text is that of a log, which is then read line by line, to any length. */
export function startsAsLog(head: string): boolean {
  const lines = head.split('\n', 200).map((line) => line.slice(0, 120));
  return FTRACE_MARK.test(lines.join('\n')) || lines.filter((line) => TIME_OF_DAY.test(line)).length > lines.length / 4;
}

/** Offers each line of a text to the reader of every system. */
export class LogScanner {
  private readonly readers: LogReader[] = [
    new LogcatReader(),
    new DatadogReader(),
    new OpenTelemetryReader(),
    new FtraceTextReader(),
  ];
  readonly input: TextSink = linesInto((line) => {
    if (line.length < SHORTEST_MESSAGE) return;
    const plain = withPlainSpaces(withoutColours(line));
    for (const reader of this.readers) reader.line(plain);
  });

  get hasMessages(): boolean {
    return this.readers.some(({ hasMessages }) => hasMessages);
  }

  /** The first system with a message gives the facts and the scenario. Any others add their findings. */
  finish(): Reading | undefined {
    const speaking = this.hasMessages ? this.readers.filter(({ hasMessages }) => hasMessages) : this.readers;
    const readings = speaking.flatMap((reader) => reader.finish() ?? []);
    const findings = readings.flatMap((reading) => reading.findings);
    const kept = readings.length > 1 ? findings.filter(({ code }) => code !== 'no-loss') : findings;
    return readings.length > 0 ? { ...readings[0], findings: kept } : undefined;
  }
}
