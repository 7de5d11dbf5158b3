import { formatBytes, formatCount, formatCountOf, formatMs } from '../../content/words/format';
import { KIB, MIB } from '../../units';
import { PROBES_HINT, PROBES_PRODUCER } from '../config/effective';
import { fact } from '../facts';
import type { Finding } from '../finding';
import type { LabLead, Reading } from '../inspection';
import { clamp, type LogReader } from './log-reader';

const MESSAGE =
  /Shared memory buffer (?:overrun|max stall count|exhaust?ed)|Recovered from stall|Configured tracing session/i;
const TIME = /(\d\d):(\d\d):(\d\d\.\d{3})/;
/** Logcat's usual format has the pid and tid after the time, and its brief one the pid after the tag. */
const THREAD = /\.\d{3,9}\s+(\d+\s+\d+)\s|\(\s*(\d+)\):/;
const MOST_THREADS = 4096;
const MOST_STALLS_SIMULATED = 20;
const SLEEPS_MS = [0, 0.008, 0.072, 0.584, 4.68, 37.448];
const LONGEST_SLEEP_MS = 100;
const ABORT_MS = 30_000;
const RATE_BYTES = 8 * MIB;
/** What waits in the kernel's buffers meanwhile: 2 MiB on each of four CPUs. */
const WAITING_PAGES = 2048;
const LARGER_SHM_KB = 4 * PROBES_HINT.shmKb;

type Stall = { atMs?: number; lengthMs: number };

function timeIn(line: string): number | undefined {
  const [, hours, minutes, seconds] = TIME.exec(line)?.map(Number) ?? [];
  return hours === undefined ? undefined : Math.round(((hours * 60 + minutes) * 60 + seconds) * 1000);
}

/** A stalled writer sleeps for longer each time that it finds no chunk. */
function sleptMs(iterations: number): number {
  const early = SLEEPS_MS.slice(0, iterations).reduce((sum, ms) => sum + ms, 0);
  return early + Math.max(iterations - SLEEPS_MS.length, 0) * LONGEST_SLEEP_MS;
}

/** What Perfetto's producers and service say in logcat, or on standard error. */
export class LogcatReader implements LogReader {
  private stalls = 0;
  private recoveries = 0;
  private aborts = 0;
  private drops = 0;
  private longestMs = 0;
  private session?: { atMs?: number; durationMs?: number; totalKb?: number };
  private readonly waiting = new Map<string, Stall>();
  private readonly listed: Stall[] = [];

  get hasMessages(): boolean {
    return this.stalls + this.aborts + this.drops > 0;
  }

  line(line: string): void {
    const [message] = MESSAGE.exec(line) ?? [];
    if (message === undefined) return;
    const atMs = timeIn(line);
    const thread = THREAD.exec(line)?.slice(1).join('') ?? '';
    const numberAfter = (pattern: RegExp): number | undefined => Number(pattern.exec(line)?.[1]) || undefined;
    if (/session/i.test(message)) {
      this.session = {
        atMs,
        durationMs: numberAfter(/duration:(\d{1,10}) ms/),
        totalKb: numberAfter(/buffer size:(\d{1,10}) KB/),
      };
    } else if (/exhaus/i.test(message)) this.drops++;
    else if (/overrun/i.test(message)) this.begin(thread, atMs);
    else {
      const stall = this.waiting.get(thread) ?? this.begin(thread, undefined);
      const isAbort = /max stall/i.test(message);
      const loggedMs = (atMs ?? NaN) - (stall.atMs ?? NaN);
      const countedMs = isAbort
        ? ABORT_MS
        : (numberAfter(/after (\d{1,9}) ms/) ?? sleptMs(numberAfter(/after (\d{1,6}) iter/) ?? 0));
      stall.lengthMs = loggedMs >= 0 ? loggedMs : countedMs;
      this.waiting.delete(thread);
      this[isAbort ? 'aborts' : 'recoveries']++;
      if (!isAbort) this.longestMs = Math.max(this.longestMs, stall.lengthMs);
    }
  }

  finish(): Reading | undefined {
    const { session, stalls, recoveries, aborts } = this;
    if (!this.hasMessages && !session) return undefined;
    const facts = [
      fact('stalls', 'Stalls', stalls),
      fact('stalls_recovered', 'Recovered', recoveries),
      fact('producers_aborted', 'Aborted', aborts),
      fact('duration_ms', 'Duration', session?.durationMs, formatMs),
      fact('buffer_bytes', 'Buffers together', session?.totalKb && session.totalKb * KIB, formatBytes),
    ].flat();
    return { format: 'perfetto-log', title: 'Perfetto’s log', facts, findings: this.findings(), lab: this.lab() };
  }

  private begin(thread: string, atMs: number | undefined): Stall {
    const stall = { atMs, lengthMs: LONGEST_SLEEP_MS };
    this.stalls++;
    if (this.waiting.size < MOST_THREADS) this.waiting.set(thread, stall);
    if (this.listed.length < MOST_STALLS_SIMULATED) this.listed.push(stall);
    return stall;
  }

  private findings(): Finding[] {
    const { stalls, recoveries, aborts, drops, longestMs } = this;
    const open = this.waiting.size;
    const stall = {
      code: 'shared-memory-stall',
      advice: `Give the producer more shared memory, and restart it. The usual one is ${PROBES_PRODUCER}, which reads ftrace. Also check that the service is not starved of processor time.`,
      setting: `producers {\n  producer_name: "${PROBES_PRODUCER}"\n  shm_size_kb: ${LARGER_SHM_KB}\n}`,
    } as const;
    const recovered =
      recoveries > 0
        ? ` ${stalls === recoveries ? (stalls > 1 ? 'All' : 'It') : formatCount(recoveries)} recovered${longestMs >= 1 ? `, ${recoveries > 1 ? 'the longest ' : ''}after ${formatMs(longestMs)}` : ''}.`
        : '';
    const waited = `A writer found shared memory full, and waited.${recovered}`;
    const findings: (Finding | false)[] = [
      aborts > 0 && {
        ...stall,
        severity: 'loss',
        title: 'A stall never cleared, and the producer aborted',
        detail: `${waited} After about 30 s of waiting, a producer ends its own process. What it held is lost, with all that it would have written.`,
      },
      aborts === 0 &&
        stalls > 0 && {
          ...stall,
          severity: 'warning',
          title:
            open > 0
              ? `${formatCountOf(stalls, 'stall')}, and the log ends before ${open > 1 ? formatCount(open) : 'one'} recovered`
              : `${formatCountOf(stalls, 'stall')} in shared memory, which lost nothing there`,
          detail: `${waited} ${open > 0 ? 'A stall that never clears aborts the producer, and is a loss.' : 'A stall delays the writer and drops nothing.'} While ftrace's reader waits, the kernel's buffer can overrun, which only the trace shows.`,
        },
      drops > 0 && {
        code: 'shared-memory-full',
        severity: 'loss',
        title: 'Shared memory was full, so a writer dropped packets',
        detail: `The log has ${formatCountOf(drops, 'such line')}, and each may hide any number of packets.`,
        advice: 'Raise the producer’s shm_size_kb, or TracingInitArgs.shmem_size_hint_kb, and restart it.',
      },
      !this.hasMessages && {
        code: 'incomplete',
        severity: 'warning',
        title: 'The log shows no stall, and cannot show other losses',
        detail: 'Overwriting, discarding and kernel overruns are not logged.',
        advice: 'Open the trace itself.',
      },
    ];
    return findings.filter((finding) => finding !== false);
  }

  /** The service is held for as long as shared memory takes to fill, and then for the stall. */
  private lab(): LabLead {
    const { session, listed } = this;
    const fillMs = (PROBES_HINT.shmKb * KIB * 1000) / RATE_BYTES;
    const originMs = session?.atMs ?? (listed.at(0)?.atMs ?? 0) - 2000;
    const stalls = listed.map(({ atMs, lengthMs }, index) => ({
      atMs: clamp((atMs === undefined ? 2000 * (index + 1) : atMs - originMs) - fillMs, 0, 600_000),
      action: 'stall-service',
      durationMs: fillMs + clamp(lengthMs, 10, 2 * ABORT_MS),
    }));
    const durationMs = clamp(
      Math.max(session?.durationMs ?? 10_000, ...stalls.map((one) => one.atMs + one.durationMs + 1000)),
      1000,
      700_000,
    );
    const sizeBytes = clamp((session?.totalKb ?? Infinity) * KIB, 64 * KIB, 256 * MIB);
    const producer = {
      sharedMemoryBytes: PROBES_HINT.shmKb * KIB,
      pageBytes: PROBES_HINT.pageKb * KIB,
      whenFull: 'stall',
      scraping: false,
      onFlush: 'writers',
    };
    return {
      title: 'Stalls in shared memory',
      scenario: {
        durationMs,
        workload: { groups: [{ name: 'linux.ftrace', recordsPerSecond: RATE_BYTES / 4096, sizeBytes: 4096 }] },
        buffer: {
          kind: 'perfetto',
          buffers: [{ sizeBytes }],
          producers: [producer],
          read: { mode: 'end' },
          backlogRecords: WAITING_PAGES,
        },
        interventions: stalls,
      },
      estimates: [
        `A log gives neither the producer nor its rate. This is traced_probes at ${formatBytes(RATE_BYTES)}/s, into one ring of ${formatBytes(sizeBytes)}.`,
        'The service is held up at the time of each stall, for long enough to cause it.',
      ],
    };
  }
}
