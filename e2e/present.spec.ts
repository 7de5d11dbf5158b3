import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, Lab, test } from './lab';

async function addSlide(lab, page, caption) {
  await lab.button(/^Slides/).click();
  await page.getByRole('textbox', { name: 'Caption', exact: true }).fill(caption);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('textbox', { name: /^Caption of/ }).last()).toHaveValue(caption);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
}

test('a presenter moves between slides with keys, and they travel in the address', async ({ lab, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await lab.open('ring');
  await lab.move('w');
  await addSlide(lab, page, 'The <first> wrap');
  await lab.move('r');
  await addSlide(lab, page, 'Stitching');
  await lab.move('Home');
  await page.keyboard.press('p');
  await expect(page.getByRole('region', { name: 'Settings' })).toHaveCount(0);
  await expect(page).toHaveURL(/&present$/);
  await page.reload();
  await expect(lab.sentence).toBeVisible();

  const caption = page.getByRole('heading', { level: 1 });
  await lab.move('ArrowRight');
  await expect(caption).toHaveText('The <first> wrap');
  await expect(lab.sentence).toContainText('Wrap');
  await lab.move('PageDown');
  await expect(caption).toHaveText('Stitching');
  await lab.move('ArrowLeft');
  await expect(caption).toHaveText('The <first> wrap');
  expect(await lab.sentence.evaluate((element) => parseFloat(getComputedStyle(element).fontSize))).toBeGreaterThan(22);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('region', { name: 'Settings' })).toBeVisible();
});

test('an embedded lab runs in a frame, without its panels', async ({ page, baseURL }) => {
  await page.goto('/#page=lessons');
  await page.setContent(`<iframe src="${baseURL}?framed#preset=ring&embed" width="900" height="560"></iframe>`);
  const frame = page.frameLocator('iframe');
  await expect(frame.locator('.narration-now')).toContainText('chunk');
  await expect(frame.getByRole('navigation')).toHaveCount(0);
  await expect(frame.getByRole('link', { name: 'Ringscope' })).toHaveAttribute('href', /#preset=ring$/);
});

test('a clip of a time range is a WebM that plays', async ({ lab, page }) => {
  await lab.open('ring');
  await lab.button('Share').click();
  await lab.button('Record a clip…').click();
  await lab.set('From', '4.1 s');
  await lab.set('To', '4.2 s');
  const [download] = await Promise.all([page.waitForEvent('download'), lab.button('Record').click()]);
  expect(download.suggestedFilename()).toBe('a-ring-buffer.webm');
  const video = await page.evaluate(
    async (base64) => {
      const element = Object.assign(document.createElement('video'), { src: `data:video/webm;base64,${base64}` });
      await new Promise((done) => element.addEventListener('loadeddata', done));
      return { width: element.videoWidth, hasDuration: Number.isFinite(element.duration) };
    },
    readFileSync(await download.path(), 'base64'),
  );
  expect(video).toEqual({ width: 1920, hasDuration: true });
});

test('the one-file build runs from disk, offline, with all its workers', async ({ page, context }) => {
  const requests = [];
  page.on('request', (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
  await context.setOffline(true);
  await page.goto(`${pathToFileURL(resolve('dist/single/ringscope.html'))}#preset=streaming&at=6`);
  const lab = new Lab(page);
  await expect(lab.description).toContainText('half', { ignoreCase: true });
  await lab.button('Open a trace').click();
  await page.getByRole('main').getByRole('listitem').getByRole('button').first().click();
  await expect(page.getByRole('main')).toContainText('BufferStats');
  expect(requests).toHaveLength(1);
});
