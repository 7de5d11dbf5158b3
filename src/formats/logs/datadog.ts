import { formatCountOf, formatMs, formatShare } from '../../content/words/format';
import { fact } from '../facts';
import type { Finding } from '../finding';
import type { LabLead, Reading } from '../inspection';
import { clamp, countIn, type LogReader, settingIn, settingPattern } from './log-reader';

const HINT = /dd[._]|drop|sending|cannot fit/i;
const OVERFLOW = /Dropped due to a buffer overflow: \[(?:(\d+) spans?\])?/;
/** The tracers for Go and Python. */
const OTHER_OVERFLOW = /payload queue full, dropping|trace buffer .{0,80}cannot fit trace/;
const SEND_FAILED = /Error while sending (\d+) (?:\(size=\w+\) )?traces|failed to send, dropping (\d+) traces/;
const STRATEGY = /dd[._]prioritization[._]type["']?\s{0,8}[:=]\s{0,8}["']?(ensure_?trace|fast_?lane)/i;
const NO_STATISTICS =
  /dd[._]trace[._](?:tracer[._]metrics|stats[._]computation)[._]enabled["']?\s{0,8}[:=]\s{0,8}["']?false/i;
const SETTINGS = {
  sampleRate: settingPattern('dd trace sample rate'),
  rateLimit: settingPattern('dd trace rate limit'),
  flushSeconds: settingPattern('dd trace flush interval'),
  timeoutSeconds: settingPattern('dd trace agent timeout'),
};
const TRACES_PER_SECOND = 1000;
const SPAN_BYTES = 400;
const QUEUE =
  'The tracer has one queue for sampled traces and one for the rest. Each holds 1,024 traces, which no setting changes, and neither is drained while a payload is being sent to the Agent.';

/** The messages and settings of Datadog's Java tracer. */
export class DatadogReader implements LogReader {
  private overflows = 0;
  private otherOverflows = 0;
  private failedTraces = 0;
  private spansInTrace?: number;
  private strategy?: 'FAST_LANE' | 'ENSURE_TRACE';
  private hasNoStatistics = false;
  private readonly given: Partial<Record<keyof typeof SETTINGS, number>> = {};

  get hasMessages(): boolean {
    return this.overflows + this.otherOverflows + this.failedTraces > 0;
  }

  line(line: string): void {
    if (!HINT.test(line)) return;
    const [overflow, strategy] = [OVERFLOW.exec(line), STRATEGY.exec(line)];
    if (overflow) this.overflows++;
    if (overflow?.[1]) this.spansInTrace = countIn(overflow[1]);
    if (OTHER_OVERFLOW.test(line)) this.otherOverflows++;
    this.failedTraces += countIn(SEND_FAILED.exec(line)?.slice(1).join('') ?? '');
    if (strategy) this.strategy = /^e/i.test(strategy[1]) ? 'ENSURE_TRACE' : 'FAST_LANE';
    this.hasNoStatistics ||= NO_STATISTICS.test(line);
    for (const name of Object.keys(SETTINGS) as (keyof typeof SETTINGS)[])
      this.given[name] = settingIn(line, SETTINGS[name]) ?? this.given[name];
  }

  finish(): Reading | undefined {
    const { sampleRate, rateLimit, flushSeconds, timeoutSeconds } = this.given;
    const settings = [
      fact('sample_rate', 'Sample rate', sampleRate, formatShare),
      fact('rate_limit', 'Rate limit, in traces a second', rateLimit),
      fact('prioritization', 'Prioritization', this.strategy),
      fact('flush_interval_ms', 'Flush interval', flushSeconds && flushSeconds * 1000, formatMs),
      fact('agent_timeout_ms', 'Agent timeout', timeoutSeconds && timeoutSeconds * 1000, formatMs),
      fact('client_statistics', 'Client-side statistics', this.hasNoStatistics ? 'off' : undefined),
    ].flat();
    if (!this.hasMessages && settings.length === 0) return undefined;
    const facts = [
      ...fact('overflow_messages', 'Overflow messages', this.overflows + this.otherOverflows),
      ...settings,
    ];
    return { format: 'datadog-log', title: 'Datadog’s tracer', facts, findings: this.findings(), lab: this.lab() };
  }

  private findings(): Finding[] {
    const { overflows, otherOverflows, failedTraces } = this;
    const waits = this.strategy === 'ENSURE_TRACE';
    const findings: (Finding | false)[] = [
      overflows > 0 && {
        code: 'queue-overflow',
        severity: 'warning',
        title: `The tracer's queue overflowed, ${waits ? 'but' : 'perhaps'} only with traces that were sampled out`,
        detail: `${QUEUE} ${waits ? 'With ENSURE_TRACE, a sampled trace waits for room, so only the rest are dropped.' : 'The message does not say which was full.'} It is logged at most once a minute, so ${formatCountOf(overflows, 'message')} may stand for any number of traces.`,
        advice: `Find out why sends are slow: the Agent's load, or the network to it. ${this.hasNoStatistics ? 'Turn client-side statistics back on' : 'Use Agent 7.65 or later'}, so that traces that are sampled out are dropped before they are queued.`,
      },
      otherOverflows > 0 && {
        code: 'queue-overflow',
        severity: 'loss',
        title: "The tracer's buffer was full, and it dropped traces",
        detail: `${formatCountOf(otherOverflows, 'line says', 'lines say')} so, and some of those traces may have been sampled out. The lab models the Java tracer, whose queues differ from this one's.`,
        advice: 'Check that the Agent keeps up, or trace less.',
      },
      failedTraces > 0 && {
        code: 'export-failed',
        severity: 'loss',
        title: `${formatCountOf(failedTraces, 'trace')} could not be sent to the Agent`,
        detail: 'A payload that fails is not sent again. After a timeout, the Agent may have it all the same.',
        advice: 'Check that the Agent is running and can be reached.',
      },
      !this.hasMessages && {
        code: 'history-limit',
        severity: 'info',
        title: 'At 1,000 traces a second, the tracer rides out a send of about 1 s',
        detail: `${QUEUE} Beyond that, ${waits ? 'threads with a sampled trace wait, and other' : 'new'} traces are dropped.`,
      },
    ];
    return findings.filter((finding) => finding !== false);
  }

  private lab(): LabLead {
    const { sampleRate, rateLimit, flushSeconds = 1, timeoutSeconds = 10 } = this.given;
    const timeoutMs = clamp(timeoutSeconds * 1000, 1, 60_000);
    const sizeBytes = clamp(this.spansInTrace ?? 5, 1, 1000) * SPAN_BYTES;
    const slow = { atMs: 5000, action: 'slow-agent', durationMs: 3000, responseMs: 2500 };
    const failing = { atMs: 12_000, action: 'fail-agent', durationMs: 2000 };
    return {
      title: 'Datadog’s tracer',
      scenario: {
        durationMs: 20_000,
        workload: {
          groups: [
            { name: 'requests', writers: 4, pattern: 'random', recordsPerSecond: TRACES_PER_SECOND / 4, sizeBytes },
          ],
        },
        ...(sampleRate !== undefined && { sampler: { kind: 'hash', rate: clamp(sampleRate, 0, 1) } }),
        buffer: {
          kind: 'datadog',
          strategy: this.strategy ?? 'FAST_LANE',
          droppingPolicy: !this.hasNoStatistics && this.overflows === 0,
          // The limit applies only once a sample rate is set.
          ruleLimitPerSecond: sampleRate === undefined ? 0 : Math.round(clamp(rateLimit ?? 100, 1, 1e9)),
          flushIntervalMs: clamp(flushSeconds * 1000, 1, 3_600_000),
          timeoutMs,
        },
        interventions: [
          ...(this.overflows + this.otherOverflows > 0 ? [slow] : []),
          ...(this.failedTraces > 0 ? [failing] : []),
        ],
      },
      estimates: [
        'The text gives no rate. Here 1,000 traces come each second.',
        this.overflows + this.otherOverflows > 0 &&
          'The Agent answers slowly for 3 s, and traces that are sampled out are queued too.',
      ].filter((sentence) => sentence !== false),
    };
  }
}
