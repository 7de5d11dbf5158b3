import { expect } from '@playwright/test';
import { test } from './lab';

const FULL = 'The ring is full, so each new chunk overwrites the oldest.';

/** How far an element's text sticks out of its block, in pixels. */
function overhangOf(element) {
  const [own, block] = [element.getBoundingClientRect(), element.parentElement.getBoundingClientRect()];
  return Math.max(own.bottom - block.bottom, own.right - block.right, element.scrollWidth - element.clientWidth);
}

test('the headline tells the situation, and the event leads only while stepping', async ({ lab, page }) => {
  const { sentence: headline, event } = lab;
  const announcer = page.locator('[aria-live=polite]').first();
  const eventLeads = async () => (await event.boundingBox()).y < (await headline.boundingBox()).y;
  await lab.open('ring', 8.622);
  await expect(headline).toHaveText(FULL);
  await expect(page.locator('.narration-detail')).toContainText(/It holds 4\.\d s and is read every 4\.5 s\./);
  await expect(announcer).toHaveText(FULL);
  await expect(page.locator('.narration button')).toHaveCount(2);
  expect(await eventLeads()).toBe(false);

  await lab.move('ArrowRight');
  await expect.poll(eventLeads).toBe(true);
  await expect(headline).toHaveText(FULL);
  await expect(announcer).toHaveText(await event.textContent());

  await lab.runToEnd();
  await expect(headline).toHaveText(/^Finished: \d+ packets were overwritten because the ring filled/);
  expect(await eventLeads()).toBe(false);
});

test('four lanes at 1280 × 720 each show a whole headline of their own', async ({ lab, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.goto('/#compare=flight-recorders&at=14');
  const headlines = page.locator('.narration-now');
  const expectWhole = async (texts) => {
    await expect(headlines).toHaveText(texts);
    for (const headline of await headlines.all()) expect(await headline.evaluate(overhangOf)).toBeLessThan(1);
    expect(new Set(await headlines.allTextContents()).size).toBe(4);
  };
  await expectWhole([/overwrites the oldest/, /overwritten names/, /older half/, /overwrite the oldest/]);
  await lab.runToEnd();
  await expectWhole(Array(4).fill(/^Finished: /));
});
