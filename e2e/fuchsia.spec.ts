import { expect, test } from './lab';

test('oneshot counts its drops, and circular throws halves away uncounted', async ({ lab, page }) => {
  await lab.open('oneshot', 5);
  await expect(lab.description).toContainText('New events are dropped, as the buffer is full');
  await expect(lab.counter('num_records_dropped')).not.toHaveText('0');

  await page.getByRole('radio', { name: 'Circular' }).click();
  await expect(lab.description).toContainText('118 events thrown away, uncounted');
  await expect(lab.counter('num_records_dropped')).toHaveText('0');
});

test('streaming drops only while the manager is stalled', async ({ lab }) => {
  await lab.open('streaming', 5);
  await expect(lab.description).toContainText(/as both halves are full\. Manager: stalled/);
  await lab.open('streaming', 6.2);
  await expect(lab.description).toContainText(/half 1 writing.*Manager: waiting/);
});

test('any request can be sent, and an ignored one says why', async ({ lab, page }) => {
  await lab.open('circular', 1);
  await lab.view('Protocol');
  await lab.button('Start').click();
  await expect(lab.event).toContainText('a real manager would not send Start');
  await page.getByRole('button', { name: 'Start', exact: true }).blur();
  await lab.move('ArrowRight');
  await expect(lab.event).toContainText('Provider 1 ignores Start: already started');

  await lab.button('Stop').click();
  await expect(lab.event).toContainText('The manager sends Stop');
  await lab.button('Stop').blur();
  await lab.move('ArrowRight');
  await expect(lab.description).toContainText('Provider 1 is stopped');
});

test('a full durable area halts the engine, and the quirk is named', async ({ lab }) => {
  await lab.open('durable-full', 6);
  await expect(lab.description).toContainText('as the engine has halted');
  await lab.runToEnd();
  await expect(lab.description).toContainText('Quirk of the 2021 engine');
});

test('a record can be inspected, down to its bytes', async ({ lab, page }) => {
  await lab.open('oneshot', 5);
  await expect(lab.description).toContainText('records full');
  await page.locator('.scene-surface').click({ position: { x: 300, y: 130 } });
  await expect(page.getByRole('tabpanel', { name: 'Inspect' })).toContainText('argument seq');
  await lab.view('Bytes');
  await expect(page.locator('.bytes-view')).toContainText('instant event, 32 words');
});

test('a presenter gets the request buttons in the Protocol view only', async ({ lab, page }) => {
  await page.goto('/#preset=streaming&at=5&present');
  await expect(lab.description).toContainText('Manager: stalled');
  await expect(lab.button('Terminate')).toBeHidden();
  await lab.view('Protocol');
  await expect(lab.button('Terminate')).toBeVisible();
});

test('a scene shrunk into a narrow window still answers a click where it is drawn', async ({ lab, page }) => {
  await page.setViewportSize({ width: 240, height: 700 });
  await lab.open('circular', 5);
  await expect(lab.description).toContainText('thrown away');
  const surface = page.locator('.scene-surface');
  const { width } = await surface.boundingBox();
  expect(width).toBeLessThan(220);
  // The header's box is centred 62 by 18 into a drawing that is 260 wide.
  await surface.click({ position: { x: (62 * width) / 260, y: (18 * width) / 260 } });
  await expect(page.getByRole('tabpanel', { name: 'Inspect' })).toContainText('wrapped_count');
});
