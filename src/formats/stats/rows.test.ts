import { describe, expect, it } from 'vitest';
import { inspected, join } from '../testing/builders';
import { findingOf, verdicts } from '../testing/results';
import { encodeDelimitedBufferStats } from './wire';

const CLEAN = [
  ['traced_buf_buffer_size', 0, 131072],
  ['traced_buf_bytes_written', 0, 81920],
  ['traced_buf_chunks_overwritten', 0, 0],
  ['traced_buf_chunks_discarded', 0, 0],
  ['parse_trace_duration_ns', '', 91234],
];
const indexed = (name, idx) => (idx === '' ? name : `${name}[${idx}]`);
const rows = (header, format) => (all) => [...header, ...all.map((row) => format(...row))].join('\n');
const csv = rows(['"name","idx","value"'], (name, idx, value) => `"${name}",${idx === '' ? '"[NULL]"' : idx},${value}`);

const LAYOUTS = {
  csv,
  'the UI': rows(
    ['Name\tValue\tType'],
    (name, idx, value) => `${indexed(name, idx)}help_outline\t${value.toLocaleString('en')}\tinfo (trace)`,
  ),
  'the UI, with the icon before the index': rows([], (name, idx, value) => `${indexed(`${name}help`, idx)}\t${value}`),
  'the UI, a cell to a line': rows(
    ['Name', 'Value', 'Type'],
    (name, idx, value) => `${indexed(name, idx)}\nhelp_outline\n${value}\ninfo (trace)`,
  ),
  'the UI, with its tabs turned to spaces': rows(
    ['Name Value Type'],
    (name, idx, value) => `${indexed(name, idx)} help_outline ${value} info (trace)`,
  ),
  'the console, in colour': rows(
    ['\x1b[1;33mTrace health issues:\x1b[0m'],
    (name, idx, value) => `    \x1b[31m${indexed(name, idx)}\x1b[0m: ${value} | Says, in 2 ways; why.`,
  ),
  'colours as a log shows them': rows([], (name, idx, value) => `^[[1m${name}^[[0m ${idx} ${value}`),
  'the shell': rows(
    ['name  idx  value', '----  ---  ---'],
    (name, idx, value) => `${name.slice(0, 20)} ${idx === '' ? '[NULL]' : idx}  ${value}`,
  ),
  pandas: rows(
    ['   name  idx  value'],
    (name, idx, value) =>
      `17  ${name.length > 27 ? `${name.slice(0, 24)}...` : name}  ${idx === '' ? 'NaN' : `${idx}.0`}  ${value}`,
  ),
  'a quoted mail': rows(['> name,idx,value'], (...cells) => `> ${cells.join()}`),
  'Markdown with code': rows(
    ['Here is what I get:', '| name | idx | value |', '|:-|-|-|'],
    (name, idx, value) => `| \`${name}\` | ${idx} | **${value}** |`,
  ),
  'a fence after the query': (all) =>
    `\`\`\`sql\nselect * from stats\nwhere value > 0\n\`\`\`\n\`\`\`\n${csv(all)}\n\`\`\``,
  'Python tuples': rows([], (name, idx, value) => `('${name}', ${idx === '' ? 'None' : idx}, ${value})`),
  JSON: (all) => JSON.stringify(all.map(([name, idx, value]) => ({ name, idx: idx === '' ? null : idx, value }))),
};

describe.each(Object.entries(LAYOUTS))('rows as %s', (_, layOut) => {
  it('are cleared if they show no loss', async () => {
    expect(await verdicts(layOut(CLEAN))).toEqual(['info no-loss']);
  });

  it.each([
    ['loss kernel-overrun', /CPU 3, losing 1,700/, ['ftrace_cpu_overrun_delta', 3, 1700]],
    ['loss profiler-loss', /CPU 2, losing 5,120/, ['perf_cpu_lost_records', 2, 5120]],
    ['loss profiler-loss', /pid 77/, ['heapprofd_buffer_overran', 77, 1]],
    ['loss flush-failed', /final flush/, ['traced_final_flush_failed', '', 1]],
    ['loss shared-memory-full', /is 4/, ['traced_buf_trace_writer_packet_loss', 0, 4]],
    ['warning other-loss', /misplaced_end_event \(9\)/, ['misplaced_end_event', '', 9]],
    ['warning unknown-rows', /traced_buf_chunx/, ['traced_buf_chunx', 0, 5]],
  ])('give %s for one more', async (verdict, says, row) => {
    const text = layOut([...CLEAN, row]);
    expect(await verdicts(text)).not.toContain('info no-loss');
    expect(await findingOf(text, verdict.split(' ')[1])).toMatchObject({
      severity: verdict.split(' ')[0],
      says: expect.stringMatching(says),
    });
  });
});

describe('every row is accounted for', () => {
  it.each([
    ['loss other-loss', 'name,idx,severity,value\ngpu_samples_dropped,,data_loss,4'],
    ['loss other-loss', 'Trace health issues:\n  Data losses\n    gpu_samples_dropped: 4 | Dropped.'],
    ['warning unknown-rows', csv([...CLEAN, ['widgets_frobbed', '', 4]])],
    ['warning import-errors', csv([...CLEAN, ['track_event_parser_errors', '', 4]])],
    ['loss profiler-loss', csv([...CLEAN, ['legacy_v8_cpu_profile_invalid_sample', '', 4]])],
    ['loss kernel-overrun', 'name,idx,severity,value\nftrace_cpu_overrun_end,1,data_loss,4'],
    ['warning incomplete', '"name","idx","severity","source","value"'],
    ['warning incomplete', 'name,idx,severity,value\ntraced_buf_trace_writer_packet_loss,0,data_loss,0'],
    ['warning incomplete', csv([...CLEAN, ['traced_buf_buffer_size', 1, 4096]])],
    ['warning incomplete', `${csv(CLEAN)}\n...`],
    ['warning incomplete', 'bytes_written: 4096'],
    ['warning incomplete', 'buffer_stats { buffer_size: 4096 bytes_written: 81920 bytes_read: 4096 }'],
    ['warning unknown-rows', 'buffer_stats { chunks_discarded: 0 chunks_overwriten: 5 }'],
    [
      'loss kernel-overrun',
      'packet { ftrace_events { cpu: 2 lost_events: true } } packet { trace_stats { buffer_stats { chunks_discarded: 0 } } }',
    ],
    [
      'loss kernel-overrun',
      'ftrace_stats { phase: END_OF_TRACE cpu_stats { cpu: 1 overrun: 5 } } buffer_stats { chunks_discarded: 0 }',
    ],
    [
      'warning sequence-gaps',
      csv([
        ...CLEAN,
        ...['chunks_written', 'write_wrap_count', 'sequence_packet_loss'].map((name) => [`traced_buf_${name}`, 0, 2]),
      ]),
    ],
    ['warning other-loss', 'name,severity,value\nftrace_setup_errors,data_loss,1'],
    ['info flight-recorder', 'traced_buf_chunks_overwritten,0,9\ntraced_clone_started_timestamp_ns,,5'],
  ])('%s (%#)', async (verdict, text) => {
    const found = await verdicts(text);
    expect(found).toContain(verdict);
    if (verdict !== 'warning import-errors') expect(found).not.toContain('info no-loss');
  });

  it('takes no overrun from before the recording', async () => {
    const counters = [
      ['ftrace_cpu_overrun_begin', 1, 70],
      ['ftrace_cpu_overrun_end', 1, 70],
    ];
    expect(await verdicts(csv([...CLEAN, ...counters]))).toEqual(['info no-loss']);
  });

  it('refuses the rows of two traces', async () => {
    await expect(inspected(csv([...CLEAN, ['traced_buf_chunks_overwritten', 0, 3]]))).rejects.toThrow(
      /one trace's rows/,
    );
  });
});

it('mends a config that is pasted beside the rows', async () => {
  const lossy = csv([
    ['traced_buf_bytes_written', 0, 2 ** 20],
    ['traced_buf_chunks_overwritten', 0, 224],
  ]);
  const { mended } = await inspected(
    `My config:\nbuffers { size_kb: 128 }\nduration_ms: 500\n\nand the result:\n${lossy}`,
  );
  expect(mended.text).toBe('buffers {\n  size_kb: 1536  # was 128\n}\nduration_ms: 500');
});

it.each([
  'BufferStats {\n    buffer_size: Some(\n        4096,\n    ),\n    bytes_read: None,\n    chunks_overwritten: Some(\n        1,\n    ),\n}',
  '[protos::BufferStats { buffer_size: Some(4096), chunks_overwritten: Some(1) }]',
  'TraceStats { buffer_stats: [BufferStats { buffer_size: Some(4096), chunks_overwritten: Some(1) }], total_buffers: Some(1) }',
  '[src/main.rs:9:5] stats = BufferStats { buffer_size: Some(4096), chunks_overwritten: Some(1) }',
  '{"trace_processor_stats": {"traced_buf": [{"buffer_size": 4096, "chunks_overwritten": 1}]}}',
  join(encodeDelimitedBufferStats({ buffer_size: 4096, chunks_overwritten: 1 })),
])('reads BufferStats as other programs print them (%#)', async (input) => {
  expect((await inspected(input)).points).toEqual([{ buffers: [{ buffer_size: 4096n, chunks_overwritten: 1n }] }]);
});
