import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './lab';

test('a trace is put beside the advice and a pasted config, in Compare', async ({ lab, page }) => {
  await lab.open('ring');
  await lab.button('Open a trace').click();
  await lab.button(/A ring that wrapped/).click();
  await expect(page.getByRole('status').filter({ hasText: 'the advice loses no packet' })).toBeVisible();
  const panel = page.getByRole('region', { name: 'What if?' });
  const box = panel.getByRole('textbox');

  await box.fill('buffers { size_kb: }');
  await lab.button('Predict').click();
  await expect(panel.getByRole('alert')).toContainText(/line 1/i);
  await box.fill('buffers { size_kb: 200 } incremental_state_config { clear_period_ms: 100 }');
  await box.press('Control+Enter');
  const cells = (name) => panel.getByRole('row', { name }).getByRole('cell');
  await expect(cells(/^As recorded/)).toHaveText([/^9\d$/, /^6\d/, /^6\d/, /99|100/]);
  await expect(cells(/^The advice/)).toHaveText([/^\d+$/, '0%', '0%', '0%']);
  await expect(cells(/^Your config/)).toHaveText([/^\d+$/, /^[45]\d/, /^[45]\d/, /% to \d/]);
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.map(({ id }) => id)).toEqual([]);

  await lab.button('Open in Compare').click();
  await expect(page.locator('.narration-now')).toHaveCount(3);
  await lab.runToEnd();
  const row = (name) => page.getByRole('row', { name }).getByRole('cell');
  await expect(row(/^Size/)).toHaveText(['128 KiB', /iB$/, '200 KiB']);
  await expect(row(/^Lost/)).toHaveText([/overwritten/, 'nothing', /overwritten/]);
});
