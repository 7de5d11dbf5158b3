import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, Lab, test } from './lab';

async function addSlide(lab, page, caption) {
  await lab.share('Add a slide');
  await page.getByRole('textbox', { name: 'Caption', exact: true }).fill(caption);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('textbox', { name: /^Caption of/ }).last()).toHaveValue(caption);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
}

test('slides keep their own settings, can be reordered, and travel in the address', async ({ lab, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await lab.open('ring', 6);
  await lab.set('Size', '256 KiB');
  await expect(lab.counter('buffer_size')).toHaveText('256 KiB');
  await addSlide(lab, page, 'After');
  await lab.set('Size', '98 KiB');
  await expect(lab.counter('buffer_size')).toHaveText('98 KiB');
  await addSlide(lab, page, 'Before');
  await lab.button('Slides: 2 saved').click();
  await lab.set('Caption of slide 2', '98 KiB <loses> data');
  await lab.button('Move slide 2 up').click();
  await lab.button('Present from the first slide').click();
  await expect(page).toHaveURL(/&present$/);
  await page.reload();

  const [caption, total] = [page.getByRole('heading', { level: 1 }), page.locator('.loss-total')];
  await expect(caption).toHaveText('98 KiB <loses> data');
  await expect(total).toContainText('% lost');
  await expect.poll(() => page.workers().length, 'a second worker prepares the next slide').toBe(2);
  await page.keyboard.press('ArrowRight');
  await expect(caption).toHaveText('After');
  await expect(total).toContainText('None lost');
  await page.keyboard.press('PageUp');
  await expect(total).toContainText('% lost');
  expect(await lab.sentence.evaluate((element) => parseFloat(getComputedStyle(element).fontSize))).toBeGreaterThan(22);
  await page.keyboard.press('Escape');
  await expect(lab.counter('buffer_size')).toHaveText('98 KiB');
});

test('an embedded lab runs in a frame, without its panels', async ({ page, baseURL }) => {
  await page.goto('/#page=lessons');
  await page.setContent(`<iframe src="${baseURL}?framed#preset=ring&embed" width="900" height="560"></iframe>`);
  const frame = page.frameLocator('iframe');
  await expect(frame.locator('.narration-now')).toContainText('chunk');
  await expect(frame.getByRole('navigation')).toHaveCount(0);
  await expect(frame.getByRole('link', { name: 'Ringscope' })).toHaveAttribute('href', /#preset=ring$/);
});

test('a clip of a time range is as long as the range, and plays', async ({ lab, page }) => {
  await page.goto('/#compare=three-modes&at=0');
  await lab.share('Record a clip');
  await lab.set('From', '4 s');
  await lab.set('To', '4.2 s');
  const [download] = await Promise.all([page.waitForEvent('download'), lab.button('Record').click()]);
  const video = await page.evaluate(
    async (base64) => {
      const h264 = { codec: 'avc1.640028', width: 1920, height: 1080 };
      const type = (await VideoEncoder.isConfigSupported(h264)).supported ? 'mp4' : 'webm';
      const element = Object.assign(document.createElement('video'), { src: `data:video/${type};base64,${base64}` });
      await new Promise((done) => element.addEventListener('loadeddata', done));
      return { type, width: element.videoWidth, seconds: element.duration };
    },
    readFileSync(await download.path(), 'base64'),
  );
  expect(download.suggestedFilename()).toBe(`oneshot-circular-streaming.${video.type}`);
  // The last frame is held for 1.5 s.
  expect(video).toMatchObject({ width: 1920, seconds: expect.closeTo(0.2 + 1.5, 0.8) });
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
