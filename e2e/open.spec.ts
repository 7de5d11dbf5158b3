import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './lab';

const RING_WRAPPED = gunzipSync(readFileSync('src/ui/open/examples/ring-wrapped.pftrace.gz'));

const region = (page, name) => page.getByRole('region', { name, exact: true });
const pick = (page, file) => region(page, 'Open a file').locator('input').setInputFiles(file);
const named = (name, buffer) => ({ name, buffer, mimeType: 'application/octet-stream' });

async function paste(page, text) {
  await page.getByRole('textbox', { name: /paste a config/ }).fill(text);
  await page.getByRole('button', { name: 'Diagnose' }).click();
}

test.beforeEach(async ({ lab }) => {
  await lab.open('ring');
  await lab.button('Open a trace').click();
});

test('an example is diagnosed, simulated and taken into the lab', async ({ lab, page }) => {
  await lab.button(/A ring that wrapped/).click();
  await expect(region(page, 'Findings')).toContainText('Buffer 0 overwrote 67% of its data');
  await expect(region(page, 'Findings')).toContainText('size_kb: 768');
  await expect(region(page, 'The mended config').getByRole('status')).toContainText('the advice loses no packet');
  await expect(region(page, 'The mended config').locator('mark')).toContainText(['768  # was 128', '1000  # added']);
  await expect(page.locator('[data-field=chunks_overwritten] dd')).toHaveText('65');
  await expect(page.locator('[data-field=chunks_discarded] dd')).toHaveText('–');
  await expect(region(page, 'Writers').getByRole('row', { name: /^track_event 2/ })).toContainText('4,899');

  await lab.button('Simulate this').click();
  const cells = region(page, 'Simulation')
    .getByRole('row', { name: /^chunks_overwritten/ })
    .getByRole('cell');
  await expect(cells).toHaveText(['65', '', /^6\d$/]);
  await expect(lab.button('Open in the lab')).toBeFocused();
  await expect(cells.last()).toBeInViewport();
  const simulated = await cells.last().textContent();
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.map(({ id }) => id)).toEqual([]);

  await lab.button('Open in the lab').click();
  await expect(lab.playhead).toBeVisible();
  await lab.runToEnd();
  await expect(lab.counter('chunks_overwritten')).toHaveText(simulated);
  await lab.button('Open a trace').click();
  await expect(region(page, 'Findings')).toBeVisible();
});

test('every example opens', async ({ lab, page }) => {
  const examples = page.locator('.open-examples').getByRole('button');
  await expect(examples).toHaveCount(8);
  for (const example of await examples.all()) {
    const isSound = (await example.textContent()).includes('No loss');
    await example.click();
    await expect(page.locator('.open-verdict')).toHaveText(isSound ? 'No loss found' : /^\d/);
    await lab.button('Open another').click();
  }
});

test('several points give a chart of any counter', async ({ lab, page }) => {
  await lab.button(/A burst in a long trace/).click();
  await expect(page.getByRole('figure', { name: 'Totals' })).toContainText('overwritten 184 KiB');
  await page.getByRole('combobox', { name: 'Counter to chart' }).selectOption('write_wrap_count');
  await expect(page.getByRole('figure', { name: 'Totals' })).toContainText('write_wrap_count 5');
  await expect(region(page, 'Writers').getByRole('img', { name: /^Missing: / })).toHaveCount(2);
});

test('a file is known by its content, and a cut-off one gives what it has', async ({ page }) => {
  await pick(page, named('<b>notes.json', gzipSync(RING_WRAPPED.subarray(0, 100_001))));
  await expect(page.getByRole('heading', { name: '<b>notes.json' })).toBeFocused();
  await expect(region(page, 'Findings')).toContainText(/cut off.*after 3,\d\d\d packets/);
});

test('a file dropped on the lab opens here', async ({ lab, page }) => {
  await lab.button('Lab').click();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['buffer_size: 4096 abi_violations: 2'], 'stats'));
    return transfer;
  });
  await lab.playhead.dispatchEvent('drop', { dataTransfer });
  await expect(region(page, 'Findings')).toContainText('Buffer 0 saw 2 ABI violations');
});

test('another kind of file is named', async ({ page }) => {
  await pick(page, named('trace.pftrace', Buffer.from('PERFILE2')));
  await expect(page.getByRole('alert')).toContainText('This is a Linux perf recording');
});

test('a Chrome JSON trace is diagnosed, with who filled it', async ({ page }) => {
  await pick(page, 'src/formats/fixtures/field-cases/chrome-json.json');
  await expect(region(page, 'Findings')).toContainText('"traceBufferSizeInKb": 384');
  await expect(region(page, 'Who filled it')).toContainText('blink.console');
});

test('rows with no loss counter are not cleared, in words or in bars', async ({ page }) => {
  await paste(page, 'traced_buf_buffer_size,0,4096\ntraced_buf_bytes_written,0,2048');
  await expect(page.locator('.open-verdict')).toHaveText('Cannot tell');
  await expect(region(page, 'Buffer 0')).not.toContainText('none');
});

test('a drop message leads to the lab with its values', async ({ lab, page }) => {
  await paste(page, 'Dropped 300 spans because maxQueueSize reached\nOTEL_BSP_MAX_QUEUE_SIZE=1000');
  await expect(region(page, 'Findings')).toContainText('300 spans were dropped at a full queue of 1,000');
  await lab.button(/^Open in the lab/).click();
  await expect(lab.playhead).toBeVisible();
  await lab.runToEnd();
  await expect(lab.counter('records_dropped')).toHaveText(/^[1-4]\d\d$/);
});

test('a long read shows progress, and can be cancelled', async ({ lab, page }) => {
  // The start reads quickly. The rest expands to half a billion tiny packets, which leaves time to cancel.
  const start = gzipSync(Buffer.concat(Array(10).fill(RING_WRAPPED)), { level: 0 });
  const tinyPackets = gzipSync(Buffer.alloc(2 ** 22, Buffer.from([0x0a, 2, 0x50, 2])));
  await pick(page, named('endless.gz', Buffer.concat([start, ...Array(500).fill(tinyPackets)])));
  await expect(page.getByRole('progressbar')).toHaveAttribute('value', /^0\.\d/);
  await lab.button('Cancel').click();
  await expect(page.getByRole('progressbar')).toBeHidden();
  await lab.button(/^Perfetto trace No loss/).click();
  await expect(page.locator('.open-verdict')).toHaveText('No loss found');
});

test('a pasted config is kept through an error, and is simulated at the rates that are set', async ({ lab, page }) => {
  const config = (size) =>
    `buffers {\n  size_kb: ${size}\n}\ndata_sources { config { name: "app" } }\nduration_ms: 10000`;
  await paste(page, config('1MB'));
  await expect(page.getByRole('alert')).toContainText('line 2, column 12');
  await expect(page.getByRole('textbox')).toHaveValue(config('1MB'));

  await paste(page, config(1024));
  await expect(region(page, 'Findings')).toContainText('no clear_period_ms');
  await expect(region(page, 'Simulation')).toContainText('Nothing lost');
  await lab.set('app rate', '400 KiB/s');
  await expect(region(page, 'Simulation')).toContainText(/7\d(\.\d)?% lost/);

  await lab.button('Edit the text').click();
  await paste(page, config(2 * 1024 * 1024));
  await expect(region(page, 'Simulation')).toContainText('A 1:8 scale model');
  await expect(region(page, 'Simulation')).toContainText('2 GiB');
});
