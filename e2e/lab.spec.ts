import { execFileSync } from 'node:child_process';
import { expect, test } from './lab';

const pixelsOf = (page, selector = '.scene-canvas') => page.locator(selector).evaluate((canvas) => canvas.toDataURL());

test('it opens already running, in a worker, and pauses on Space', async ({ lab, page }) => {
  await page.goto('/');
  await expect(lab.counter('chunks_written')).not.toHaveText('0');
  expect(page.workers()).toHaveLength(1);
  await page.keyboard.press('Space');
  await expect(lab.button('Play')).toBeVisible();
});

test('the page ends a run on the figures that the command gives', async ({ lab, page }) => {
  const report = JSON.parse(execFileSync(process.execPath, ['dist/cli/ringscope.js', 'run', 'ring', '--json']));
  await lab.open('ring');
  await lab.runToEnd();
  for (const [name, value] of Object.entries(report.buffer_stats[0])) {
    await expect(lab.counter(name)).toHaveText(
      /bytes|size/.test(name) ? `${Math.round(value / 1024)} KiB` : String(value),
    );
  }
  await expect(page.getByRole('region', { name: 'Pipeline' })).toContainText(
    `${report.ledger.lost.overwritten} overwritten`,
  );
});

test('skipping finds a wrap, a loss and a readahead, and lights the counters they move', async ({ lab, page }) => {
  await lab.open('ring');
  await lab.move('w');
  await expect(lab.event).toContainText('Wrap');
  await expect(page.locator('[data-counter=write_wrap_count]')).toHaveClass(/lit/);
  await lab.move('l');
  await expect(lab.event).toContainText('Overwrite');
  await expect(page.locator('[data-counter=write_wrap_count]')).not.toHaveClass(/lit/);
  await lab.move('r');
  await expect(lab.event).toContainText('Readahead');

  await lab.open('discard', 8.9);
  await page.keyboard.press('w');
  await expect(page.getByRole('status')).toContainText('no further wrap');
});

test('a step back undoes a step forwards, pixel for pixel', async ({ lab, page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await lab.open('ring', 4.4);
  await page.evaluate(() => document.fonts.ready);
  await lab.move('r');
  const [sentence, pixels] = [(await lab.event.textContent()).replace('Latest: ', ''), await pixelsOf(page)];
  await lab.move('ArrowRight');
  await expect.poll(() => pixelsOf(page)).not.toBe(pixels);
  await lab.move('ArrowLeft');
  await expect(lab.event).toHaveText(sentence);
  await expect.poll(() => pixelsOf(page)).toBe(pixels);
});

test('dragging on the timeline scrubs, and clicking a loss asks why', async ({ lab, page }) => {
  await lab.open('ring');
  const box = await lab.playhead.boundingBox();
  await page.mouse.move(box.x + box.width * 0.2, box.y + box.height / 2);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width * 0.6, box.y + box.height / 2, { steps: 4 });
  await page.mouse.up();
  await expect(lab.counter('write_wrap_count')).toHaveText('1');

  await page.mouse.click(box.x + 62, box.y + 26);
  const details = page.getByRole('tabpanel', { name: 'Inspect' });
  await expect(details).toContainText('Why it is lost');
  await expect(details).toContainText('The reader, next');
  await lab.button('Follow this record').click();
  await details.getByRole('button', { name: /service copies chunk A·0/ }).click();
  await expect(page.getByRole('img', { name: 'holds the followed record' })).toBeVisible();
  await details.getByRole('button', { name: /Lost .* overwritten/ }).click();
  await expect(lab.event).toContainText('A·0 is lost');
});

test('a setting reruns to the same playhead, and Undo and Redo go back and forth', async ({ lab, page }) => {
  await lab.open('ring', 6);
  await expect(lab.counter('chunks_overwritten')).toHaveText('2');
  await lab.set('Size', '0.5 MiB');
  await expect(lab.counter('buffer_size')).toHaveText('512 KiB');
  await expect(lab.counter('chunks_overwritten')).toHaveText('0');
  await expect(lab.playhead).toHaveAttribute('aria-valuenow', '6000');
  await page.keyboard.press('Control+z');
  await expect(lab.counter('buffer_size')).toHaveText('98 KiB');
  await lab.button('Redo').click();
  await expect(lab.counter('buffer_size')).toHaveText('512 KiB');
});

test('a bad setting gets a message at its control, and the run stays', async ({ lab, page }) => {
  await lab.open('ring', 6);
  const problem = page.getByRole('region', { name: 'Settings' }).getByRole('alert');
  await lab.set('Size', 'plenty');
  await expect(problem).toContainText('“plenty” is not a value');
  await lab.set('Size', '9 GiB');
  await expect(problem).toContainText('must be from');
  await expect(lab.counter('buffer_size')).toHaveText('98 KiB');
  await lab.set('Size', '64');
  await expect(lab.counter('buffer_size')).toHaveText('64 KiB');
  await expect(problem).toHaveCount(0);
});

test('an intervention acts at the playhead, shows on the timeline and can be removed', async ({ lab }) => {
  await lab.open('ring', 2);
  await lab.intervene('Read now');
  await expect(lab.event).toContainText('read');
  await lab.move('Shift+ArrowRight');
  await expect(lab.counter('chunks_read')).not.toHaveText('0');
  await lab.button(/^Read now at 2\.000 s/).click();
  await lab.button('Remove').click();
  await expect(lab.counter('chunks_read')).toHaveText('0');
});

test('a chunk can be inspected, with its packets and bytes', async ({ lab, page }) => {
  await lab.open('ring', 3);
  const details = await lab.tab('Inspect');
  await details.getByRole('button', { name: /^Chunk A·1 in the ring/ }).click();
  await expect(details).toContainText('FROM_PREV, TO_NEXT');
  await expect(details.getByRole('button', { name: /service copies chunk A·1/ })).toBeVisible();
  await lab.view('Bytes');
  await expect(page.locator('.hex-row').first()).toContainText('01 00 00 00');
  await expect(page.locator('.hex-row').first()).toContainText('chunk id 1');
  await details.getByRole('table').getByRole('button').nth(1).click();
  await expect(details).toContainText('Delivered');
});

test('a large buffer is drawn in bands, and zooms down to its chunks', async ({ lab, page }) => {
  await lab.open('many-threads', 5);
  await lab.set('Size', '8 MiB');
  await expect(lab.counter('buffer_size')).toHaveText('8 MiB');
  for (const shown of ['2 MiB', '512 KiB', '128 KiB']) {
    await lab.button('Zoom in').click();
    await expect(page.getByRole('group', { name: 'Zoom' })).toContainText(`Showing ${shown} of 8 MiB`);
  }
  await expect((await lab.tab('Inspect')).getByRole('button', { name: /in the ring/ }).first()).toBeVisible();
});

test('the log filters, and its rows seek', async ({ lab }) => {
  await lab.open('ring', 12);
  const log = await lab.tab('Log');
  await log.getByRole('button', { name: 'Wraps' }).click();
  await expect(log.getByRole('listitem')).toHaveCount(2);
  await log.getByRole('listitem').last().click();
  await expect(lab.event).toContainText('Wrap');
  await expect(log.getByRole('listitem')).toHaveCount(1);
});

test('a check jumps to its first example', async ({ lab }) => {
  await lab.open('ring', 12);
  await (await lab.tab('Checks')).getByRole('button', { name: /lost as overwritten/ }).click();
  await lab.tab('BufferStats');
  await expect(lab.counter('chunks_overwritten')).toHaveText('1');
});

test('the chart opens on the fill and the main loss, and choosing a field adds and explains it', async ({
  lab,
  page,
}) => {
  await lab.open('ring', 12);
  const entries = lab.chart.locator('.key-entry');
  const overwritten = await lab.counter('bytes_overwritten').textContent();
  await expect(entries).toContainText(['unread in the buffer', `bytes_overwritten ${overwritten}`]);
  const before = await pixelsOf(page, '.run-plot canvas');

  await page.locator('[data-counter=chunks_overwritten]').click();
  await expect(page.locator('.counter-card')).toContainText('Loss? Yes.');
  await expect(entries).toHaveCount(3);
  await expect(entries.last().locator('b')).toHaveText(await lab.counter('chunks_overwritten').textContent());
  await expect.poll(() => pixelsOf(page, '.run-plot canvas')).not.toBe(before);

  const plot = await lab.chart.locator('canvas').boundingBox();
  await page.mouse.move(plot.x + 80, plot.y + 20);
  await expect(entries.nth(1).locator('b')).toHaveText('0 B');
  await page.getByRole('radio', { name: 'Rates' }).check();
  await expect(entries.nth(1)).toContainText('B/s');
  await lab.button('Remove utilisation from the chart').click();
  await expect(entries).toContainText(['bytes_overwritten', 'chunks_overwritten']);
  await lab.button('Reset the chart').click();
  await expect(entries).toContainText(['unread in the buffer', `bytes_overwritten ${overwritten}`]);
});

test('the flow diagram shows intended loss apart from the rest', async ({ lab, page }) => {
  await lab.open('discard', 8);
  await lab.button('+ sampler or link').click();
  await lab.button(/^Sampler/).click();
  await page.getByRole('combobox', { name: 'What to keep' }).selectOption('By a hash of the id');
  await lab.set('Share kept', '80%');
  await page.keyboard.press('f');
  await expect(page.locator('.flow-band.shed')).toContainText('sampled out');
  await expect(page.locator('.flow-band.lost').first()).toContainText('discarded');
});

test('a worker failure gets a message and a restart, with the scenario kept', async ({ lab, page }) => {
  await lab.open('ring', 6);
  await lab.set('Size', '64 KiB');
  await expect(lab.counter('buffer_size')).toHaveText('64 KiB');
  await page.workers()[0].evaluate(() => void setTimeout(() => reportError(new Error('out of luck'))));
  await expect(page.getByRole('alert')).toContainText('out of luck');
  await lab.move('ArrowRight');
  await expect(lab.counter('buffer_size')).toHaveText('64 KiB');
});

test('a heavy scenario shows its progress and can be stopped, while the page stays alive', async ({ lab, page }) => {
  await lab.open('ring');
  await lab.button(/^Workload/).click();
  await lab.set('Rate of each', '5000000/s');
  await page.keyboard.press('End');
  await lab.button('Stop here').click();
  await expect(lab.button('Stop here')).toHaveCount(0);
  await lab.move('Home');
  await expect(lab.counter('chunks_written')).toHaveText('0');
});
