import { max, range, sum } from 'd3-array';
import type { BufferStats } from '../../buffers/buffer-stats';
import { formatBytes, formatCount, formatValue } from '../../content/words/format';
import { KIB } from '../../units';
import { processLabel } from '../breakdown';
import { set } from '../config/changes';
import {
  dataSources,
  isChromeConfig,
  isProbesSource,
  MAX_SHM_KB,
  PROBES_PRODUCER,
  type SharedMemorySize,
  sharedMemorySize,
} from '../config/effective';
import type { Finding, Remedy } from '../finding';
import { ACTIVITY_SLOTS } from '../trace/summary';
import { list } from '../wording';
import { type Evidence, finalStats } from './evidence';
import { affected, total } from './writer-findings';

const GROWTH = 8;
/** A thread that never gets a chunk leaves no trace, so a few fewer writers than chunks may be seen. */
const NEARLY_ALL = 0.9;
/** A producer that takes longer than this to fill its shared memory is not outrunning the service. */
const SLOW_FILL_SECONDS = 0.05;
const CHROME_SIZE = Object.freeze({ shmKb: 4096, pageKb: 32 });

type Producer = SharedMemorySize & { index: number; name?: string };

/** The entry of `producers` for the process that dropped, or where a new one would go. traced_probes never drops. */
function producerOf({ config, crowdedProcess, writers = [], isChromeJson }: Evidence): Producer {
  const entries = config?.producers ?? [];
  const hit = writers.find(({ dropReasons }) => dropReasons.includes('smb_full'));
  const name = hit
    ? hit.processName
    : writers.every(({ pid }) => pid === crowdedProcess?.pid)
      ? crowdedProcess?.name
      : undefined;
  const named = entries.findIndex(({ producer_name }) => name !== undefined && producer_name === name);
  const others = entries.filter(({ producer_name }) => producer_name !== PROBES_PRODUCER);
  const index = named >= 0 ? named : others.length === 1 ? entries.indexOf(others[0]) : entries.length;
  const size = sharedMemorySize(entries.at(index), isChromeJson || isChromeConfig(config) ? CHROME_SIZE : undefined);
  return { ...size, index, name: entries.at(index)?.producer_name ?? name };
}

function remedyBySize(evidence: Evidence, producer: Producer, wantedKb: number): Remedy {
  const sizeKb = Math.min(2 ** Math.ceil(Math.log2(wantedKb * (evidence.extraRoom ?? 1))), MAX_SHM_KB);
  if (sizeKb <= producer.shmKb)
    return { advice: 'Its shared memory is already the largest allowed, so have it write less.' };
  if (evidence.isChromeJson || isChromeConfig(evidence.config)) {
    return {
      advice: 'Restart Chrome with more shared memory for each process.',
      setting: `--trace-smb-size=${sizeKb}`,
    };
  }
  const { index, name = 'YOUR_PRODUCER' } = producer;
  const changes = [set(['producers', index, 'producer_name'], name), set(['producers', index, 'shm_size_kb'], sizeKb)];
  return {
    advice: `Give the producer ${formatBytes(sizeKb * KIB)} of shared memory: under its exact name in the config${producer.name ? '' : ', in place of YOUR_PRODUCER'}, or with TracingInitArgs.shmem_size_hint_kb. Restart it afterwards, as the size is set once, when it connects.`,
    changes,
    setting: `producers {\n  producer_name: ${JSON.stringify(name)}\n  shm_size_kb: ${sizeKb}\n}`,
  };
}

function adviceToStall({ config, isChromeJson }: Evidence): string {
  if (isChromeJson || isChromeConfig(config)) return '';
  const names = dataSources(config ?? {})
    .map(({ name }) => name)
    .filter((name) => !isProbesSource(name));
  return names.length === 0 || names.includes('track_event')
    ? ' To have track_event wait instead of dropping, set TracingInitArgs.track_event_buffer_exhausted_policy.'
    : ' A data source can also be built to wait instead of dropping.';
}

/** The highest rate of a process over a hundredth of the recording. */
function peakRate({ writers = [], durationNs, crowdedProcess }: Evidence): number | undefined {
  const own = writers.filter(({ pid = 0 }) => pid === crowdedProcess?.pid);
  const peakBytes = max(range(ACTIVITY_SLOTS), (slot) => sum(own, ({ activity }) => activity[slot])) ?? 0;
  const unlisted = (crowdedProcess?.writers ?? 0) / own.length;
  return durationNs && peakBytes > 0 ? (peakBytes * unlisted * ACTIVITY_SLOTS * 1e9) / durationNs : undefined;
}

/** The shared memory of a producer that dropped packets for having too many threads, and not for its speed. */
export function starvedSize(evidence: Evidence): SharedMemorySize | undefined {
  const { shmKb, pageKb } = producerOf(evidence);
  const hasDropped =
    evidence.totals.writersByReason?.smb_full ?? total(finalStats(evidence), 'trace_writer_packet_loss');
  const isCrowded = (evidence.crowdedProcess?.writers ?? 0) >= (NEARLY_ALL * shmKb) / pageKb;
  const isSlow = (peakRate(evidence) ?? 0) * SLOW_FILL_SECONDS < shmKb * KIB;
  return hasDropped && isCrowded && isSlow ? { shmKb, pageKb } : undefined;
}

export function sharedMemoryFull(evidence: Evidence, buffers: readonly BufferStats[]): Finding | undefined {
  const episodes = total(buffers, 'trace_writer_packet_loss');
  const flagged = evidence.totals.writersByReason?.smb_full ?? 0;
  if (episodes + flagged === 0) return undefined;
  const signs = [
    episodes > 0 ? `trace_writer_packet_loss is ${formatCount(episodes)}` : [],
    flagged > 0 ? `packets are flagged as following a drop for lack of shared memory` : [],
  ].flat();
  const seen = `${list(signs)}. Each such episode may hide any number of packets.${affected(evidence, (writer) => writer.dropReasons.includes('smb_full'))}`;
  const producer = producerOf(evidence);
  const { shmKb, pageKb } = producer;
  const { pid = 0, name, writers: threads = 0 } = evidence.crowdedProcess ?? {};
  if (starvedSize(evidence)) {
    const rate = peakRate(evidence);
    const pace = rate ? ` It wrote at most ${formatValue(rate, 'bytes-per-second')}, so speed is not the cause.` : '';
    return {
      code: 'shared-memory-threads',
      severity: 'loss',
      title: 'Shared memory has too few chunks for the threads, so some dropped packets',
      detail: `Each thread that traces keeps a chunk, even while idle. ${pid ? processLabel(pid, name) : 'The producer'} had ${formatCount(threads)} of them, and ${formatBytes(shmKb * KIB)} of shared memory has ${formatCount(shmKb / pageKb)} chunks.${pace} The signs: ${seen}`,
      ...remedyBySize(evidence, producer, Math.max(2 * threads * pageKb, 4 * shmKb)),
    };
  }
  const { advice = '', ...remedy } = remedyBySize(evidence, producer, Math.max(GROWTH * shmKb, 2 * threads * pageKb));
  const cause = evidence.writers?.length
    ? 'A producer wrote faster than the service took its chunks'
    : 'A producer had no free chunk, from a burst or from having more threads than chunks';
  return {
    code: 'shared-memory-full',
    severity: 'loss',
    title: 'Shared memory was full, so a writer dropped packets',
    detail: `${cause}: ${seen}`,
    advice: `A larger central buffer does not help. ${advice}${adviceToStall(evidence)}`,
    ...remedy,
  };
}
