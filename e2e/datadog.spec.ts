import { expect, test } from './lab';

test("the worked example ends on upstream's figures", async ({ lab, page }) => {
  await lab.open('loss-example', 8.1);
  await expect(lab.description).toContainText('The primary queue: 1,024 of 1,024 slots');
  await lab.runToEnd();
  await expect(lab.description).toContainText('90,000 sampled out');
  await expect(lab.description).toContainText('50 queue overflow');

  await lab.view('Accounting');
  await expect(page.getByRole('row', { name: /^Lost, and loss rate/ })).toContainText(/90,050\s*90\.05%/);
  await expect(page.getByRole('row', { name: /^Delivered/ })).toContainText('9,950');
});

test('a larger queue mends the overflow', async ({ lab }) => {
  await lab.open('loss-example', 9);
  await expect(lab.counter('trace_dropped_buffer_overflow')).toHaveText('50');
  await lab.button('More settings').click();
  await lab.set('Queue size', '2048');
  await expect(lab.counter('trace_dropped_buffer_overflow')).toHaveText('0');
});

test('an outage shows what the tracking points capture, and what they miss', async ({ lab, page }) => {
  await lab.open('agent-outage', 9);
  await lab.view('Tracking points');
  const failed = page.locator('.datadog-points').getByRole('row', { name: /^traces_failed_to_send/ });
  await expect(failed).toContainText('http_status=503');
  await failed.getByRole('button').click();
  await expect(page.getByRole('tabpanel', { name: 'Inspect' })).toContainText('First hit');

  await lab.view('Accounting');
  await expect(page.getByText('The formulas miss 1 lost trace.')).toBeVisible();
});

test('closing the writer drops every later trace', async ({ lab }) => {
  await lab.open('ensure-trace', 2);
  await lab.intervene('Close tracer');
  await lab.runToEnd();
  await expect(lab.description).toContainText('Writer: closed');
  await expect(lab.counter('trace_dropped_writer_closed')).not.toHaveText('0');
});
