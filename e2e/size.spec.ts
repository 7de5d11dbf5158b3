import { expect, test } from './lab';

async function openFinder(lab, preset) {
  await lab.open(preset);
  await lab.button('Find the smallest safe size').click();
  return lab.page.getByRole('dialog');
}

test('finds a size that loses nothing, and applies it', async ({ lab, page }) => {
  const dialog = await openFinder(lab, 'ring');
  const headline = dialog.getByRole('heading', { name: /is the smallest value that loses nothing/ });
  const [size] = /\d+ KiB/.exec(await headline.textContent());
  await dialog.getByRole('group', { name: /values tried/ }).press('ArrowLeft');
  await expect(dialog.getByText(`${size}: 0% lost`)).toBeVisible();
  await page.keyboard.press('ArrowLeft');
  await expect(dialog.getByText('Misses the goal.')).toBeVisible();

  await lab.button(`Apply ${size}`).click();
  await expect(page.getByRole('textbox', { name: 'Size', exact: true })).toHaveValue(size);
  await lab.runToEnd();
  await expect(lab.counter('chunks_overwritten')).toHaveText('0');
  await expect.poll(() => page.workers().length).toBe(1);
});

test('says when no size will do, and leads on to the setting that helps', async ({ lab }) => {
  const dialog = await openFinder(lab, 'shared-memory-full');
  await expect(dialog.getByRole('status')).toContainText(/No value of “Buffer size”.*shared memory full/);
  await lab.button(/ary “Shared memory”/).click();
  await expect(dialog.getByRole('combobox', { name: 'Vary' })).toHaveValue(/sharedMemoryBytes/);
});

test('can be cancelled, and explains a goal that makes no sense', async ({ lab, page }) => {
  const dialog = await openFinder(lab, 'many-threads');
  await dialog.getByRole('combobox', { name: 'Seeds' }).selectOption('20');
  await expect(dialog.getByText(/Searching: [1-9]/)).toBeVisible();
  await lab.button('Cancel').click();
  await expect(dialog.getByRole('status')).toContainText('Cancelled');
  await expect.poll(() => page.workers().length).toBe(1);

  await dialog.getByRole('radio', { name: 'Keep the last' }).check();
  await lab.set('Time to keep', '1 h');
  await expect(dialog.getByRole('status')).toContainText('within the run’s');
  await lab.set('Time to keep', 'a while');
  await expect(dialog.getByRole('status')).toContainText('is not a value here');
});
