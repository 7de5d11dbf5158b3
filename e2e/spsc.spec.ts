import { expect, test } from './lab';

test('a failed copy consumes nothing, and the drops that follow reach the trace in a summary', async ({ lab }) => {
  await lab.open('spsc', 7);
  await expect(lab.description).toContainText(/Ring of B irq: .*copy 2 failed: nothing consumed; \d drops to report/);
  await expect(lab.counter('drop_stats.num_records')).toHaveText('0');
  await lab.runToEnd();
  await expect(lab.description).toContainText('OutOfMemory');
  await expect(lab.counter('records_dropped')).toHaveText('6');
  await expect(lab.counter('drop_stats.num_records')).toHaveText('6');
});

test('a corrupt entry ends the walk early, in the scene, the inspector and the bytes', async ({ lab, page }) => {
  await lab.open('spsc', 3);
  await lab.intervene('Corrupt entry');
  await expect(lab.description).toContainText('Walk stops at ID 2, InvalidIndex');
  const inspector = await lab.tab('Inspect');
  await inspector.getByRole('button', { name: /^The name region/ }).click();
  await expect(inspector).toContainText('2 names; stops early, at ID 2');
  await lab.view('Bytes');
  await expect(page.locator('.hex-rows')).toContainText('ID 2: InvalidIndex');
});

test('manual mode explains a misuse, carries on, and rewinds', async ({ lab, page }) => {
  await lab.open('spsc-manual');
  const call = async (name, sentence) => {
    await page.locator('.spsc-controls').getByRole('button', { name, exact: true }).click();
    await expect(lab.event).toContainText(sentence);
  };
  await call('Init', 'Init(32) returns OK');
  await call('Reserve', 'No pointer moves');
  await call('Commit', 'Assertion: Commit would show bytes that were never written');
  await call('Write', 'ready to Commit');
  await call('Read', 'Read returns 0');
  await call('Commit', 'showing all 12 B');
  await call('Read', 'Read returns 12');
  await page.evaluate(() => document.activeElement.blur());
  await lab.move('ArrowLeft');
  await expect(lab.description).toContainText('12 B of 32 B unread');
});

test('an unpublished entry ends the walk until it is published', async ({ lab }) => {
  await lab.open('spsc', 3);
  await lab.intervene('Stall Allocate');
  await expect(lab.description).toContainText('Walk stops at ID 4, UncommittedIndex');
  await lab.intervene('Publish entry');
  await expect(lab.description).toContainText('Name region: 5 names');
});
