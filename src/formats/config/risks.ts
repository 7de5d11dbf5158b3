/** What the service would run as written, but at a risk to the data. */
import { sum } from 'd3-array';
import { formatBytes, formatMs, formatValue } from '../../content/words/format';
import { KIB, MIB } from '../../units';
import type { Finding } from '../finding';
import { excerpt, list } from '../wording';
import { set, setInBuffer, setInSource } from './changes';
import {
  bufferLabel,
  clearPeriodMs,
  clearsState,
  dataSources,
  DEFAULT_DRAIN_PERIOD_MS,
  DEFAULT_KERNEL_BUFFER_KB,
  isDiscard,
  isDrainedPeriodically,
  isFlightRecorder,
  MAX_BUFFER_KB,
  targetBuffer,
  totalBufferKb,
  typicalLoadOf,
  writePeriodMs,
} from './effective';
import {
  CHEAP_CLEAR_PERIOD_MS,
  clearChange,
  fileChangesFor,
  HUGE_TOTAL_KB,
  QUICK_WRITE_PERIOD_MS,
  roomySizeKb,
} from './remedies';
import type { DataSourceConfig, TraceConfig } from './schema';
import { MOST_CHECKED, MOST_OF_A_KIND, serviceRejections, serviceSurprises } from './service-checks';

const MOST_BUFFERS_CHECKED = 128;
const DRAINED_RING_KB = 128 * 1024;
const METADATA_BUFFER_KB = 4096;
/** A busy moment can be this many times a typical load. */
const BUSY_FACTOR = 4;
/** Trace Processor's own diagnostics flag a kernel buffer below either. */
const LEAST_KERNEL_BUFFER_KB = 1024;
const LEAST_DRAIN_BYTES_PER_SECOND = 5e6;
const WRITES_ONCE = /packages_list|user_list|system_info|game_interventions|trace_metadata/;

interface UsedBuffer {
  index: number;
  label: string;
  sizeBytes: number;
  isRing: boolean;
  sources: DataSourceConfig[];
}

function buffersOf(config: TraceConfig): UsedBuffer[] {
  const sources = dataSources(config).slice(0, MOST_CHECKED);
  const targets = sources.map((source) => targetBuffer(config, source));
  return (config.buffers ?? []).slice(0, MOST_BUFFERS_CHECKED).map((buffer, index) => ({
    index,
    label: bufferLabel(config, index),
    sizeBytes: (buffer.size_kb ?? 0) * KIB,
    isRing: !isDiscard(buffer),
    sources: sources.filter((_, at) => targets[at] === index),
  }));
}

function typicalRate(sources: readonly DataSourceConfig[]): number {
  return sum(sources, ({ name }) => typicalLoadOf(name).bytesPerSecond);
}

function rate(sizeBytes: number, ms: number): string {
  return formatValue((sizeBytes * 1000) / ms, 'bytes-per-second');
}

function* missingClearPeriod(config: TraceConfig, buffers: UsedBuffer[]): Generator<Finding> {
  const rings = buffers.filter(
    ({ isRing, sizeBytes, sources }) => isRing && sizeBytes > 0 && sources.some(clearsState),
  );
  if (rings.length === 0 || clearPeriodMs(config) > 0) return;
  const names = new Set(
    rings.flatMap(({ sources }) => sources.filter(clearsState).map(({ name = '' }) => excerpt(name))),
  );
  const when = isDrainedPeriodically(config) ? 'overwrites anything between two writes' : 'wraps';
  yield {
    code: 'no-clear-period',
    severity: 'warning',
    title: 'A ring buffer with no clear_period_ms',
    detail: `${list([...names])} ${names.size > 1 ? 'send' : 'sends'} names and descriptors once, as incremental state. If ${list(rings.map(({ label }) => label))} ${when}, that state can be lost, and the packets that survive become unusable or nameless.`,
    advice: 'Have the state written afresh several times in the span that the ring holds. Each time takes some room.',
    changes: [clearChange(CHEAP_CLEAR_PERIOD_MS)],
  };
}

function writesOnce({ name = '', process_stats_config }: DataSourceConfig): boolean {
  return WRITES_ONCE.test(name) || process_stats_config?.scan_all_processes_on_start === true;
}

function* metadataInRing(config: TraceConfig, buffers: UsedBuffer[]): Generator<Finding> {
  if (isDrainedPeriodically(config)) return;
  const rings = buffers.filter(({ isRing, sizeBytes, sources }) => {
    const busyRate = BUSY_FACTOR * typicalRate(sources.filter((source) => !writesOnce(source)));
    return isRing && sources.some(writesOnce) && (busyRate * (config.duration_ms || Infinity)) / 1000 > sizeBytes;
  });
  if (rings.length === 0) return;
  const moved = rings.flatMap(({ sources }) => sources.filter(writesOnce));
  const names = list([...new Set(moved.map(({ name = '' }) => excerpt(name)))]);
  const added = config.buffers?.length ?? 0;
  const isByName = moved.some(({ target_buffer_name }) => target_buffer_name);
  const moves = dataSources(config).flatMap((source, index) => {
    if (!moved.includes(source)) return [];
    const byName = source.target_buffer_name ? [setInSource(index, ['target_buffer_name'], 'written_once')] : [];
    return [setInSource(index, ['target_buffer'], added), ...byName];
  });
  yield {
    code: 'metadata-in-ring',
    severity: 'warning',
    title: 'Data that is written once shares a ring with busy sources',
    detail: `What ${names} ${moved.length > 1 ? 'write' : 'writes'} at the start is not written again. It is the first to go when ${list(rings.map(({ label }) => label))} wraps${/process_stats|packages/.test(names) ? ', and names of processes or packages go with it' : ''}.`,
    advice: `Add a small buffer, and point ${moved.length > 1 ? 'these sources' : 'this source'} at it.`,
    changes: [
      setInBuffer(added, 'size_kb', METADATA_BUFFER_KB),
      ...(isByName ? [setInBuffer(added, 'name', 'written_once')] : []),
      ...moves,
    ],
    setting: `buffers { size_kb: ${METADATA_BUFFER_KB} }\n# In the config of ${names}:\ntarget_buffer: ${added}`,
  };
}

function* hugeBuffers(config: TraceConfig, buffers: UsedBuffer[]): Generator<Finding> {
  const totalKb = totalBufferKb(config);
  if (totalKb < HUGE_TOTAL_KB || buffers.some(({ sizeBytes }) => sizeBytes > MAX_BUFFER_KB * KIB)) return;
  const smaller = buffers
    .filter(({ sizeBytes }) => sizeBytes > DRAINED_RING_KB * KIB)
    .map(({ index }) => setInBuffer(index, 'size_kb', DRAINED_RING_KB));
  const drained = {
    advice: `Use write_into_file with a small ring. This one takes up to ${rate(DRAINED_RING_KB * KIB, QUICK_WRITE_PERIOD_MS)}.`,
    changes: [...smaller, ...fileChangesFor(config, QUICK_WRITE_PERIOD_MS)],
  };
  yield {
    code: 'huge-buffer',
    severity: 'warning',
    title: `The buffers take ${formatBytes(totalKb * KIB)} of the device's memory`,
    detail:
      'Once filled, it stays taken until the end. That can slow or kill what is being traced, or the service itself.',
    ...(isFlightRecorder(config)
      ? { advice: 'Keep a shorter history, or record less. The service rejects write_into_file with this trigger.' }
      : drained),
  };
}

function* smallKernelBuffers(config: TraceConfig): Generator<Finding> {
  for (const [index, { ftrace_config: ftrace }] of dataSources(config).slice(0, MOST_CHECKED).entries()) {
    if (!ftrace) continue;
    const leastKb = ftrace.buffer_size_lower_bound ? DEFAULT_KERNEL_BUFFER_KB : 0;
    const sizeKb = Math.max(ftrace.buffer_size_kb || DEFAULT_KERNEL_BUFFER_KB, leastKb);
    const drainMs = ftrace.drain_period_ms || DEFAULT_DRAIN_PERIOD_MS;
    const isSlow = !ftrace.drain_buffer_percent && (sizeKb * KIB * 1000) / drainMs < LEAST_DRAIN_BYTES_PER_SECOND;
    const finding = { code: 'kernel-buffer-small', severity: 'warning' } as const;
    if (isSlow || sizeKb < LEAST_KERNEL_BUFFER_KB) {
      const change = (field: string, value: number): ReturnType<typeof set> =>
        setInSource(index, ['ftrace_config', field], value);
      yield {
        ...finding,
        title: "The kernel's ftrace buffer is likely to overrun",
        detail: `${formatBytes(sizeKb * KIB)} for each CPU, drained every ${formatMs(drainMs)}, takes at most ${rate(sizeKb * KIB, drainMs)} on a CPU. Trace Processor flags a buffer under 1 MB, and a drain under 5 MB/s.`,
        advice: 'Give it more room, or drain it sooner.',
        changes: [
          ...(sizeKb < DEFAULT_KERNEL_BUFFER_KB ? [change('buffer_size_kb', DEFAULT_KERNEL_BUFFER_KB)] : []),
          ...(drainMs > DEFAULT_DRAIN_PERIOD_MS ? [change('drain_period_ms', DEFAULT_DRAIN_PERIOD_MS)] : []),
        ],
      };
    }
    if (
      !ftrace.syscall_events &&
      ftrace.ftrace_events?.some((event) => /^raw_syscalls\/|^sys_e(?:nter|xit)$/.test(event))
    ) {
      yield {
        ...finding,
        title: "Every system call is traced, which can overrun the kernel's buffer",
        detail: 'raw_syscalls with no filter writes two events for each system call of every process.',
        advice: 'Name the calls that you need in syscall_events instead.',
      };
    }
  }
}

function* likelyFileCap(config: TraceConfig, buffers: UsedBuffer[]): Generator<Finding> {
  const [capBytes, durationMs] = [Number(config.max_file_size_bytes ?? 0), config.duration_ms ?? 0];
  if (!config.write_into_file || capBytes === 0) return;
  const typical = typicalRate(buffers.flatMap(({ sources }) => sources));
  const likelyBytes = (typical * durationMs) / 1000;
  if (likelyBytes <= capBytes) return;
  yield {
    code: 'file-cap',
    severity: 'warning',
    title: 'The recording will probably stop early, at max_file_size_bytes',
    detail: `${formatBytes(capBytes)} over ${formatMs(durationMs)} allows ${rate(capBytes, durationMs)}. These sources often write about ${rate(typical, 1000)}, which would end it after ${formatMs((capBytes * 1000) / typical)}, with no loss counted.`,
    advice: 'Raise the cap, or shorten the recording.',
    changes: [set(['max_file_size_bytes'], BigInt(roomySizeKb(likelyBytes) * KIB))],
  };
}

function* historyLimits(config: TraceConfig, buffers: UsedBuffer[]): Generator<Finding> {
  const periodMs = isDrainedPeriodically(config) ? writePeriodMs(config) : undefined;
  const spanMs = periodMs ?? config.duration_ms;
  const used = buffers.filter(({ sizeBytes, sources }) => sizeBytes > 0 && sources.length > 0);
  for (const { label, sizeBytes, isRing, sources } of used.slice(0, MOST_OF_A_KIND)) {
    const [name, size] = [label.replace('b', 'B'), formatBytes(sizeBytes)];
    const lost = periodMs && isRing ? 'there are holes' : `the ${isRing ? 'start' : 'end'} is lost`;
    const finding = { code: 'history-limit', severity: 'info' } as const;
    const typical = typicalRate(sources);
    if (spanMs) {
      const title = `${name} holds up to ${rate(sizeBytes, spanMs)}`;
      const guess = typical * spanMs > sizeBytes * 1000 ? ` Such sources often write ${rate(typical, 1000)}.` : '';
      const detail = `That is ${size} over ${formatMs(spanMs)}${periodMs ? ', the time between two writes to the file' : ''}. Above that rate, ${lost}.${guess}`;
      const advice =
        guess && !periodMs
          ? `For that, raise it to ${formatBytes(roomySizeKb((typical * spanMs) / 1000) * KIB)}, or set write_into_file.`
          : '';
      yield { ...finding, title, detail, advice: advice || undefined };
    } else if (!sources.every(writesOnce)) {
      const title = `${name} keeps the ${isRing ? 'last' : 'first'} ${formatMs((sizeBytes * 1000) / MIB)} at 1 MiB/s`;
      yield { ...finding, title, detail: `The config sets no duration. Once ${size} has been written, ${lost}.` };
    }
  }
}

function* idleParts(config: TraceConfig, buffers: UsedBuffer[]): Generator<Finding> {
  const finding = { code: 'nothing-recorded', severity: 'info' } as const;
  const unused = buffers.filter(({ sources }) => sources.length === 0).map(({ label }) => label);
  if (dataSources(config).length === 0) {
    yield { ...finding, title: 'The config has no data source', detail: 'It would record nothing.' };
  } else if (unused.length > 0) {
    const detail = `No data source targets ${list(unused)}. A source with no target_buffer writes to buffer 0.`;
    yield { ...finding, title: 'A buffer is never written to', detail };
  }
}

const RISKS = [
  missingClearPeriod,
  metadataInRing,
  hugeBuffers,
  smallKernelBuffers,
  likelyFileCap,
  historyLimits,
  idleParts,
];

export function checkConfig(config: TraceConfig): Finding[] {
  if (config.activate_triggers && !config.buffers) {
    const detail = 'With activate_triggers, perfetto signals sessions that are already running, and starts none.';
    return [{ code: 'nothing-recorded', severity: 'info', title: 'This config only activates triggers', detail }];
  }
  const buffers = buffersOf(config);
  const risks = RISKS.flatMap((rule) => [...rule(config, buffers)].slice(0, MOST_OF_A_KIND));
  return [...serviceRejections(config), ...serviceSurprises(config), ...risks];
}
