import { sum } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { reportOf } from '../../pipeline/run/report';
import { Simulation } from '../../pipeline/run/simulation';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { LIMITS } from '../limits';
import { inspected } from '../testing/builders';
import { findingOf, verdicts } from '../testing/results';

const logcat = (time, pid, message) =>
  `03-02 09:41:${time}   ${pid}   ${pid} I perfetto: arbiter_impl.cc:192 ${message}\n`;
const STALL = 'Shared memory buffer overrun! Stalling';
const EVENT = '   worker-811  (  811) [002] d..2.  5120.000114: sched_switch: prev_pid=811\n';
const header = (kept, written) => `# tracer: nop\n# entries-in-buffer/entries-written: ${kept}/${written}   #P:2\n`;
const OVERFLOW = 'WARN RemoteWriter - Dropped due to a buffer overflow: [3 spans]';

describe('a log is diagnosed', () => {
  it.each([
    [
      'warning shared-memory-stall',
      /log ends before one/,
      logcat('10.000', 7, STALL) +
        logcat('10.100', 8, STALL) +
        logcat('10.200', 8, 'Recovered from stall after 7 iterations'),
    ],
    [
      'loss shared-memory-stall',
      /aborted/,
      logcat('10.000', 7, STALL) +
        logcat('40.000', 7, 'Shared memory buffer max stall count exceeded; possible deadlock'),
    ],
    [
      'warning shared-memory-stall',
      /after 243 ms/,
      `E/perfetto( 611): ${STALL}\nI/perfetto( 611): Recovered from stall after 8 iterations`,
    ],
    ['loss shared-memory-full', /1 such line/, 'Shared memory buffer exhausted, returning invalid Chunk!'],
    ['warning incomplete', /no stall/, logcat('10.000', 7, 'Configured tracing session 3, duration:15000 ms')],
    ['loss kernel-overrun', /900 of 1,000/, `capturing trace... done\nTRACE:\n${header(100, 1000)}${EVENT}`],
    ['info no-loss', /all 100/, header(100, 100) + EVENT],
    [
      'loss kernel-overrun',
      /1,300 events.*CPUs 1 and 3/,
      `${EVENT}CPU:3 [LOST 1000 EVENTS]\nCPU:1 [300 EVENTS DROPPED]\n`,
    ],
    ['loss kernel-overrun', /CPU 2/, `${EVENT}##### CPU 2 buffer started ####\n`],
    [
      'loss kernel-overrun',
      /42 events/,
      'entries: 10\noverrun: 40\ncommit overrun: 0\nbytes: 5\ndropped events: 2\nread events: 0',
    ],
    ['warning incomplete', /no entries-in-buffer/, EVENT],
    [
      'loss queue-overflow',
      /300 spans.*queue of 4,096/,
      'OTEL_BSP_MAX_QUEUE_SIZE=4096\nDropped 100 spans because maxQueueSize reached\nDropped 200 spans because maxQueueSize reached',
    ],
    [
      'loss queue-overflow',
      /no count/,
      'WARNING:opentelemetry.sdk.trace.export:Queue is full, likely spans will be dropped.',
    ],
    [
      'loss queue-overflow',
      /90 spans/,
      'exporting spans "count"=512 "total_dropped"=40\nexporting spans "count"=512 "total_dropped"=90',
    ],
    ['loss queue-overflow', /Collector/, 'error Exporting failed. Rejecting data. {"error": "sending queue is full"}'],
    [
      'info history-limit',
      /16,384 spans.*every 2 s/,
      'BatchSpanProcessor.builder(e).setMaxQueueSize(16 * 1024).setScheduleDelay(Duration.ofSeconds(2))',
    ],
    [
      'info history-limit',
      /10,000 spans.*at most 100 /,
      'BatchSpanProcessor(exporter, max_queue_size=10_000, max_export_batch_size=100)',
    ],
    [
      'warning queue-overflow',
      /but only with traces that were sampled out/,
      `-Ddd.prioritization.type=ENSURE_TRACE\n${OVERFLOW}`,
    ],
    ['loss export-failed', /120 traces/, 'WARN DDAgentApi - Error while sending 120 (size=85KB) traces. Total: 120'],
    ['loss queue-overflow', /7 spans/, 'Dropped 7 spans because maxQueueSize reached'.replaceAll(' ', '\xa0')],
    ['info history-limit', /no setting changes/, 'DD_TRACE_SAMPLE_RATE=0.25'],
  ])('%s: %s', async (verdict, says, text) => {
    const [severity, code] = verdict.split(' ');
    expect(await findingOf(text, code)).toMatchObject({ severity, says: expect.stringMatching(says) });
    const { lab } = await inspected(text);
    if (lab) parseScenario(lab.scenario);
  });

  it('offers no setting for Datadog, whose queue has none', async () => {
    expect((await findingOf(OVERFLOW, 'queue-overflow'))?.setting).toBeUndefined();
  });

  it('keeps the messages beside a config', async () => {
    expect(await verdicts(`${logcat('10.000', 7, STALL)}\nbuffers { size_kb: 64 }`)).toContain(
      'warning shared-memory-stall',
    );
  });
});

it.each([
  ['loss kernel-overrun', header(100, 1000), EVENT, ''],
  ['warning shared-memory-stall', '', logcat('10.000', 7, 'Something else'), logcat('11.000', 7, STALL)],
])('finds %s in a text that is past the limit for a config', async (verdict, head, line, tail) => {
  expect(await verdicts(head + line.repeat(LIMITS.documentBytes / line.length + 1) + tail)).toEqual([verdict]);
});

describe('the scenario has the values of the text, and shows its loss', () => {
  it.each([
    [
      { capacity: 1024, batchLimit: 64 },
      500,
      'Dropped 500 spans because maxQueueSize reached\n{ maxQueueSize: 1024, maxExportBatchSize: 64 }',
    ],
    [{ whenFull: 'overwrite', rings: 'per-writer' }, 30_000, header(10_000, 40_000)],
    [
      { capacity: 64 * 1024, timerMs: 250 },
      900,
      'buffers { size_kb: 64 }\ndata_sources { config { name: "linux.ftrace" ftrace_config { buffer_size_kb: 64 drain_period_ms: 250 } } }\nftrace_cpu_overrun_delta,2,900',
    ],
  ])('%j', async (buffer, lost, text) => {
    const scenario = parseScenario((await inspected(text)).lab.scenario);
    expect(scenario.buffer).toMatchObject(buffer);
    expect(sum(Object.values(reportOf(new Simulation(scenario).runToEnd()).ledger.lost)) / lost).toBeCloseTo(1, 0.6);
  });
});
