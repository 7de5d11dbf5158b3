import { formatBytes, formatCount, formatCountOf, formatMs, formatNs } from '../../content/words/format';
import { set, setInSource } from '../config/changes';
import { DEFAULT_DRAIN_PERIOD_MS } from '../config/effective';
import { roomySizeKb } from '../config/remedies';
import type { Finding } from '../finding';
import { FINAL_FLUSH_FAILED } from '../stats/trace-stats';
import { list } from '../wording';
import type { Evidence } from './evidence';
import { sourcesNamed } from './row-findings';

const DEFAULT_FLUSH_TIMEOUT_MS = 5000;
const ROOMY_KERNEL_BUFFER_KB = 16 * 1024;
const LARGEST_KERNEL_BUFFER_KB = 128 * 1024;
const SHORTEST_DRAIN_MS = 10;
const LARGE_PACKET_BYTES = 2 ** 20;

function failedFlushes({ service, config, slowSources = [] }: Evidence): Finding | undefined {
  const { flushes_failed: failed = 0, flushes_requested: requested } = service;
  const didLastFail = service.final_flush_outcome === FINAL_FLUSH_FAILED || slowSources.length > 0;
  if (failed === 0 && !didLastFail) return undefined;
  const signs = [
    failed > 0
      ? `flushes_failed is ${formatCount(failed)}${requested ? ` of ${formatCount(requested)} requested` : ''}`
      : [],
    didLastFail ? 'the final flush failed' : [],
  ].flat();
  return {
    code: 'flush-failed',
    severity: 'loss',
    title:
      failed > 0 ? `${formatCount(failed)} ${failed === 1 ? 'flush' : 'flushes'} failed` : 'The final flush failed',
    detail: `${slowSources.length > 0 ? list(slowSources) : 'A producer'} did not answer in time: ${list(signs)}. What it still held may be late or missing, above all at the end of the trace.`,
    advice: 'Wait longer for it, and check whether a traced process was frozen or stuck.',
    changes: [
      set(['flush_timeout_ms'], Math.min(4 * (config?.flush_timeout_ms || DEFAULT_FLUSH_TIMEOUT_MS), 2 ** 32 - 1)),
    ],
  };
}

function invalidPackets({ service: { invalid_packets: invalid = 0 } }: Evidence): Finding | undefined {
  if (invalid === 0) return undefined;
  return {
    code: 'invalid-packets',
    severity: 'loss',
    title: `The service threw away ${formatCountOf(invalid, 'invalid packet')}`,
    detail: `invalid_packets is ${formatCount(invalid)}. They were malformed, or used a field that is reserved for the service.`,
    advice: 'This is a bug in a producer. Check that it does not set trusted_packet_sequence_id or trusted_uid itself.',
  };
}

function refusedCommits({ service, serviceAtFirstPoint = service }: Evidence): Finding | undefined {
  const { chunks_discarded: chunks = 0, patches_discarded: patches = 0 } = service;
  if (chunks + patches === 0) return undefined;
  const hasGrown =
    chunks + patches > (serviceAtFirstPoint.chunks_discarded ?? 0) + (serviceAtFirstPoint.patches_discarded ?? 0);
  return {
    code: 'commits-refused',
    severity: hasGrown ? 'warning' : 'info',
    title: 'The service has refused commits for buffers that were gone',
    detail: `It counts ${formatCount(chunks)} such chunks and ${formatCount(patches)} patches. The count covers the service's whole life and every session, ${hasGrown ? 'but it grew during this recording' : 'so it need not concern this trace'}.`,
  };
}

function kernelOverruns(evidence: Evidence): Finding | undefined {
  const { kernel } = evidence;
  if (kernel.length === 0) return undefined;
  const lostEvents = kernel.reduce((sum, cpu) => sum + cpu.lostEvents, 0);
  const cpus = `${kernel.length > 1 ? 'CPUs' : 'CPU'} ${list(
    kernel.map(({ cpu }) => String(cpu)),
    8,
  )}`;
  const doubt = kernel.some(({ isUpperBound }) => isUpperBound)
    ? ' The counter at the start is not here, so some of them may be from before the recording.'
    : '';
  const changes = sourcesNamed(evidence, 'linux.ftrace').flatMap(([index, { ftrace_config: current = {} }]) => {
    const sizeKb = Math.max(2 * (current.buffer_size_kb ?? 0), ROOMY_KERNEL_BUFFER_KB);
    const currentMs = current.drain_period_ms || DEFAULT_DRAIN_PERIOD_MS;
    const drainMs = Math.min(Math.floor(currentMs / 2), DEFAULT_DRAIN_PERIOD_MS);
    return [
      ...(sizeKb <= LARGEST_KERNEL_BUFFER_KB ? [setInSource(index, ['ftrace_config', 'buffer_size_kb'], sizeKb)] : []),
      ...(drainMs >= SHORTEST_DRAIN_MS ? [setInSource(index, ['ftrace_config', 'drain_period_ms'], drainMs)] : []),
    ];
  });
  return {
    code: 'kernel-overrun',
    severity: 'loss',
    title: "Kernel overrun: ftrace's own buffer lost events",
    detail: `The kernel's buffer overran on ${cpus}${lostEvents > 0 ? `, losing ${formatCountOf(lostEvents, 'event')}` : ''}.${doubt} That happens before the data reaches Perfetto's buffers, so their sizes play no part.`,
    advice:
      "Enlarge the kernel's buffer for each CPU and drain it sooner, or enable fewer ftrace events. On a recent kernel, drain_buffer_percent also drains it as it fills.",
    changes,
  };
}

/** The service stops at the first packet that would not fit, and marks nothing. */
function fileCap({ config, fileBytes = 0, hasEnded, durationNs }: Evidence): Finding | undefined {
  const capBytes = Number(config?.max_file_size_bytes ?? 0);
  const isNear = fileBytes >= capBytes - Math.min(capBytes / 2, Math.max(capBytes / 100, LARGE_PACKET_BYTES));
  if (!config?.write_into_file || capBytes === 0 || hasEnded || !isNear) return undefined;
  const growth =
    config.duration_ms && durationNs ? Math.min(Math.max((config.duration_ms * 1e6) / durationNs, 1), 64) : 4;
  const planned =
    config.duration_ms && durationNs
      ? ` It covers ${formatNs(durationNs)} of the ${formatMs(config.duration_ms)} asked for.`
      : '';
  return {
    code: 'file-cap',
    severity: hasEnded === false ? 'loss' : 'warning',
    title: 'The recording stopped at max_file_size_bytes, so its end is probably missing',
    detail: `The file has ${formatBytes(fileBytes)} of the ${formatBytes(capBytes)} allowed, and no tracing_disabled event.${planned} No counter shows this.`,
    advice: 'Raise the cap, or record less.',
    changes: [set(['max_file_size_bytes'], BigInt(roomySizeKb(capBytes * growth) * 1024))],
  };
}

export function serviceFindings(evidence: Evidence): Finding[] {
  return [kernelOverruns, fileCap, failedFlushes, invalidPackets, refusedCommits].flatMap(
    (rule) => rule(evidence) ?? [],
  );
}
