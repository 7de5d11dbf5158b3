import { readFileSync } from 'node:fs';
import { STAT_FIELDS } from '../src/buffers/buffer-stats';
import { encodeUrlText } from '../src/formats/url-text';
import { expect, test } from './lab';

const CONTROLS = ':is(button, a[href], input, select, textarea, summary, [tabindex]):not([data-counter])';

const hashOf = async (scenario, atSeconds, view = {}) =>
  `s=${await encodeUrlText({ lanes: [{ title: 'One', scenario }], at: { atNs: atSeconds * 1e9, beat: 0 }, isPlaying: false, view })}`;

test('a first visit has one line on trace buffers, 45 controls at most, and all 19 fields in view', async ({
  lab,
  page,
}) => {
  await page.goto('/');
  await expect(page.getByRole('complementary', { name: 'First visit' })).toContainText('A trace buffer holds');
  await expect(lab.counter('chunks_written')).not.toHaveText('0');
  for (const key of ['Home', 'w', 'l', 'r', 'l', 'End']) {
    await lab.move(key);
    expect(await page.locator(CONTROLS).count(), `after ${key}`).toBeLessThanOrEqual(45);
  }
  await expect(page.locator('.counter-note')).toBeVisible();
  const fields = STAT_FIELDS.filter((name) => name !== 'chunks_relocated');
  expect(fields).toHaveLength(19);
  for (const name of fields) await expect(lab.counter(name)).toBeInViewport({ ratio: 1 });
  await expect(lab.chart).toBeInViewport({ ratio: 1 });
});

test('a stage that does nothing unfolds when asked, and stays once it does something', async ({ lab, page }) => {
  await lab.open('ring', 2);
  const stages = page.locator('.stage-card strong');
  await expect(stages).toHaveText(['Workload', 'Buffer', 'Sink']);
  await lab.button('+ sampler or link').click();
  await lab.button(/^Link/).click();
  await page.getByRole('radio', { name: 'Async' }).click();
  await lab.button(/^Buffer/).click();
  await expect(stages).toHaveText(['Workload', 'Buffer', 'Link', 'Sink']);
  await lab.button('+ sampler').click();
  await expect(stages).toHaveCount(5);
});

test('a URL that names its lines gets those alone, and a presentation has the chart too', async ({ lab, page }) => {
  const view = { charted: ['bytes_written', 'bytes_read'], chartMode: 'rates' };
  await page.goto(`/#${await hashOf({ buffer: { kind: 'perfetto' } }, 1, view)}`);
  await expect(lab.chart.locator('.key-entry')).toHaveText([/^bytes_written .*B\/s/, /^bytes_read .*B\/s/]);
  await page.goto('/#preset=oneshot&at=5&present');
  await expect(lab.chart.locator('.key-entry')).toContainText(['unsaved in the buffer', 'num_records_dropped']);
  await lab.button('Hide the chart').click();
  await expect(lab.chart).toHaveCount(0);
});

test('the total says when what was delivered is unusable', async ({ lab, page }) => {
  await lab.open('incremental-state');
  await lab.runToEnd();
  await expect(page.locator('.loss-total')).toContainText(/% unusable all \d+ delivered/);
});

for (const mode of ['', '&embed', '&present']) {
  test(`no figure looks like a result until the run reaches the playhead${mode}`, async ({ lab, page }) => {
    const endless = {
      durationMs: 1e6,
      workload: { groups: [{ recordsPerSecond: 1e5, sizeBytes: 64 }] },
      buffer: { kind: 'perfetto' },
    };
    await page.goto(`/#${await hashOf(endless, 999)}${mode}`);
    await expect(page.locator('.loss-total')).toContainText('Not known yet');
    if (mode === '') await expect(lab.counter('chunks_overwritten')).toHaveText('…');
    const figures = ['.scene-host', '.survival canvas', '.run-plot canvas'].map((each) => page.locator(each));
    for (const figure of figures) await expect(figure).toHaveCSS('filter', /blur/);
    await lab.button('Stop here').click();
    await expect(page.locator('.loss-total')).toContainText('lost');
    for (const figure of figures) await expect(figure).toHaveCSS('filter', 'none');
  });
}

test('the icon, manifest and preview are served, and the one-file build carries its icon', async ({ page }) => {
  await page.goto('/#page=open');
  const tags = {
    'link[rel=icon]': 'image/svg',
    'link[rel=manifest]': 'json',
    'meta[property="og:image"]': 'image/png',
  };
  for (const [tag, type] of Object.entries(tags)) {
    const path = await page.locator(tag).evaluate((element) => element.href ?? element.content);
    expect((await page.request.get(path)).headers()['content-type']).toContain(type);
  }
  const [head] = readFileSync('dist/single/ringscope.html', 'utf8').split('<script');
  expect(head).toContain('href="data:image/svg+xml');
  expect(head).not.toContain('"./');
});
