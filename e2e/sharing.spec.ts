import { readFileSync } from 'node:fs';
import { expect, test } from './lab';

test.use({ permissions: ['clipboard-read', 'clipboard-write'], contextOptions: { reducedMotion: 'reduce' } });

const FIXTURES = 'src/formats/fixtures/version-1';
const frameOf = async (page) => ({
  position: await page.locator('[data-position]').last().getAttribute('data-position'),
  text: await page.getByRole('main').innerText(),
  pixels: await page
    .locator('.scene-canvas')
    .first()
    .evaluate((canvas) => canvas.toDataURL()),
});

async function rehearse(lab, page) {
  await lab.open('ring', 2);
  await lab.set('Size', '64 KiB');
  await lab.button('Burst').click();
  await expect(lab.event).toContainText('Burst');
  await lab.move('l');
  await lab.view('Rows');
  await page.locator('[data-counter=chunks_overwritten]').click();
  await expect(lab.chart).toContainText('chunks_overwritten');
  await expect(page.getByRole('main')).toContainText('Loss?');
}

async function pickFile(lab, page, file) {
  await lab.button('Share').click();
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), lab.button('Open a file…').click()]);
  await chooser.setFiles(file);
}

test('a URL gives the same frame in another browser', async ({ lab, page, browser }) => {
  await rehearse(lab, page);
  await lab.share('Copy URL');
  await expect(page.getByRole('status')).toContainText('copied');
  const url = await page.evaluate(() => navigator.clipboard.readText());
  expect(url.length).toBeLessThan(1500);

  const other = await browser.newPage();
  await other.goto(url);
  await expect(other.getByRole('region', { name: 'Chart' })).toContainText('chunks_overwritten');
  await expect(async () => expect(await frameOf(other)).toEqual(await frameOf(page))).toPass();
  await other.close();
});

test('reload keeps the frame, and Back returns to it', async ({ lab, page }) => {
  await lab.open('ring', 6);
  await lab.set('Size', '64 KiB');
  await expect(page).toHaveURL(/#s=1\./);
  await page.reload();
  await expect(lab.counter('buffer_size')).toHaveText('64 KiB');
  await expect(lab.playhead).toHaveAttribute('aria-valuenow', '6000');

  await page.keyboard.press('g');
  await lab.button(/^Oneshot: keep/).click();
  await expect(page).toHaveURL(/#preset=oneshot$/);
  await page.goBack();
  await expect(lab.counter('buffer_size')).toHaveText('64 KiB');
  await expect(lab.playhead).toHaveAttribute('aria-valuenow', '6000');
});

test('a scenario saves to a file and opens from it', async ({ lab, page }, info) => {
  await rehearse(lab, page);
  const before = await frameOf(page);
  await lab.button('Share').click();
  const [download] = await Promise.all([page.waitForEvent('download'), lab.button('Save to a file').click()]);
  await download.saveAs(info.outputPath('saved.json'));
  await lab.open('oneshot');
  await pickFile(lab, page, info.outputPath('saved.json'));
  await expect.poll(async () => (await frameOf(page)).text).toBe(before.text);
});

test('a damaged, newer or unknown url or file gets a message and costs nothing', async ({ lab, page }) => {
  await lab.open('ring', 6);
  await lab.set('Size', '64 KiB');
  await expect(page).toHaveURL(/#s=1\./);
  const { hash } = new URL(page.url());
  const refusals = {
    [hash.slice(0, -30)]: 'damaged or cut short',
    [hash.replace('s=1.', 's=2.')]: 'newer Ringscope',
    '#preset=<b>x': '“<b>x”',
  };
  for (const [bad, message] of Object.entries(refusals)) {
    await page.goto(`/${bad}`);
    await expect(page.getByRole('alert')).toContainText(message);
  }
  await pickFile(lab, page, {
    name: 'typo.json',
    mimeType: 'application/json',
    buffer: Buffer.from('{\n"buffer": {,}}'),
  });
  await expect(page.getByRole('alert')).toContainText('line 2');
  await expect(lab.counter('buffer_size')).toHaveText('64 KiB');
});

test('a URL of version 1 opens whole', async ({ lab, page }) => {
  await page.goto(`/#s=${readFileSync(`${FIXTURES}/comparison.link.txt`, 'utf8').trim()}`);
  await expect(page.getByRole('region', { name: /^Lane/ })).toHaveCount(4);
  await expect(lab.playhead).toHaveAttribute('aria-valuenow', '6500');
  await expect(lab.button('Slides: 2 saved')).toBeVisible();
});

test('a URL that a chat program has damaged opens, and one that means nothing says so', async ({ lab, page }) => {
  await page.goto('/#prest=oneshot');
  await expect(page.getByRole('alert')).toContainText(/“prest=oneshot”.*default preset, not the run that was sent/);
  await page.goto('/%23preset%3Doneshot&amp;at=3).');
  await expect(lab.playhead).toHaveAttribute('aria-valuenow', '3000');
  await expect(page).toHaveTitle(/^Oneshot/);
  await expect(page.getByRole('alert')).toHaveCount(0);
});
