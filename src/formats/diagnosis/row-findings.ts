/** Losses outside Perfetto's buffers, which are known by the names of Trace Processor's rows. */
import { sum } from 'd3-array';
import { formatBytes, formatCount, formatCountOf } from '../../content/words/format';
import { MIB } from '../../units';
import { setInSource } from '../config/changes';
import { dataSources } from '../config/effective';
import type { DataSourceConfig } from '../config/schema';
import type { Finding } from '../finding';
import { type LossRow, MOST_NAMED_ROWS } from '../stats/row-names';
import { list } from '../wording';
import { type Evidence, isMeantToWrap } from './evidence';

const DEFAULT_HEAP_SHMEM_BYTES = 8 * MIB;
const MOST_HEAP_SHMEM_BYTES = 256 * MIB;
const DEFAULT_PERF_PAGES = 256;
const GROWTH = 4;
const PROFILER = { code: 'profiler-loss', severity: 'loss' } as const;

const HEAP_FAULTS: Record<string, readonly [what: string, advice: string]> = {
  heapprofd_buffer_corrupted: [
    'found its shared memory corrupted',
    'This is a bug or memory corruption in the profiled process.',
  ],
  heapprofd_hit_guardrail: [
    'hit its CPU or memory guardrail',
    'Raise max_heapprofd_cpu_secs or max_heapprofd_memory_kb.',
  ],
  heapprofd_client_error: ['lost its client to an error', 'With block_client, raise block_client_timeout_us.'],
  heapprofd_missing_packet: ['has packets missing', 'Give it a central buffer that loses nothing.'],
  heapprofd_non_finalized_profile: [
    'left a profile unfinished',
    'Give it a central buffer that loses nothing, and time to dump at the end.',
  ],
};

function rowsNamed({ rows = [] }: Evidence, pattern: RegExp | string): LossRow[] {
  return rows.filter(({ name }) => (typeof pattern === 'string' ? name === pattern : pattern.test(name)));
}

function count(rows: readonly LossRow[]): number {
  return sum(rows, ({ value }) => value);
}

function indices(rows: readonly LossRow[], lead: string): string {
  const known = rows.flatMap(({ index }) => (index === undefined ? [] : [String(index)]));
  return known.length > 0 ? ` ${lead}${known.length > 1 ? 's' : ''} ${list(known, 8)}` : '';
}

/** With no config, a setting is still worth showing. With one that lacks the source, it is not. */
export function sourcesNamed({ config }: Evidence, name: string): [index: number, source: DataSourceConfig][] {
  return config
    ? [...dataSources(config).entries()].filter(([, source]) => source.name === name).slice(0, 16)
    : [[0, {}]];
}

function perfLoss(evidence: Evidence): Finding | undefined {
  const [lost, dropped, failed, stopped] = [
    'cpu_lost_records',
    'samples_skipped_dataloss',
    'samples_skipped',
    'guardrail_stop_ts',
  ].map((name) => rowsNamed(evidence, `perf_${name}`));
  const signs = [
    lost.length > 0 &&
      `The kernel's perf buffer overran${indices(lost, 'on CPU')}, losing ${formatCountOf(count(lost), 'record')}.`,
    dropped.length > 0 && `The unwinder's queue was full, and it skipped ${formatCountOf(count(dropped), 'sample')}.`,
    failed.length > 0 && `${formatCountOf(count(failed), 'sample')} could not be read or unwound.`,
    stopped.length > 0 && 'The profiler stopped early, at its memory guardrail.',
  ].filter((sign) => sign !== false);
  if (signs.length === 0) return undefined;
  const changes = sourcesNamed(evidence, 'linux.perf').map(([index, { perf_event_config }]) =>
    setInSource(
      index,
      ['perf_event_config', 'ring_buffer_pages'],
      GROWTH * (perf_event_config?.ring_buffer_pages || DEFAULT_PERF_PAGES),
    ),
  );
  const finding = {
    ...PROFILER,
    title: 'perf lost samples',
    detail: `${signs.join(' ')} The central buffers play no part.`,
  };
  if (lost.length > 0) return { ...finding, advice: 'Enlarge that buffer, or sample less often.', changes };
  if (dropped.length + stopped.length === 0)
    return { ...finding, severity: 'warning', title: 'perf skipped some samples' };
  return { ...finding, advice: 'Sample less often, or fewer processes.' };
}

function heapOverrun(evidence: Evidence): Finding | undefined {
  const rows = rowsNamed(evidence, 'heapprofd_buffer_overran');
  if (rows.length === 0) return undefined;
  const changes = sourcesNamed(evidence, 'android.heapprofd').flatMap(([index, { heapprofd_config }]) => {
    const sizeBytes = GROWTH * (Number(heapprofd_config?.shmem_size_bytes ?? 0) || DEFAULT_HEAP_SHMEM_BYTES);
    const [field, value] =
      sizeBytes > MOST_HEAP_SHMEM_BYTES ? ['block_client', true] : ['shmem_size_bytes', BigInt(sizeBytes)];
    return [setInSource(index, ['heapprofd_config', field], value)];
  });
  return {
    ...PROFILER,
    title: "heapprofd's own shared memory overran, so the profile ends early",
    detail: `The process${indices(rows, 'with pid')} allocated faster than heapprofd could unwind. This buffer is apart from Perfetto's, and ${formatBytes(DEFAULT_HEAP_SHMEM_BYTES)} unless set.`,
    advice: 'Raise shmem_size_bytes or sampling_interval_bytes, or set block_client to slow the process instead.',
    changes,
  };
}

function heapFaults(evidence: Evidence): Finding[] {
  const hasOverrun = rowsNamed(evidence, 'heapprofd_buffer_overran').length > 0;
  return Object.entries(HEAP_FAULTS).flatMap(([name, [what, advice]]): Finding[] => {
    const rows = rowsNamed(evidence, name);
    if (rows.length === 0) return [];
    const finding = {
      ...PROFILER,
      title: `heapprofd ${what}`,
      detail: `${name} is set${indices(rows, 'for pid')}, so the profile is incomplete.`,
    };
    return [
      hasOverrun && name.endsWith('finalized_profile') ? { ...finding, severity: 'info' } : { ...finding, advice },
    ];
  });
}

function lostCpuProfiles(evidence: Evidence): Finding | undefined {
  const invalid = rowsNamed(evidence, /^legacy_v8_cpu_profile_invalid_/);
  const { profiles = 1, chunks = 0 } = evidence.lostProfiles ?? {};
  if (chunks + invalid.length === 0) return undefined;
  const sign =
    chunks > 0
      ? `${formatCountOf(chunks, 'ProfileChunk event')} in the file cannot be used`
      : `Trace Processor refused its samples (${list(invalid.map(({ name }) => name))})`;
  const discard = evidence.isChromeJson ? 'recordUntilFull' : 'a DISCARD buffer';
  return {
    ...PROFILER,
    title: `${profiles > 1 ? `${formatCount(profiles)} V8 CPU profiles are` : 'A V8 CPU profile is'} wholly lost`,
    detail: `V8 sends a profile's start and each of its call stacks only once, and those are gone, so ${sign}. Clearing incremental state does not bring them back.`,
    advice: isMeantToWrap(evidence)
      ? 'A flight recorder cannot keep such a profile. Record it from start to end.'
      : `Use a buffer that holds the whole recording, or ${discard}, which keeps the start.`,
  };
}

function rowList(rows: readonly LossRow[]): string {
  return list(
    rows.map(({ name, index, value }) => `${name}${index === undefined ? '' : `[${index}]`} (${formatCount(value)})`),
    MOST_NAMED_ROWS,
  );
}

function otherRows({ rows = [], config }: Evidence): Finding[] {
  const marked = rows.filter(({ severity }) => severity === 'data_loss');
  const losses = marked.filter(({ name }) => /loss|lost|drop|overr|overw|trunc|misses/.test(name));
  const doubts = marked.filter((row) => !losses.includes(row));
  const errors = rows.filter(({ severity }) => severity === 'error');
  const discards = !config && rows.some(({ name }) => name === 'config_write_into_file_discard');
  const findings: (Finding | false)[] = [
    losses.length > 0 && {
      code: 'other-loss',
      severity: 'loss',
      title: 'Trace Processor counts other losses',
      detail: `It marks ${rowList(losses)} as data_loss.`,
      advice: 'The description column of the stats table says what each means.',
    },
    doubts.length > 0 && {
      code: 'other-loss',
      severity: 'warning',
      title: 'Some rows are marked as data loss, but may be harmless',
      detail: `Trace Processor marks ${rowList(doubts)} as data_loss. Such rows also count, for example, a slice that began before the recording did.`,
    },
    errors.length > 0 && {
      code: 'import-errors',
      severity: 'warning',
      title: 'Trace Processor could not make sense of some events',
      detail: `It counts ${rowList(errors)}. These are no losses in themselves, though a loss can cause them.`,
    },
    discards && {
      code: 'discard-with-file',
      severity: 'warning',
      title: 'DISCARD with write_into_file can end the data early',
      detail:
        'Trace Processor sets config_write_into_file_discard whether or not the buffer filled. Only traced_buf_chunks_discarded shows that it did.',
      advice: 'Use a ring, which recovers after a burst.',
      setting: 'fill_policy: RING_BUFFER',
    },
  ];
  return findings.filter((finding) => finding !== false);
}

export function rowFindings(evidence: Evidence): Finding[] {
  return [perfLoss, heapOverrun, heapFaults, lostCpuProfiles, otherRows].flatMap((rule) => rule(evidence) ?? []);
}
