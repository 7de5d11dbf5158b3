import { expect, test } from './lab';

test('a synchronous link backs up, and batching with credits mends it', async ({ lab, page }) => {
  await lab.open('link-sync', 0.0015);
  await expect(lab.description).toContainText('Bottleneck: round trip');
  await expect(lab.description).toContainText('The reader has stopped');
  await expect(lab.counter('records_dropped')).not.toHaveText('0');

  await page.getByRole('radio', { name: 'Async' }).click();
  await expect(lab.description).toContainText('Bottleneck: receiver');
  await lab.set('Batch size', '8');
  await expect(lab.description).toContainText('Bottleneck: offered rate');
  await expect(lab.counter('records_dropped')).toHaveText('0');
});

test('too few credits are refused at their control, and few become the bottleneck', async ({ lab, page }) => {
  await lab.open('link-batched', 0.0015);
  await lab.set('Credits', '10');
  await expect(page.getByText(/must be at least 15/i)).toBeVisible();
  await expect(lab.description).toContainText('Bottleneck: offered rate');
  await lab.set('Credits', '15');
  await expect(lab.description).toContainText('Bottleneck: credit window');
});

test('a route and its batches can be inspected', async ({ lab, page }) => {
  await lab.open('link-batched', 0.0015);
  await expect(lab.description).toContainText('Bottleneck');
  await page.locator('.scene-surface').click({ position: { x: 150, y: 130 } });
  const inspector = page.getByRole('tabpanel', { name: 'Inspect' });
  await expect(inspector).toContainText('Its 48 credits');
  await inspector.getByRole('button', { name: '18', exact: true }).click();
  await expect(inspector).toContainText('Batch 18 of route 1');
  await expect(inspector).toContainText('8 of at most 8');
});

test('a free link says so, and offers one that costs', async ({ lab, page }) => {
  await lab.open('link-batched', 0.0015);
  await page.getByRole('radio', { name: 'Free' }).click();
  await expect(lab.description).toContainText('This link is free');
  await lab.button('Try a synchronous link').click();
  await expect(lab.description).toContainText('Bottleneck: round trip');
});
