import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from './lab';

const ringscope = (...args) => execFileSync(process.execPath, ['dist/cli/ringscope.js', ...args], { encoding: 'utf8' });

const offer = (page, row, name) =>
  page.getByRole('dialog').getByRole('group', { name: row }).getByRole('button', { name, exact: true });

async function save(page, row, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), offer(page, row, name).click()]);
  return download.path();
}

test('saves a scenario, config, trace and statistics that the command agrees with', async ({ lab, page }, info) => {
  await lab.open('ring', 2);
  await lab.share('Export');
  const trace = info.outputPath('ring.pftrace');
  const report = JSON.parse(ringscope('run', await save(page, 'Scenario', 'JSON'), '--json', '--trace', trace));

  expect(readFileSync(await save(page, 'Trace', '.pftrace')).equals(readFileSync(trace))).toBe(true);
  await expect(page.getByRole('dialog').getByRole('status')).toContainText(`${report.ledger.delivered} slices`);
  const config = JSON.parse(ringscope('inspect', await save(page, 'TraceConfig', '.pbtxt'), '--json'));
  expect(config.buffers[0].size_kb * 1024).toBe(report.buffer_stats[0].buffer_size);
  const totals = readFileSync(await save(page, 'Statistics', 'Totals CSV'), 'utf8');
  expect(totals).toContain(`,lost,,overwritten,${report.ledger.lost.overwritten}\r\n`);
});

test('saves the scene in the shape of a slide, and the charts with their outcome', async ({ lab, page }) => {
  await lab.open('oneshot', 5);
  await lab.share('Export');
  await expect(offer(page, 'TraceConfig', '.pbtxt')).toBeDisabled();
  await expect(page.getByText('can only describe Perfetto’s buffers')).toBeVisible();

  const png = readFileSync(await save(page, 'Scene', 'PNG'));
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([2304, 1296]);
  const svg = readFileSync(await save(page, 'Charts', 'SVG'), 'utf8');
  expect(svg).toContain('>num_records_dropped</text>');
  expect(svg).toMatch(/>[\d.]+% lost<\/text>/);
  expect(svg).not.toMatch(/(fill|stroke)="var\(/);
});

test('a long export can be cancelled', async ({ lab, page }) => {
  await lab.open('ring');
  const scenario = {
    durationMs: 1_000_000,
    workload: { groups: [{ recordsPerSecond: 100_000, sizeBytes: 64 }] },
    buffer: { kind: 'perfetto', read: { mode: 'end' } },
  };
  const file = { name: 'long.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(scenario)) };
  await lab.button('Share').click();
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.getByText('Open a file…').click()]);
  await chooser.setFiles(file);
  await expect(lab.playhead).toHaveAttribute('aria-valuemax', '1000000');
  await lab.share('Export');
  await offer(page, 'Trace', '.fxt').click();
  await lab.button('Cancel').click();
  await expect(page.getByRole('dialog').getByRole('status')).toHaveText('Cancelled. Nothing was saved.');
  await expect.poll(() => page.workers().length).toBe(1);
});

test('the one-file build finds a size and exports, offline', async ({ lab, page, context }) => {
  await context.setOffline(true);
  await page.goto(`${pathToFileURL(resolve('dist/single/ringscope.html'))}#preset=ring&at=6`);
  await lab.button('Find the smallest safe size').click();
  await lab.button(/^Apply \d+ KiB/).click();
  await lab.share('Export');
  const files = {
    Verdict: ['HTML page'],
    TraceConfig: ['.pbtxt'],
    Trace: ['.pftrace', '.fxt'],
    Statistics: ['Totals CSV'],
    Scene: ['PNG'],
    Charts: ['SVG'],
  };
  for (const [row, labels] of Object.entries(files))
    for (const label of labels) expect(readFileSync(await save(page, row, label)).length).toBeGreaterThan(200);
});
