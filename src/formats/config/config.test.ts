import { gzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { inspected, message, titles } from '../testing/builders';

const CLEAN = `buffers {
  size_kb: 64
  fill_policy: DISCARD
}
data_sources { config { name: "track_event" } }
`;
const VALUES = {
  buffers: [{ size_kb: 64, fill_policy: 'DISCARD' }],
  data_sources: [{ config: { name: 'track_event' } }],
};
const utf16 = (text) => Buffer.from(text, 'utf16le');
const refusal = ({ findings }) => findings.find(({ title }) => title.includes('would refuse'))?.detail;

describe('forms that perfetto --txt accepts', () => {
  it.each(
    Object.entries({
      plain: CLEAN,
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      'a blank first line': `\n${CLEAN}`,
      'no colons': CLEAN.replaceAll(':', ''),
      'equals signs': CLEAN.replaceAll(': ', '='),
      'joined strings': CLEAN.replace('track_', 'track_" "'),
      escapes: CLEAN.replace('_e', '\\137\\x65'),
      'comments that look like other things': `# cat <<EOF, bytes_written, it's “curly” {\n${CLEAN}`,
      'skipped blocks': CLEAN.replace('" }', '" perf_event_config { filter: "a <<B }" x: -1.5e3 } }'),
      heredoc: `$ adb shell perfetto \\\n  -c - --txt <<-'END' \\\n  -o out\n${CLEAN}\tEND\nadb pull out`,
      'a heredoc at a root prompt': `# perfetto -c - <<EOF\n${CLEAN}EOF`,
      'a heredoc with no end': `cat <<EOF | perfetto\n${CLEAN}`,
      'a heredoc with prompts': `$ cat <<EOF\n${CLEAN.replace(/^/gm, '> ')}EOF\n`,
      'the second heredoc': `cat <<A\nhello\nA\nperfetto <<B\n${CLEAN}B`,
      echo: `echo -e '${CLEAN}' | perfetto -c - --txt`,
      'echo in double quotes': `echo "${CLEAN.replaceAll('"', '\\"')}" > config`,
      'a shell variable': `CONFIG='${CLEAN}'\necho "$CONFIG" | perfetto`,
      PowerShell: `@'\n${CLEAN}'@ | adb shell perfetto`,
      Markdown: `Try this:\n\`\`\`protobuf\n${CLEAN}\`\`\`\nIt's good.`,
      'echo inside adb shell': `adb shell 'echo "${CLEAN.replaceAll('"', '\\"')}" | perfetto -c - --txt'`,
      'a heredoc inside adb shell': `adb shell "perfetto -c - <<EOF\n${CLEAN.replaceAll('"', '\\"')}EOF"`,
      'echo with escaped line ends': `echo -e '${CLEAN.replaceAll('\n', '\\n')}' | perfetto`,
      'a fence of tildes with a title': `~~~proto title="a.cfg"\n${CLEAN}~~~`,
      Python: `CONFIG = '''\n${CLEAN}'''`,
      'C++': `const char* config = R"pb(\n${CLEAN})pb";`,
      'the field of a decoded trace': `trace_config {\n${CLEAN}}`,
      'a comment like the head of a systrace': `# tracer: for the camera\n${CLEAN}`,
      gzip: gzipSync(Buffer.from(CLEAN)),
      binary: message([
        [
          1,
          [
            [1, 64],
            [4, 2],
          ],
        ],
        [
          2,
          [
            [
              1,
              [
                [1, 'track_event'],
                [113, []],
              ],
            ],
          ],
        ],
        [99, 1],
      ]),
      'binary with its buffers last': message([
        [2, [[1, [[1, 'track_event']]]]],
        [
          1,
          [
            [4, 2],
            [1, 64],
          ],
        ],
      ]),
    }),
  )('%s', async (_, input) => {
    const { config, findings } = await inspected(input);
    expect(config).toMatchObject(VALUES);
    expect(findings.map(({ code }) => code)).toEqual(['history-limit']);
  });
});

describe('forms that it refuses give the same values and a warning', () => {
  it.each([
    [/commas .*line 2, column 14/, CLEAN.replace('64', '64,')],
    [/lists/, CLEAN.replace('buffers {', 'buffers: [{').replace('}', '}]')],
    [/<…>/, CLEAN.replaceAll('{', '<').replaceAll('}', '>')],
    [/single quotes/, CLEAN.replaceAll('"', "'")],
    [/curly quotes/, CLEAN.replace('"track_event"', '“track_event”')],
    [/curly quotes/, Buffer.from(CLEAN.replace('"track_event"', '\x93track_event\x94'), 'latin1')],
    [/non-breaking/, CLEAN.replaceAll('  ', '\u00a0\u00a0')],
    [/comments/, `// one\n/* two */${CLEAN}`],
    [/by number/, CLEAN.replace('DISCARD', '2')],
    [/hexadecimal/, CLEAN.replace('64', '0x40')],
    [/after a field name/, CLEAN.replace('buffers {', 'buffers{')],
    [/after a value/, CLEAN.replace('DISCARD\n', 'DISCARD')],
    [/after a value/, CLEAN.replace('64', '64# KiB')],
    [/set twice/, CLEAN.replace('size_kb', 'size_kb: 1 size_kb')],
    [/byte-order mark/, `\ufeff${CLEAN}`],
    [/UTF-16LE/, utf16(`\ufeff${CLEAN}`)],
    [/UTF-16BE/, utf16(`\ufeff${CLEAN}`).swap16()],
    [/UTF-16LE/, utf16(CLEAN)],
    [
      /JSON/,
      '{"buffers": [{"sizeKb": 64, "fillPolicy": "DISCARD"}], "dataSources": [{"config": {"name": "track_event"}}]}',
    ],
  ])('%s (%#)', async (warning, input) => {
    const result = await inspected(input);
    expect(result.config).toEqual(VALUES);
    expect(refusal(result)).toMatch(warning);
  });
});

describe('values', () => {
  it('joins the two escapes of an emoji in JSON', async () => {
    expect((await inspected('{"buffers": [{"name": "\\ud83d\\ude00"}]}')).config.buffers).toEqual([{ name: '😀' }]);
  });

  it('warns of a name in a code page that it has to guess', async () => {
    const result = await inspected(Buffer.from('buffers { size_kb: 4 name: "\xd2\xe8" }', 'latin1'));
    expect(result.findings[0]).toMatchObject({ code: 'doubtful-encoding', severity: 'warning' });
  });

  it.each([
    ['1.5', 1],
    ['-1', 2 ** 32 - 1],
    ['4294967297', 1],
    ['010', 10],
  ])('reads %s as Perfetto does, and says so', async (text, value) => {
    const result = await inspected(`${CLEAN}duration_ms: ${text}`);
    expect(result.config.duration_ms).toBe(value);
    expect(titles(result, 'warning')).toContain(`duration_ms: ${text} is read as ${value}`);
  });

  it('keeps a 64-bit size exact, and curly quotes that are inside a string', async () => {
    const { config } = await inspected('buffers { name: "“größe”\\303\\251" } max_file_size_bytes: 9007199254740993');
    expect(config).toEqual({ buffers: [{ name: '“größe”é' }], max_file_size_bytes: 9007199254740993n });
  });

  it('skips an unknown field, and says where it is', async () => {
    const { config, findings } = await inspected(CLEAN.replace('  fill', '  sise { a: 1 }\n  fill'));
    expect(config).toEqual(VALUES);
    expect(findings[0]).toMatchObject({ title: 'Unknown field "sise" in BufferConfig', detail: /line 3, column 3/ });
  });
});

describe('syntax errors give a line and a column', () => {
  it.each([
    ['line 1, column 9: this "{" is never closed', CLEAN.replace('}', '')],
    ['line 6, column 1: nothing is open to match', `${CLEAN}}`],
    ['line 5, column 31: this string has no closing quote', `${CLEAN.replace('event"', 'event')}output_path: "a"`],
    ['line 2, column 3: "size_kb" has no value', CLEAN.replace('64', '')],
    ['line 2, column 12: size_kb takes a whole number with no unit, not "64MB"', CLEAN.replace('64', '64MB')],
    ['line 2, column 14: a number cannot have a comma', CLEAN.replace('64', '64,000')],
    ['line 2, column 15: expected ":"', CLEAN.replace('64', '64 000')],
    ['line 2, column 12: .*shell variable', CLEAN.replace('64', '${SIZE}')],
    ['line 3, column 16: fill_policy takes one of', CLEAN.replace('DISCARD', 'RING')],
    ['line 4, column 12: unexpected character "@"', `\nperfetto <<EOF\n${CLEAN.replace('64', '@')}EOF`],
    ['line 1, column 10: expected a { … } block', 'buffers: 4'],
    ['over 4,096 buffers', 'buffers { }'.repeat(5000)],
    ['nesting is over 64', `${CLEAN}${'a { '.repeat(100_000)}`],
  ])('%s', async (error, text) => {
    await expect(inspected(text)).rejects.toThrow(new RegExp(error.replace(/[{}]/g, '\\$&')));
  });
});

describe('what the service would reject or change', () => {
  const source = (fields) => `data_sources { config { name: "s" ${fields} } }`;
  const ring = `${CLEAN.replace('DISCARD', 'RING_BUFFER name: "a"')} incremental_state_config { clear_period_ms: 9 }`;
  const trigger = 'trigger_config { trigger_mode: STOP_TRACING trigger_timeout_ms: 9 }';

  it.each([
    [/bad target buffer/, source('target_buffer: 1')],
    [/bad target buffer/, source('target_buffer_name: "b"')],
    [/bad target buffer/, `buffers { size_kb: 4 } ${source('target_buffer: 1 target_buffer_name: "a"')}`],
    [/size is out of range/, 'buffers { size_kb: 4194304 }'],
    [/size is out of range/, 'buffers { }'],
    [/duplicate buffer name/, 'buffers { size_kb: 4 name: "a" }'],
    [/too many buffers/, 'buffers { size_kb: 4 } '.repeat(128)],
    [/duration_ms is too long/, 'duration_ms: 604800001'],
    [/duration_ms with a trigger/, `${trigger} duration_ms: 1`],
    [/write_into_file with a trigger/, `${trigger} write_into_file: true`],
    [/trigger_timeout_ms/, 'trigger_config { trigger_mode: START_TRACING }'],
    [/breaks the guardrails/, 'enable_extra_guardrails: true buffers { size_kb: 5 }'],
    [/too large for the guardrails/, 'enable_extra_guardrails: true buffers { size_kb: 131072 }'],
    [/fall back to the default/, 'producers { shm_size_kb: 1024 page_size_kb: 12 }'],
    [/fall back to the default/, 'producers { producer_name: "perfetto.traced_probes" shm_size_kb: 1000 }'],
    [/capped/, 'producers { shm_size_kb: 65536 }'],
    [/flush_period_ms is ignored/, 'write_into_file: true flush_period_ms: 1000'],
    [/becomes 100/, 'write_into_file: true file_write_period_ms: 10'],
    [/has no effect/, 'file_write_period_ms: 1000'],
    [/DISCARD with write_into_file/, 'write_into_file: true buffers { size_kb: 4 fill_policy: DISCARD }'],
  ])('%s (%#)', async (warning, more) => {
    expect(titles(await inspected(`${ring}\n${more}`), 'warning')).toEqual([expect.stringMatching(warning)]);
  });

  it('warns of a ring with no clear_period_ms', async () => {
    expect(titles(await inspected(CLEAN.replace('DISCARD', 'RING_BUFFER')), 'warning')[0]).toMatch(/clear_period_ms/);
  });

  it.each([
    '',
    'write_into_file: true flush_period_ms: 1000 write_flush_mode: WRITE_FLUSH_DISABLED',
    'producers { shm_size_kb: 1000 }',
    source('target_buffer: 0 target_buffer_name: "a"'),
  ])('has nothing to say of a sound config (%#)', async (more) => {
    expect((await inspected(`${ring}\n${more}`)).findings).toMatchObject([{ code: 'history-limit' }]);
  });
});

it('reads 010 as octal only in a text that protoc alone accepts', async () => {
  expect((await inspected('buffers { size_kb: 010 }')).config.buffers).toEqual([{ size_kb: 10 }]);
  expect((await inspected('buffers < size_kb: 010 >')).config.buffers).toEqual([{ size_kb: 8 }]);
});

it('skips extensions, and reads escapes beyond 16 bits', async () => {
  const text = 'data_sources { config { [a.b] { c: 1 } [example.com/d.E] { } name: "\\U0001F600" } }';
  expect((await inspected(text)).config.data_sources).toEqual([{ config: { name: '😀' } }]);
});

it('asks for no buffer in a config that only activates triggers', async () => {
  expect(titles(await inspected('activate_triggers: "jank"'), 'warning')).toEqual([]);
});
