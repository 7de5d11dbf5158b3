import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { STAT_FIELDS } from '../../buffers/buffer-stats';
import { inspected, join, message, titles } from '../testing/builders';
import {
  decodeBufferStats,
  decodeDelimitedBufferStats,
  encodeBufferStats,
  encodeDelimitedBufferStats,
  MAX_UINT64,
  mergeBufferStats,
} from './wire';

describe('BufferStats on the wire', () => {
  const counter = fc.oneof(fc.constant(0n), fc.bigInt(0n, MAX_UINT64));
  const anyStats = fc.record(Object.fromEntries(STAT_FIELDS.map((field) => [field, counter])), { requiredKeys: [] });

  it('writes a 0, and nothing for an unset field', () => {
    expect([...encodeBufferStats({ bytes_written: 0, chunks_read: 300 })]).toEqual([0x08, 0, 0x88, 0x01, 0xac, 0x02]);
    expect([...encodeDelimitedBufferStats({})]).toEqual([0]);
  });

  it('survives a round trip, and merges as joined messages decode', () => {
    const property = fc.property(anyStats, anyStats, (first, second) => {
      const merged = mergeBufferStats(first, second);
      expect(merged).toStrictEqual({ ...first, ...second });
      expect(decodeBufferStats(encodeBufferStats(first))).toStrictEqual({ ...first });
      expect(decodeBufferStats(join(encodeBufferStats(first), encodeBufferStats(second)))).toEqual(merged);
      const stream = join(encodeDelimitedBufferStats(first), encodeDelimitedBufferStats(second));
      const { stats, end } = decodeDelimitedBufferStats(stream);
      expect(decodeDelimitedBufferStats(stream, end, stats)).toEqual({ stats: merged, end: stream.length });
    });
    fc.assert(property, { seed: 1 });
  });

  it('skips unknown fields and takes padded varints', () => {
    const bytes = join(message([[99, 'new']]), [0x10, 0x85, 0x80, 0x80, 0]);
    expect(decodeBufferStats(bytes)).toEqual({ chunks_written: 5n });
  });

  it('refuses what it cannot keep exact', () => {
    for (const value of [-1, 0.5, 2 ** 53, MAX_UINT64 + 1n]) {
      expect(() => encodeBufferStats({ bytes_read: value })).toThrow(/not an exact uint64/);
    }
    expect(() => decodeBufferStats(Uint8Array.of(0x08, 0x80))).toThrow(/cut off/);
    expect(() => decodeDelimitedBufferStats(Uint8Array.of(3, 0x08, 1))).toThrow(/cut off/);
  });
});

describe('pasted BufferStats', () => {
  const BUFFERS = [
    { buffer_size: 131072n, chunks_overwritten: 65n },
    { buffer_size: 4096n, chunks_overwritten: 0n },
  ];
  const ROWS = [0, 1].flatMap((idx) =>
    Object.entries(BUFFERS[idx]).map(([field, value]) => [`traced_buf_${field}`, idx, value]),
  );
  const table = (header, format) => [...header, ...ROWS.map((row) => format(...row))].join('\n');
  const TEXT =
    'buffer_stats { buffer_size: 131072 chunks_overwritten: 65 }\nbuffer_stats { buffer_size: 4096 chunks_overwritten: 0 }';

  it.each(
    Object.entries({
      'text proto': TEXT,
      'text proto in a packet': `packet { trusted_uid: 0 trace_stats { ${TEXT} total_buffers: 2 chunks_discarded: 0 } }`,
      'text proto cut from a packet': `  trace_stats {\n${TEXT}\n  }\n`,
      'proto JSON':
        '{"bufferStats": [{"bufferSize": "131072", "chunksOverwritten": "65"}, {"bufferSize": "4096", "chunksOverwritten": "0"}]}',
      'a JSON list':
        '[{"buffer_size": 131072, "chunks_overwritten": 65}, {"buffer_size": 4096, "chunks_overwritten": 0, "bytes_read": null}]',
      'JSON rows': JSON.stringify(ROWS.map(([name, idx, value]) => ({ name, idx, value: Number(value) }))),
      CSV: table(
        ['"name","idx","severity","source","value","description"'],
        (name, idx, value) => `"${name}",${idx},"info","trace",${value},"1, or 2"`,
      ),
      'CSV with no header': table([], (...cells) => cells.join()),
      'CSV with no idx': table(['name,value'], (name, _, value) => `${name},${value}`),
      semicolons: table(['value;name;idx'], (name, idx, value) => `${value.toLocaleString('fr')};${name};${idx}`),
      tabs: table(['Name\tIdx\tValue'], (name, idx, value) => `${name}\t${idx}\t${value.toLocaleString('en')}`),
      Markdown: table(['| name | idx | value |', '|---|---|---|'], (...cells) => `| ${cells.join(' | ')} |`),
      columns: table(
        [
          "> select name, idx, value from stats where name like 'traced_buf%'",
          'name   idx  severity  value',
          '----   ---  ---  ---',
        ],
        (name, idx, value) => `${name}   ${idx}  info  ${value}`,
      ),
      'names cut by the shell': table(['name idx value'], (name, idx, value) => `${name.slice(0, 20)} ${idx} ${value}`),
      'an index in the name': table([], (name, idx, value) => `${name}[${idx}]\t${value}\tinfo (trace)`),
      'terminal colours': table([], (name, idx, value) => `\x1b[1;32m${name}\x1b[0m ${idx} ${value}`),
      'exponents with every digit': table(
        [],
        (name, idx, value) => `${name},${idx}E+00,${Number(value).toExponential()}`,
      ),
      'binary TraceStats': message(BUFFERS.map((stats) => [1, encodeBufferStats(stats)])),
    }),
  )('%s', async (_, input) => {
    const result = await inspected(input);
    expect(result.points).toEqual([{ buffers: BUFFERS }]);
    expect(titles(result, 'loss')).toEqual(['Buffer 0 overwrote 260 KiB']);
  });

  it.each([
    'buffer_size: 9007199254740993',
    '{"buffer_size": 9007199254740993}',
    '{"traced_buf_buffer_size": 9007199254740993}',
    'traced_buf_buffer_size: 9007199254740993',
    encodeBufferStats({ buffer_size: 9007199254740993n }),
  ])('reads a lone buffer exactly (%#)', async (input) => {
    expect((await inspected(input)).points).toEqual([{ buffers: [{ buffer_size: 9007199254740993n }] }]);
  });

  it('takes each TraceStats as a point', async () => {
    expect((await inspected(`trace_stats { ${TEXT} } trace_stats { ${TEXT} }`)).points).toHaveLength(2);
    expect((await inspected('{"buffer_stats": [[{"buffer_size": 1}], [{"buffer_size": 1}]]}')).points).toHaveLength(2);
  });

  it("diagnoses from Trace Processor's other rows", async () => {
    const rows = `name,idx,value
traced_buf_data_loss_smb_full,0,1
ftrace_cpu_overrun_delta,2,70
ftrace_cpu_overrun_end,3,70
traced_flushes_failed,[NULL],1
packet_skipped_seq_needs_incremental_state_invalid,,12`;
    const causes = [/Shared memory/, /Kernel overrun/, /1 flush failed/, /12 packets .* unusable/];
    expect(titles(await inspected(rows), 'loss')).toEqual(causes.map((cause) => expect.stringMatching(cause)));
  });

  it.each([
    [/line 1, column 16 is "-4"/, 'bytes_written: -4'],
    [/2\^64/, 'bytes_written: 18446744073709551616'],
    [/line 2 is "1.23E\+06"/, 'name,idx,value\ntraced_buf_bytes_written,0,1.23E+06'],
    [/line 1 is "4.096"/, 'traced_buf_bytes_written;0;4.096'],
    [/cut short, and could be/, 'traced_buf_chunks_re 0 4'],
    [/comes twice/, 'buffer_size: 1 buffer_size: 2'],
    [/beyond 1024 buffers/, 'traced_buf_bytes_written,4000000000,1'],
  ])('refuses to guess: %s', async (error, text) => {
    await expect(inspected(text)).rejects.toThrow(error);
  });
});
