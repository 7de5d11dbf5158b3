import { describe, expect, it } from 'vitest';
import { findPreset, PRESETS } from '../../content/catalogue/presets';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { Simulation } from '../../pipeline/run/simulation';
import { readBinaryConfig } from '../config/read-binary';
import { readTextConfig } from '../config/read-text';
import { serviceRejections } from '../config/service-checks';
import { decodeText } from '../text/decode-text';
import { statisticsOf, statisticsText } from './statistics';
import { encodeTraceConfig, traceConfigText } from './trace-config';

function readBack(scenario) {
  const text = traceConfigText(parseScenario(scenario));
  // The few forms that both of upstream's parsers take, checked apart from our own parser.
  const plainLine = /^(#.*| *[a-z_]+ \{| *\}| *[a-z_]+: (0|[1-9]\d*|true|false|[A-Z][A-Z_\d]+|"[\w. ]+"))?$/;
  expect(text.split('\n').filter((line) => !plainLine.test(line))).toEqual([]);
  const decoded = decodeText(new TextEncoder().encode(text));
  if (decoded === undefined) throw new Error('The config is not text');
  const { config, findings } = readTextConfig(decoded);
  expect(findings).toEqual([]);
  return { config, text };
}

describe('a TraceConfig', () => {
  it.each(PRESETS.filter(({ scenario }) => scenario.buffer.kind === 'perfetto'))(
    'of $name parses with no remark, would be accepted, and is the same in binary',
    ({ scenario }) => {
      const { config } = readBack(scenario);
      expect(serviceRejections(config)).toEqual([]);
      expect(readBinaryConfig(encodeTraceConfig(config))).toEqual(config);
    },
  );

  it('carries every setting that it can, in real units, and none of the user’s free text', () => {
    const { config, text } = readBack({
      durationMs: 30_000,
      scale: 4,
      workload: { groups: [{ name: 'linux.ftrace' }, { name: 'my "best"\nwriter', process: 1 }] },
      buffer: {
        kind: 'perfetto',
        buffers: [{ sizeBytes: 2 ** 28 - 2 ** 16 }, { sizeBytes: 2 ** 16, policy: 'discard', version: 2 }],
        targetBuffers: [0, 1],
        producers: [{ writesOnIpcThread: true, sharedMemoryBytes: 2 ** 21 }, { whenFull: 'stall' }],
        read: { mode: 'file', periodMs: 2500.4, flushMode: 'disabled', maxFileBytes: 2 ** 31 },
        flushPeriodMs: 700,
        flushTimeoutMs: 900,
        stopTimeoutMs: 800,
        incrementalState: true,
        clearPeriodMs: 600,
      },
    });
    expect(config).toEqual({
      buffers: [
        { size_kb: 2 ** 20 - 256, fill_policy: 'RING_BUFFER' },
        { size_kb: 256, fill_policy: 'DISCARD', experimental_mode: 'TRACE_BUFFER_V2' },
      ],
      data_sources: [
        { config: { name: 'linux.ftrace', target_buffer: 0 } },
        {
          config: {
            name: 'track_event',
            target_buffer: 1,
          },
        },
      ],
      producers: [
        { producer_name: 'perfetto.traced_probes', shm_size_kb: 2048, page_size_kb: 4 },
        { producer_name: 'process 1', shm_size_kb: 256, page_size_kb: 4 },
      ],
      duration_ms: 30_000,
      write_into_file: true,
      file_write_period_ms: 2500,
      max_file_size_bytes: 2n ** 33n,
      write_flush_mode: 'WRITE_FLUSH_DISABLED',
      flush_period_ms: 700,
      flush_timeout_ms: 900,
      incremental_state_config: { clear_period_ms: 600 },
    });
    expect(text).toContain('data_source_stop_timeout_ms: 800');
    expect(text).not.toContain('best');
    expect(text).toContain('TracingInitArgs.track_event_buffer_exhausted_policy');
    expect(text).toContain('# Warning: DISCARD with write_into_file');
  });

  it('filters a source by producer when it goes to two buffers', () => {
    const { config } = readBack({
      workload: { groups: [{}, { process: 1 }, { process: 2 }] },
      buffer: { kind: 'perfetto', buffers: [{}, {}], targetBuffers: [0, 1, 1] },
    });
    const filters = config.data_sources?.map(({ producer_name_filter }) => producer_name_filter);
    expect(filters).toEqual([['process 0'], ['process 1', 'process 2']]);
  });

  it('is refused for another buffer', () => {
    expect(() => readBack({ buffer: { kind: 'fuchsia' } })).toThrow('only describe Perfetto');
  });
});

describe('statistics', () => {
  const lane = (title, preset, scale = 1) =>
    statisticsOf(title, new Simulation(parseScenario({ ...findPreset(preset)?.scenario, scale })).runToEnd());
  const rowsOf = (csv) => csv.trimEnd().split('\r\n');

  it('leave unset fields empty, and keep zeros', () => {
    const lanes = [lane('a', 'ring'), lane('b', 'oneshot')];
    const rows = rowsOf(statisticsText(lanes, 'totals-csv'));
    expect(rows).toContain('a,buffer_stats,0,abi_violations,0');
    expect(rows).toContain('b,buffer_stats,0,patches_failed,');
    expect(rows).toContain(`a,lost,,overwritten,${lanes[0].ledger.lost.overwritten}`);
    const [, fuchsia] = JSON.parse(statisticsText(lanes, 'json')).lanes;
    expect(fuchsia.buffer_stats[0]).not.toHaveProperty('patches_failed');
    expect(Object.keys(fuchsia.series)).not.toContain('buffer0.patches_failed');
  });

  it('end their series on the totals, in real units', () => {
    const [model, real] = [lane('a', 'ring'), lane('a', 'ring', 16)];
    const table = rowsOf(statisticsText([real], 'series-csv')).map((row) => row.split(','));
    const last = Object.fromEntries(table[0].map((name, column) => [name, Number(table[table.length - 1][column])]));
    expect(last.delivered).toBe(16 * model.ledger.delivered);
    expect(last['buffer0.bytes_written']).toBe(real.buffer_stats[0].bytes_written);
    expect(last['buffer0.write_wrap_count']).toBe(model.buffer_stats[0].write_wrap_count);
  });

  it.each([
    ['=1+1', "'=1+1"],
    [' @SUM(A1)', "' @SUM(A1)"],
    ['-2, "big"', `"'-2, ""big"""`],
    ['a;=1', '"a;=1"'],
  ])('keep the title %s as text', (title, cell) => {
    expect(rowsOf(statisticsText([lane(title, 'oneshot')], 'totals-csv'))[1].startsWith(`${cell},ledger`)).toBe(true);
  });
});
