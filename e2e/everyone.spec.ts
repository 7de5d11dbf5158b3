import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './lab';

const click =
  (name, role = 'button') =>
  (page) =>
    page.getByRole(role, { name }).first().click();
const press = (key) => (page) => page.keyboard.press(key);

/** An address, what to do there, and what shows that it is done. */
const VIEWS = {
  lab: ['preset=ring&at=8.7', [], '.scene-canvas'],
  chart: ['preset=ring&at=8.7', [click(/^chunks_overwritten/)], '.key-entry button'],
  why: ['preset=ring&at=8.7', [click(/^\d+ overwritten/)], '.verdict'],
  bytes: ['preset=ring&at=8.7', [click(/^View/), click(/^Bytes$/), click('Log', 'tab')], '.hex-row'],
  flow: ['preset=agent-outage&at=20', [press('f'), click('Checks', 'tab')], '.check'],
  workload: ['preset=streaming&at=8', [click(/^Workload/), click('More settings'), click('Inspect', 'tab')], '.choice'],
  protocol: ['preset=provider-lifecycle&at=8', [], '.scene-canvas'],
  spsc: ['preset=spsc-manual&at=0', [], '.scene-canvas'],
  datadog: ['preset=agent-outage&at=20', [press('v')], '.scene-text *'],
  link: ['preset=link-sync&at=0.001', [], '.scene-canvas'],
  compare: ['compare=three-modes&at=9', [], '.key-entry'],
  present: ['preset=ring&at=8.7&embed', [], '.scene-canvas'],
  gallery: ['preset=ring&at=1', [press('g')], '.gallery-card'],
  help: ['preset=ring&at=1', [press('?')], '.help-term'],
  export: ['preset=ring&at=1', [click('Share'), click(/^Export/)], 'dialog[open]'],
  size: ['preset=ring&at=1', [click('Find the smallest safe size')], 'dialog[open]'],
  lessons: ['page=lessons', [], 'main li'],
  open: ['page=open', [], 'main li'],
};

async function show(page, [hash, steps, sign]) {
  await page.goto(`/#${hash}`);
  await page
    .locator(hash.startsWith('page') ? 'main li' : '.scene-canvas')
    .first()
    .waitFor();
  await expect(page.locator('[data-pending]')).toHaveCount(0);
  for (const step of steps) await step(page);
  await page.locator(sign).first().waitFor();
}

for (const [name, view] of Object.entries(VIEWS)) {
  test(`axe finds nothing serious in ${name}, light or dark`, async ({ page }) => {
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await show(page, view);
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      // With no frames to gather from, axe needs no page of its own. A theme changes only colours.
      const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
      const { violations } = await (
        colorScheme === 'dark' ? axe.withRules(['color-contrast', 'link-in-text-block']) : axe
      ).analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${colorScheme} ${id}: ${html}`))).toEqual([]);
    }
  });
}

for (const [width, height] of [
  [390, 844],
  [820, 1180],
  [1280, 720],
  [3840, 2160],
]) {
  test(`nothing overflows sideways at ${width} × ${height}`, async ({ page }) => {
    await page.setViewportSize({ width, height });
    for (const name of ['lab', 'compare', 'lessons', 'open']) {
      await show(page, VIEWS[name]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(width);
    }
  });
}

test.describe('at a pixel ratio of 2', () => {
  test.use({ deviceScaleFactor: 2 });
  test('the canvas has a pixel for each of the screen’s', async ({ lab, page }) => {
    await lab.open('ring', 5);
    await expect
      .poll(() => page.locator('.scene-canvas').evaluate((canvas) => canvas.width / canvas.clientWidth))
      .toBeCloseTo(2, 1);
  });
});

test('the chosen theme is remembered', async ({ lab, page }) => {
  await lab.open('ring');
  await page.keyboard.press('t');
  await page.reload();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
});

test('a screen reader gets the sentence, the scene and the playhead in words', async ({ lab, page }) => {
  await lab.open('ring');
  await lab.move('w');
  await expect(page.locator('[aria-live=polite]').first()).toHaveText(await lab.sentence.textContent());
  await expect(lab.description).toContainText('98% unread');
  await expect(lab.playhead).toHaveAttribute('aria-valuetext', /0 delivered, \d+ held, \d+ lost/);
});

test('it runs from a sub-path, and asks no other host for anything', async ({ lab, page, baseURL }) => {
  const strays = [];
  await page.context().route('**', async (route) => {
    const url = route.request().url();
    if (!url.startsWith(`${baseURL}some/folder/`)) return strays.push(url) && route.abort();
    return route.fulfill({ response: await route.fetch({ url: url.replace('some/folder/', '') }) });
  });
  await page.goto('/some/folder/#preset=ring&at=5');
  await expect(lab.description).toContainText('unread');
  // The other buffers are fetched after the first picture.
  await expect(page.getByRole('combobox', { name: 'Buffer' })).toContainText('Fuchsia');
  await page.context().unrouteAll({ behavior: 'ignoreErrors' });
  expect(strays).toEqual([]);
});
