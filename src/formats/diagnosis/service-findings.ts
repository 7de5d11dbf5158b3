import { formatCount, formatCountOf } from '../../content/words/format';
import { dataSources } from '../config/effective';
import type { Finding } from '../finding';
import { FINAL_FLUSH_FAILED } from '../stats/trace-stats';
import { list } from '../wording';
import type { Evidence } from './evidence';

const DEFAULT_FLUSH_TIMEOUT_MS = 5000;
const ROOMY_KERNEL_BUFFER_KB = 16 * 1024;
const QUICK_DRAIN_MS = 100;

function failedFlushes({ service, config }: Evidence): Finding | undefined {
  const { flushes_failed: failed = 0, flushes_requested: requested } = service;
  const didLastFail = service.final_flush_outcome === FINAL_FLUSH_FAILED;
  if (failed === 0 && !didLastFail) return undefined;
  const signs = [
    failed > 0
      ? `flushes_failed is ${formatCount(failed)}${requested ? ` of ${formatCount(requested)} requested` : ''}`
      : [],
    didLastFail ? 'the final flush failed' : [],
  ].flat();
  return {
    severity: 'loss',
    title:
      failed > 0 ? `${formatCount(failed)} ${failed === 1 ? 'flush' : 'flushes'} failed` : 'The final flush failed',
    detail: `A producer did not answer in time: ${list(signs)}. What it still held may be late or missing, above all at the end of the trace.`,
    advice: 'Wait longer for it, and check whether a traced process was frozen or stuck.',
    setting: `flush_timeout_ms: ${4 * (config?.flush_timeout_ms || DEFAULT_FLUSH_TIMEOUT_MS)}`,
  };
}

function invalidPackets({ service: { invalid_packets: invalid = 0 } }: Evidence): Finding | undefined {
  if (invalid === 0) return undefined;
  return {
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
    severity: hasGrown ? 'warning' : 'info',
    title: 'The service has refused commits for buffers that were gone',
    detail: `It counts ${formatCount(chunks)} such chunks and ${formatCount(patches)} patches. The count covers the service's whole life and every session, ${hasGrown ? 'but it grew during this recording' : 'so it need not concern this trace'}.`,
  };
}

function kernelOverruns({ kernel, config }: Evidence): Finding | undefined {
  if (kernel.length === 0) return undefined;
  const lostEvents = kernel.reduce((sum, cpu) => sum + cpu.lostEvents, 0);
  const cpus = `${kernel.length > 1 ? 'CPUs' : 'CPU'} ${list(
    kernel.map(({ cpu }) => String(cpu)),
    8,
  )}`;
  const current = config && dataSources(config).find(({ ftrace_config }) => ftrace_config)?.ftrace_config;
  const sizeKb = Math.max(2 * (current?.buffer_size_kb ?? 0), ROOMY_KERNEL_BUFFER_KB);
  const drainMs = Math.min(current?.drain_period_ms || QUICK_DRAIN_MS, QUICK_DRAIN_MS);
  return {
    severity: 'loss',
    title: "Kernel overrun: ftrace's own buffer lost events",
    detail: `The kernel's buffer overran on ${cpus}${lostEvents > 0 ? `, losing ${formatCountOf(lostEvents, 'event')}` : ''}. That happens before the data reaches Perfetto's buffers, so their sizes play no part.`,
    advice: "Enlarge the kernel's per-CPU buffer and drain it often, or enable fewer ftrace events.",
    setting: `ftrace_config {\n  buffer_size_kb: ${sizeKb}\n  drain_period_ms: ${drainMs}\n}`,
  };
}

export function serviceFindings(evidence: Evidence): Finding[] {
  return [kernelOverruns, failedFlushes, invalidPackets, refusedCommits].flatMap((rule) => rule(evidence) ?? []);
}
