import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { InputError } from '../pipeline/scenario/input-error';
import { hasSharedMaterial, sharedPath } from '../testing/shared-material';
import { inspectCommand } from './inspect';

const printed = async (path, json) => (await inspectCommand([path], { json })).text;

const folder = mkdtempSync(join(tmpdir(), 'ringscope-inspect-'));
afterAll(() => rmSync(folder, { recursive: true }));

function fileWith(contents) {
  const path = join(folder, 'input');
  writeFileSync(path, contents);
  return path;
}

describe('ringscope inspect', () => {
  it('prints 64-bit values with every digit', async () => {
    const output = await printed(fileWith('bytes_written: 18446744073709551615'), true);
    expect(output).toContain('"buffer_stats":[[{"bytes_written":18446744073709551615}]]');
  });

  it('gives a readable report, with the setting', async () => {
    const stats = 'buffer_size: 4096 bytes_written: 40960 bytes_overwritten: 36864 chunks_overwritten: 9';
    const output = await printed(fileWith(stats), false);
    expect(output).toContain('[loss] Buffer 0 overwrote 90% of its data');
    expect(output).toContain('size_kb: 64');
  });

  it('keeps terminal escapes in a name out of the report', async () => {
    const config = 'buffers { size_kb: 4 name: "\\033[2J" } data_sources { config { name: "\\033[2J" } }';
    expect(await printed(fileWith(config), false)).not.toContain('\x1b');
  });

  it.each([
    ['missing', /no such file/],
    ['.', /folder/],
  ])('says why it cannot read %s', async (name, reason) => {
    const reading = printed(join(folder, name), true);
    await expect(reading).rejects.toThrow(InputError);
    await expect(reading).rejects.toThrow(reason);
  });
});

describe.skipIf(!hasSharedMaterial)('the real samples', () => {
  const sample = (path) => sharedPath(`samples/${path}`);
  const readJson = (path) => JSON.parse(readFileSync(sample(path), 'utf8'));
  const inspected = async (path) => JSON.parse(await printed(sample(path), true));
  const titles = ({ findings }, severity) =>
    findings.filter((one) => one.severity === severity).map((one) => one.title);

  // The counts of unusable packets are Trace Processor's own.
  const TRACES = {
    'perfetto-traces/no-loss.pftrace': [0, []],
    'perfetto-traces/ring-wrapped.pftrace': [4899, [/overwrote/, /incremental state/]],
    'perfetto-traces/discard-full.pftrace': [0, [/discarded/]],
    'perfetto-traces/two-buffers.pftrace': [710, [/Buffer 0 overwrote/, /incremental state/]],
    'perfetto-traces/shared-memory-full.pftrace': [239, [/Shared memory/, /overwrote/, /incremental state/]],
    'perfetto-traces/long-trace-burst.pftrace': [2147, [/overwrote/, /incremental state/]],
    'perfetto-traces/filtered-gzip.pftrace.gz': [2690, [/overwrote/, /incremental state/]],
    'perfetto-traces/constructed-deflate.pftrace': [2147, [/overwrote/, /incremental state/]],
    'perfetto-traces/constructed-truncated.pftrace': [2147, [/cut off/, /overwrote/, /incremental state/]],
    'perfetto-service-traces/long-trace-overwrites.pftrace': [0, [/Shared memory/, /Buffer 0 overwrote/]],
    'perfetto-service-traces/v2-ring-and-discard.pftrace': [
      0,
      [/Shared memory/, /Buffer 0 overwrote/, /Buffer 1 .* discarded/],
    ],
  };

  it.each(Object.entries(TRACES))('%s', async (path, [unusable, causes]) => {
    const result = await inspected(path);
    const expected = readJson(path.replace(/\.pftrace.*/, '.expected.json'));
    expect(Object.fromEntries(Object.keys(expected).map((key) => [key, result[key]]))).toEqual(expected);
    expect(result.packets_unusable).toBe(unusable);
    expect(titles(result, 'loss')).toEqual(causes.map((cause) => expect.stringMatching(cause)));
    expect(titles(result, 'warning')).toEqual([]);
  });

  it('leaves out `buffers` when the trace has no config, and says where a file is cut', async () => {
    expect(await inspected('perfetto-traces/filtered-gzip.pftrace.gz')).not.toHaveProperty('buffers');
    const { damage } = await inspected('perfetto-traces/constructed-truncated.pftrace');
    expect(damage).toEqual({ cause: 'cut-off', offset: 502645 });
  });

  it.each(hasSharedMaterial ? Object.entries(readJson('perfetto-configs/expected.json')) : [])(
    '%s',
    async (name, { parse, ...expected }) => {
      const { format, findings, mended_config, ...values } = await inspected(`perfetto-configs/${name}`);
      expect(format).toBe('trace-config');
      expect(values).toEqual(expected);
      expect(findings.some(({ detail }) => /perfetto --txt refuses/.test(detail))).toBe(parse.perfetto === 'refuses');
      expect(titles({ findings }, 'loss')).toEqual([]);
      if (mended_config === undefined) return;
      const mended = JSON.parse(await printed(fileWith(mended_config), true));
      expect(mended.findings.filter(({ code, setting }) => setting ?? code === 'syntax-refused')).toEqual([]);
      expect(mended.data_sources.map(({ name }) => name)).toEqual(values.data_sources.map(({ name }) => name));
    },
  );

  it('counts the records of every .fxt file as its README does', async () => {
    const types = ['metadata', 'initialization', 'string', 'thread', 'event', 'kernel_object', 'context_switch'];
    const readme = readFileSync(sample('fuchsia/README.md'), 'utf8');
    const rows = [...readme.matchAll(/^\| `(\S+)` \| \d+((?: \| \d+){7}) \|$/gm)];
    expect(rows).toHaveLength(readdirSync(sample('fuchsia')).filter((name) => name.endsWith('.fxt')).length);
    for (const [, name, cells] of rows) {
      const result = await inspected(`fuchsia/${name}`);
      expect(types.map((type) => result.record_counts[type] ?? 0)).toEqual(cells.match(/\d+/g).map(Number));
      expect(titles(result, 'loss')).toHaveLength(/overflow|slow/.test(name) ? 1 : 0);
    }
  });
});
