import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from './lab';

const COMMAND = 'dist/cli/ringscope.js';
const TRACE = 'src/ui/open/examples/ring-wrapped.pftrace.gz';

const runWith = (options, ...args) =>
  spawnSync(process.execPath, [COMMAND, ...args], { encoding: 'utf8', env: {}, ...options });
const ringscope = (...args) => runWith({}, ...args);
const json = (...args) => JSON.parse(ringscope(...args, '--json').stdout);

function expectRefusal({ status, stdout, stderr }, message) {
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr.trim().split('\n')).toHaveLength(1);
}

test('presets and run give the promised keys', () => {
  expect(json('presets')).toContainEqual({ name: 'ring', title: expect.any(String) });
  const { ledger, buffer_stats, checks } = json('run', 'ring');
  expect(ledger.produced).toBe(ledger.delivered + ledger.held + ledger.lost.overwritten);
  expect(Object.keys(buffer_stats[0])).toHaveLength(19);
  expect(checks[0]).toMatchObject({ name: expect.any(String), kind: 'always', passed: true });
  expect(ringscope('run', 'ring').stdout).toMatch(/lost: overwritten +\d+/);
});

test('run takes a scenario file, however an editor saved it', () => {
  const path = test.info().outputPath('scenario.json');
  const text = '{\r\n  "buffer": {"kind": "fuchsia"},\r\n  "durationMs": 2000\r\n}\r\n';
  for (const bytes of [Buffer.from(text), Buffer.from(`\ufeff${text}`), Buffer.from(`\ufeff${text}`, 'utf16le')]) {
    writeFileSync(path, bytes);
    expect(json('run', path).ledger.produced).toBe(20);
  }
});

test('bad input gets one line and status 2', ({ serverUrl }) => {
  const path = test.info().outputPath('bad.json');
  writeFileSync(path, '{"buffer": {"kind": "perfetto", "size": 5}}');
  expectRefusal(ringscope('run', path), 'buffer.size is not a known setting');
  expectRefusal(ringscope('run', 'no-such-preset'), 'neither a preset nor a file');
  expectRefusal(ringscope('run'), 'Usage');
  expectRefusal(ringscope('frobnicate'), 'no command');
  expectRefusal(ringscope('--colour'), '--colour');
  expectRefusal(ringscope('--port', 'eighty'), '--port must be');
  expectRefusal(ringscope('--no-open', '--port', new URL(serverUrl).port), 'already in use');
});

test('a pipe carries a trace out and in, and --fail-on sets the status', () => {
  const made = runWith({ encoding: 'buffer' }, 'run', 'ring', '--trace', '-');
  expect([made.status, String(made.stderr)]).toEqual([0, expect.stringContaining('to standard output')]);
  const read = runWith({ input: made.stdout }, 'inspect', '-', TRACE, '--json', '--fail-on', 'loss');
  expect(JSON.parse(read.stdout).map(({ file, format }) => [file, format])).toEqual([
    ['-', 'perfetto-trace'],
    [TRACE, 'perfetto-trace'],
  ]);
  expect([read.status, read.stderr]).toEqual([1, expect.stringContaining('Failed on loss')]);
  expectRefusal(ringscope('run', 'ring', '--fail-on', 'anything'), 'loss or warning');
  expectRefusal(
    runWith({ input: '{"buffer": {"kind": "perfetto"}, "\\u001b[31m": 1}' }, 'run', '-'),
    '\\u001b[31m is not',
  );
});

test('a trace is sized on every core, and loses nothing under the config that was found', () => {
  const { config_setting } = json('size', TRACE, '--seeds', '2', '--under', '0.001%');
  const under = (input) => runWith({ input }, 'run', TRACE, '--config', '-', '--json', '--fail-on', 'loss');
  const [found, small] = [`buffers { ${config_setting} }`, 'buffers { size_kb: 200 }'].map(under);
  expect([found.status, small.status]).toEqual([0, 1]);
  expect(JSON.parse(small.stdout).prediction.share_lost).toBeCloseTo(1 - 50 / 97, 1);
});

test('Ctrl-C leaves the old trace as it was, and nothing beside it', async () => {
  const path = test.info().outputPath('out.pftrace');
  writeFileSync(path, 'old');
  const child = spawn(process.execPath, [COMMAND, 'run', '-', '--trace', path]);
  const workload = { groups: [{ recordsPerSecond: 10_000, sizeBytes: 30 }] };
  child.stdin.end(JSON.stringify({ durationMs: 3_600_000, workload, buffer: { kind: 'perfetto' } }));
  await expect.poll(() => readdirSync(dirname(path)).length, { timeout: 30_000 }).toBe(2);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect([readdirSync(dirname(path)), readFileSync(path, 'utf8')]).toEqual([['out.pftrace'], 'old']);
});

test('a full disk gets one line', () => {
  test.skip(!existsSync('/dev/full'), 'This system has no device that is always full');
  expectRefusal(ringscope('run', 'ring', '--trace', '/dev/full'), 'the disk is full');
  const full = openSync('/dev/full', 'w');
  const { status, stderr } = runWith({ stdio: ['ignore', full, 'pipe'] }, 'presets');
  closeSync(full);
  expect([status, stderr]).toEqual([2, 'ringscope: Cannot write to standard output: the disk is full.\n']);
});
