import { expect, test } from './lab';

test('a choice in a sentence changes the design, and takes dependent settings along', async ({ lab, page }) => {
  await lab.open('sketch-drop', 8.8);
  await expect(lab.sentence).toHaveText('A burst filled the ring, so new records are dropped.');
  await lab.button(/^When full: /).click();
  await lab.button('make the writer wait').click();
  await expect(lab.description).toContainText('Waiting for room: 6 records');
  await expect(lab.counter('records_dropped')).toHaveText('0');

  await lab.button('More settings').click();
  await lab.button(/^Block size: /).click();
  await lab.set('Block size', '5');
  await page.keyboard.press('Escape');
  await expect(lab.button('Ring size in slots: 10 slots')).toBeVisible();
});

test('a trigger turns overwriting into a result in seconds', async ({ lab, page }) => {
  await lab.open('sketch-overwrite', 8.8);
  await expect(page.locator('.loss-total')).toContainText('% lost');
  await lab.intervene('Trigger');
  await expect(page.locator('.narration-event')).toContainText('Trigger');
  await lab.runToEnd();
  await expect(page.locator('.loss-total')).toContainText(/s kept/);
  await expect(lab.sentence).toContainText('before the trigger');
});
