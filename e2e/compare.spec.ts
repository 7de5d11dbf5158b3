import { expect, test } from './lab';

const row = (page, name) => page.getByRole('row', { name }).getByRole('cell');

test('one click shows the three modes, and they keep different things', async ({ lab, page }) => {
  await lab.open('ring');
  await lab.button('Compare').click();
  await expect(page.getByRole('region', { name: /^Lane/ })).toHaveCount(3);
  await lab.runToEnd();
  await expect(row(page, /^Buffering mode/)).toHaveText(['Oneshot', 'Circular', 'Streaming']);
  await expect(row(page, /^Lost/)).toHaveText([/buffer full/, /half reused/, /manager late/]);
  const kept = (await row(page, /^History kept/).allTextContents()).map(parseFloat);
  expect(kept[2]).toBeGreaterThan(2 * Math.max(kept[0], kept[1]));
  await expect(lab.chart.locator('.key-entry')).toHaveCount(3);

  await page.getByRole('radio', { name: 'Circular' }).click();
  await expect(page.getByRole('columnheader', { name: 'Oneshot, edited' })).toBeVisible();

  await lab.button('Lab').click();
  await expect(lab.counter('buffer_size')).toHaveText('98 KiB');
});

test('a clone differs only in what is changed, and shares interventions and the playhead', async ({ lab, page }) => {
  await lab.open('ring', 6);
  await lab.button('Compare with…').click();
  await lab.button('A copy, to change').click();
  await expect(row(page, /^Settings/)).toHaveText(['the same', 'the same']);
  await lab.set('Size', '256 KiB');
  await expect(row(page, /^Size/)).toHaveText(['98 KiB', '256 KiB']);
  await expect(row(page, /^Lost/)).toHaveText([/overwritten/, 'nothing']);

  await lab.button('Stall reader').click();
  await expect(page.locator('.narration-event')).toHaveText([/reader/, /reader/]);
});

test('lanes can be of different buffers, up to four', async ({ lab, page }) => {
  await lab.open('ring', 6);
  for (const [menu, buffer] of [
    ['Compare with…', /Fuchsia/],
    ['Add a lane…', /SPSC/],
    ['Add a lane…', /Datadog/],
  ]) {
    await lab.button(menu).click();
    await page.getByRole('dialog').getByRole('button', { name: buffer }).click();
    await expect(page.getByRole('columnheader', { name: buffer })).toBeVisible();
  }
  await expect(lab.button('Add a lane…')).toBeDisabled();
  await expect(page.locator('.scene-canvas')).toHaveCount(4);
  await lab.button('Remove Original').click();
  await expect(page.getByRole('region', { name: /^Lane/ })).toHaveCount(3);
});
