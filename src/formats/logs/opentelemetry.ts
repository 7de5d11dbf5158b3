import { settingsLike } from '../../content/sketch/systems';
import { formatCount, formatCountOf, formatMs } from '../../content/words/format';
import { fact } from '../facts';
import type { Finding } from '../finding';
import type { LabLead, Reading } from '../inspection';
import { clamp, countIn, type LogReader, settingIn, settingPattern } from './log-reader';

const HINT = /queue|drop|batch|delay|timeout|export/i;
const SYSTEM = /opentelemetry|otel|BatchSpanProcessor|BatchExportProcessor|max_?queue_?size/i;
/** Those that give the drops since the last such line: JavaScript, Java and .NET. */
const DROPPED =
  /Dropped ([\d,]+) spans? because maxQueueSize|BatchSpanProcessor dropped ([\d,]+) span|dropped '([\d,]+)' item\(s\) due to buffer full/i;
/** Those that give a running total: Go and Rust. */
const TOTAL = /(?:total_dropped|dropped_span_count)"?\s?[=:]\s?(\d+)/;
/** Those that give no count: JavaScript, Python, C++ and Rust. */
const DROPPING =
  /maxQueueSize reached, dropping|Queue is full, likely spans will be dropped|Queue full, dropping Span|BatchSpanProcessor queue is full|SpanDroppingStarted/i;
const COLLECTOR = /sending[_ ]queue is full/i;
const SETTINGS = {
  queue: settingPattern('max queue size'),
  batch: settingPattern('max export batch size'),
  delayMs: settingPattern('scheduled? delay(?: millis(?:econds)?)?|batch timeout'),
  timeoutMs: settingPattern('exporte?r? timeout(?: millis(?:econds)?)?'),
};
const DEFAULTS = { queue: 2048, batch: 512, delayMs: 5000 };
const LARGEST_QUEUE = 2 ** 20;
const EXPORT_MS = 200;
const BURST_MS = 2000;

type Settings = typeof DEFAULTS;

/** The messages and settings of OpenTelemetry's BatchSpanProcessor, in any of its languages. */
export class OpenTelemetryReader implements LogReader {
  private isSeen = false;
  private messages = 0;
  private collectorMessages = 0;
  private dropped = 0;
  private total = 0;
  private mostAtOnce = 0;
  private hasOptionsInCode = false;
  private readonly given: Partial<Record<keyof typeof SETTINGS, number>> = {};

  get hasMessages(): boolean {
    return this.messages + this.collectorMessages > 0;
  }

  line(line: string): void {
    this.isSeen ||= SYSTEM.test(line);
    if (!HINT.test(line)) return;
    const count = countIn(DROPPED.exec(line)?.slice(1).join('') ?? '');
    const total = countIn(TOTAL.exec(line)?.[1] ?? '');
    if (count > 0 || total > this.total || DROPPING.test(line)) this.messages++;
    if (COLLECTOR.test(line)) this.collectorMessages++;
    this.dropped += count;
    this.mostAtOnce = Math.max(this.mostAtOnce, count, total - this.total);
    this.total = Math.max(this.total, total);
    this.hasOptionsInCode ||= /\b(?:maxQueueSize|maxExportBatchSize):/.test(line);
    for (const name of Object.keys(SETTINGS) as (keyof typeof SETTINGS)[])
      this.given[name] = settingIn(line, SETTINGS[name]) ?? this.given[name];
  }

  finish(): Reading | undefined {
    const { given } = this;
    if (!this.hasMessages && !(this.isSeen && Object.values(given).some(Boolean))) return undefined;
    const queue = Math.round(clamp(given.queue || DEFAULTS.queue, 1, 2 ** 31));
    const settings = {
      queue,
      batch: Math.round(clamp(given.batch || DEFAULTS.batch, 1, queue)),
      delayMs: clamp(given.delayMs ?? DEFAULTS.delayMs, 1, 3_600_000),
    };
    const dropped = this.dropped + this.total;
    const note =
      (name: keyof Settings, format = formatCount) =>
      (value: number): string =>
        `${format(value)}${given[name] ? '' : ' (the default)'}`;
    const facts = [
      fact('spans_dropped', 'Spans dropped', dropped || undefined),
      fact('max_queue_size', 'maxQueueSize', settings.queue, note('queue')),
      fact('max_export_batch_size', 'maxExportBatchSize', settings.batch, note('batch')),
      fact('scheduled_delay_ms', 'scheduledDelayMillis', settings.delayMs, note('delayMs', formatMs)),
      fact('export_timeout_ms', 'exportTimeoutMillis', given.timeoutMs, formatMs),
    ].flat();
    const findings = [this.messages > 0 ? this.overflow(settings, dropped) : queueLimit(settings)];
    if (this.collectorMessages > 0) findings.push(collectorOverflow(this.collectorMessages));
    return {
      format: 'opentelemetry-log',
      title: 'OpenTelemetry’s BatchSpanProcessor',
      facts,
      findings,
      lab: this.lab(settings),
    };
  }

  private overflow(settings: Settings, dropped: number): Finding {
    const queue = Math.min(
      2 ** Math.ceil(Math.log2(Math.max(2 * settings.queue, 1.5 * (settings.queue + this.mostAtOnce)))),
      LARGEST_QUEUE,
    );
    const batch = Math.min(4 * settings.batch, queue, 8192);
    const changes = [
      queue > settings.queue &&
        (this.hasOptionsInCode ? `maxQueueSize: ${queue},` : `OTEL_BSP_MAX_QUEUE_SIZE=${queue}`),
      batch > settings.batch &&
        (this.hasOptionsInCode ? `maxExportBatchSize: ${batch},` : `OTEL_BSP_MAX_EXPORT_BATCH_SIZE=${batch}`),
    ];
    return {
      code: 'queue-overflow',
      severity: 'loss',
      title: `${dropped > 0 ? formatCountOf(dropped, 'span was', 'spans were') : 'Spans were'} dropped at a full queue of ${formatCount(settings.queue)}`,
      detail: `${dropped > 0 ? '' : 'These messages give no count. '}${exportBound(settings)} A larger queue only rides out a burst.`,
      advice:
        'If the drops keep coming, export larger batches, make the exporter faster, or sample. Check that the receiver takes requests of the new size.',
      setting: changes.filter(Boolean).join('\n') || undefined,
    };
  }

  /** The burst is what the exports carry off meanwhile, plus the queue, plus the most that one message reports. */
  private lab({ queue: realQueue, batch: realBatch, delayMs }: Settings): LabLead {
    const queue = Math.min(realQueue, LARGEST_QUEUE);
    const batch = Math.min(realBatch, queue);
    const exportRate = (batch * 1000) / EXPORT_MS;
    const calmRate = Math.min(exportRate / 8, 5000);
    const overflow = this.messages > 0 ? Math.min(this.mostAtOnce || queue / 4, LARGEST_QUEUE) : -queue / 2;
    // Its first batch starts an export at once, and the others one in each EXPORT_MS after that.
    const burstRate = ((queue + overflow + batch * (BURST_MS / EXPORT_MS - 1)) * 1000) / BURST_MS;
    const changes = [
      { atMs: 5000, recordsPerSecond: Math.round(burstRate) },
      { atMs: Math.round(5000 + BURST_MS + (batch * 1000) / burstRate), recordsPerSecond: calmRate },
    ];
    return {
      title: 'OpenTelemetry’s span queue',
      scenario: {
        durationMs: 20_000,
        workload: { groups: [{ name: 'spans', recordsPerSecond: calmRate, sizeBytes: 500, changes }] },
        buffer: settingsLike('opentelemetry', {
          capacity: queue,
          batchLimit: batch,
          watermark: batch,
          timerMs: delayMs,
          readMs: EXPORT_MS,
        }),
      },
      estimates: [
        `The rate and the time of an export are not in the text. Here an export takes ${EXPORT_MS} ms, and one burst ${this.messages > 0 ? 'drops about as many spans as the largest message reports' : 'half fills the queue'}.`,
        'The model is of the JavaScript SDK, version 2.12.',
      ],
    };
  }
}

function exportBound({ batch, delayMs }: Settings): string {
  const perSecond = (ms: number): string => formatCount((batch * 1000) / ms);
  return `One export runs at a time, with at most ${formatCountOf(batch, 'span')}, so the time of an export bounds the rate: ${perSecond(EXPORT_MS)} spans a second if it takes ${EXPORT_MS} ms. Older JavaScript SDKs, such as 1.9, export only once every ${formatMs(delayMs)}, which is ${perSecond(delayMs)} a second.`;
}

function queueLimit(settings: Settings): Finding {
  const title = `The queue rides out a backlog of ${formatCountOf(settings.queue, 'span')}`;
  return {
    code: 'history-limit',
    severity: 'info',
    title,
    detail: `Beyond that, new spans are dropped. ${exportBound(settings)}`,
  };
}

function collectorOverflow(messages: number): Finding {
  return {
    code: 'queue-overflow',
    severity: 'loss',
    title: 'The Collector refused data at a full sending queue',
    detail: `${formatCountOf(messages, 'line says', 'lines say')} so. This is the queue of the Collector's exporter, and the SDK's settings play no part.`,
    advice:
      'Under that exporter’s sending_queue, raise num_consumers if the backend keeps up, and queue_size for bursts.',
  };
}
