import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { decodeUrlText } from '../formats/url-text';
import { compareCommand } from './compare';
import { runCommand } from './run';

const folder = mkdtempSync(join(tmpdir(), 'ringscope-'));
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(name, lab) {
  writeFileSync(join(folder, name), JSON.stringify(lab));
  return join(folder, name);
}

const lane = (title, changes = {}) => ({ title, scenario: { buffer: { kind: 'sketch' }, ...changes } });

it('gives each lane the ledger that run gives it, with its costs and each seed’s loss', async () => {
  const { text, concerns } = await compareCommand('three-modes', { json: true, seeds: '3' });
  const { lanes } = JSON.parse(text);
  expect(lanes.map(({ title }) => title)).toEqual(['Oneshot', 'Circular', 'Streaming']);
  expect(lanes[2].ledger).toEqual(JSON.parse((await runCommand('streaming', { json: true })).text).ledger);
  expect(lanes[0].cost).toMatchObject({ memory_bytes: 32 * 1024, writes: 1 });
  expect(new Set(lanes[2].by_seed.map(({ lost_share }) => lost_share)).size).toBeGreaterThan(1);
  expect(concerns[0]).toEqual({ severity: 'loss', title: expect.stringContaining('in “Oneshot”') });
});

it('writes a page with the author’s words, which links back to the verdict', async () => {
  const lab = { question: 'A or B?', conclusion: 'Either.', lanes: [lane('A'), lane('B')] };
  const report = join(folder, 'verdict.html');
  await compareCommand(fileOf('lab.json', lab), { report, seeds: '1', url: 'https://example.org/r/#old' });
  const page = readFileSync(report, 'utf8');
  expect(page).toMatch(/<h1>A or B\?<\/h1>[^]*Either\./);
  const [, text] = /href="https:\/\/example\.org\/r\/#s=([^"]+)"/.exec(page);
  expect(await decodeUrlText(text)).toMatchObject({ ...lab, view: { showsVerdict: true } });
});

it.each([
  ['nonesuch', {}, /neither a comparison nor a file.*three-modes/],
  ['three-modes', { seeds: '0' }, /--seeds must be from 1/],
  ['three-modes', { url: 'javascript:x' }, /--url must be/],
  [{ lanes: [lane('A'), lane('B', { seed: 2 })] }, {}, /same seed, duration and workload/],
  [{ lanes: [lane('A'), lane('B', { seed: -1 })] }, {}, /lane “B”: seed must be/],
  [{ lanes: [lane('A')], moments: [{ setup: 3 }] }, {}, /moments\.0\.setup/],
])('refuses %j with %j', (source, options, message) =>
  expect(compareCommand(typeof source === 'string' ? source : fileOf('bad.json', source), options)).rejects.toThrow(
    message,
  ),
);
