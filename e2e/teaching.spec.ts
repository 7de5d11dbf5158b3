import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './lab';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

async function copied(page) {
  await expect(page.getByText(/copied\. It opens on/)).toBeVisible();
  return page.evaluate(() => navigator.clipboard.readText());
}

test('a step keeps its question when it is shared, embedded and presented', async ({ lab, page }) => {
  const question = page.getByText('What does the timer gain?');
  await page.goto('/#lesson=link&step=linger');
  await expect(question).toBeVisible();
  await lab.share('Copy embed code');
  const [, src] = /src="(.*?)"/.exec(await copied(page));
  expect(src).toMatch(/#lesson=link&amp;step=linger&amp;embed$/);

  await page.goto('about:blank');
  await page.setViewportSize({ width: 960, height: 600 });
  await page.goto(src.replaceAll('&amp;', '&'));
  await expect(question).toBeInViewport();
  await expect(lab.button('Just show me')).toBeInViewport();
  await expect(page.getByRole('navigation', { name: 'Pages' })).toBeHidden();

  // A clicker goes on to the next step, whose number is the one that it was released with.
  await page.goto('/#lesson=link&step=linger&present');
  await expect(lab.button('Stop presenting')).toBeVisible();
  for (const phase of ['playing', 'shown']) {
    await page.keyboard.press('ArrowRight');
    await expect(page.locator('.lesson-body')).toHaveAttribute('data-phase', phase);
  }
  await page.keyboard.press('ArrowRight');
  await expect(page.getByText('Which delivers more?')).toBeVisible();
  await expect(page).toHaveURL(/#lesson=link&step=3&present$/);
});

test('a teacher makes an exercise of a lab, and its URL judges a student’s answer', async ({ lab, page }) => {
  const question = 'Lose **nothing** in <b>little</b> room.';
  await lab.open('sketch-drop', 1);
  await lab.share('Make an exercise');
  await expect(lab.button('Copy its URL')).toBeDisabled();
  await page.getByRole('textbox', { name: 'Question' }).fill(question);
  await page.getByRole('checkbox', { name: 'Ring size' }).check();
  await page.getByRole('checkbox', { name: 'Memory at most' }).check();
  await page.getByRole('textbox', { name: 'Memory at most: amount' }).fill('lots');
  await expect(page.getByRole('dialog')).toContainText('“lots” is not a value');
  await page.getByRole('textbox', { name: 'Memory at most: amount' }).fill('2 KiB');
  await expect(page.getByRole('list', { name: 'Goals' })).toContainText('Uses at most 2 KiB');
  expect((await new AxeBuilder({ page }).include('dialog').analyze()).violations).toEqual([]);
  await lab.button('Copy its URL').click();
  const url = await copied(page);

  await page.goto('about:blank');
  await page.goto(url);
  const panel = page.getByRole('region', { name: 'Exercise' });
  const unmet = panel.getByRole('listitem').filter({ has: page.getByRole('img', { name: 'Not met' }) });
  await expect(panel).toContainText(question);
  await expect(unmet).toHaveText([/Loses nothing/]);
  await expect(panel.getByRole('textbox')).toHaveCount(1);
  await lab.set('Ring size in slots', '100');
  await expect(unmet).toHaveText([/Uses at most 2\sKiB/]);
  await lab.set('Ring size in slots', '24');
  await expect(panel).toContainText('Solved');

  await page.reload();
  await expect(unmet).toHaveText([/Loses nothing/]);
  await lab.share('Edit the exercise');
  await expect(page.getByRole('textbox', { name: 'Question' })).toHaveValue(question);
});

test('a handout has a picture for each step and a recap, and prints without the page’s controls', async ({
  lab,
  page,
}) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.goto('/#page=lessons');
  await page.getByRole('listitem', { name: 'Oneshot' }).getByRole('button', { name: 'Handout' }).click();
  await expect(page).toHaveURL(/#handout=modes$/);
  await page.reload();
  const handout = page.getByRole('article');
  await expect(handout.getByRole('img')).toHaveCount(5, { timeout: 20_000 });
  await expect(handout.getByRole('img').first()).toHaveAttribute('alt', /in oneshot mode/);
  await expect(handout).toContainText('Oneshot fills once and then drops');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');

  await page.emulateMedia({ media: 'print' });
  await expect(page.getByRole('button')).toHaveCount(0);
  await page.emulateMedia({ media: 'screen' });
  await lab.button('All lessons').click();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
});
