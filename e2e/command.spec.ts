import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { expect, test } from './lab';

const ringscope = (...args) =>
  spawnSync(process.execPath, ['dist/cli/ringscope.js', ...args], { encoding: 'utf8', env: {} });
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
