import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './lab';

const panelOf = (page) => page.getByRole('region', { name: 'Lesson', exact: true });
const offerOf = (page) => page.getByRole('complementary', { name: 'First visit' });
const unmetOf = (page) =>
  panelOf(page)
    .getByRole('listitem')
    .filter({ has: page.getByRole('img', { name: 'Not met' }) });
const cardOf = (page, title) => page.getByRole('listitem', { name: title });

async function expectPhase(page, title, phase) {
  await expect(page.locator(`.lesson-body[data-phase=${phase}] h3`)).toHaveText(title);
}

test('a newcomer takes lesson 1 from the offer to a solved challenge, and it is remembered', async ({ lab, page }) => {
  const panel = panelOf(page);
  await page.goto('/');
  await lab.button('New here? Take lesson 1').click();

  await expectPhase(page, 'A trace', 'asking');
  await expect(
    page.locator('[data-counter], [data-part=timeline], [data-part=chart], [data-part=pipeline]'),
  ).toHaveCount(0);
  await panel.getByRole('button', { name: 'writers', exact: true }).click();
  await expect(page.getByRole('dialog')).toContainText('One source of records');
  await page.keyboard.press('Escape');

  // The first step is left to play, and must stop on its moment by itself.
  await lab.button('A quarter full').click();
  await expect(lab.button('Pause')).toBeVisible();
  await expect(page.locator('.lesson-body')).toHaveAttribute('data-phase', 'shown', { timeout: 15_000 });
  await expect(panel).toContainText('Not this time');
  await expect(lab.button('Right: Three quarters full')).toBeVisible();
  await expect(lab.description).toContainText('9 of 12');

  for (const [title, answer] of [
    ['The reader', '1'],
    ['When it is full: drop', '2'],
    ['When it is full: overwrite', '3'],
    ['When it is full: wait', '1'],
    ['Choosing', '2'],
  ]) {
    await page.keyboard.press('n');
    await expectPhase(page, title, 'asking');
    await expect(lab.sentence).toHaveCount(0);
    await page.keyboard.press(answer);
    await expectPhase(page, title, 'playing');
    await page.keyboard.press('n');
    await expectPhase(page, title, 'shown');
    await expect(panel).toContainText('You were right');
  }

  await lab.button('Back').click();
  await expectPhase(page, 'When it is full: wait', 'shown');
  await expect(panel).toContainText(`${await lab.counter('records_waiting').textContent()} records are now held up`);

  await lab.button('Challenge').click();
  await expect(unmetOf(page)).toHaveText([/No records held up/]);
  await lab.set('Slots', '60');
  await expect(unmetOf(page)).toHaveText([/At its fullest/]);
  await lab.set('Slots', '22');
  await expect(panel).toContainText('Solved');

  await page.goto('about:blank');
  await page.goto('/');
  await expect(lab.playhead).toBeVisible();
  await expect(offerOf(page)).toBeHidden();
  await lab.button('Lessons').click();
  await expect(page.getByRole('main')).toContainText('1 of 13 solved');
  await expect(cardOf(page, 'What a trace buffer')).toContainText('Solved');
});

test('a learner can leave with the scenario as it is, and go on later', async ({ lab, page }) => {
  await page.goto('/#lesson=modes&step=2');
  await expectPhase(page, 'Circular', 'asking');
  await expect(page.getByRole('heading', { name: 'Circular', exact: true })).toBeFocused();
  await lab.button('Just show me').press('Enter');
  await lab.button('Skip ahead').press('Enter');
  await expectPhase(page, 'Circular', 'shown');
  expect((await new AxeBuilder({ page }).include('.lesson-panel').analyze()).violations).toEqual([]);
  const position = await lab.playhead.getAttribute('data-position');

  await lab.button('Leave for the lab').click();
  await expect(page.getByRole('radio', { name: 'Circular' })).toBeChecked();
  await expect(lab.playhead).toHaveAttribute('data-position', position);

  await lab.button('Lessons').click();
  await expect(page).toHaveURL(/page=lessons/);
  await page.reload();
  await lab.button('Go on with step 2 of 5').click();
  await expectPhase(page, 'Circular', 'asking');
});

test('a challenge is not judged once something else has been changed', async ({ lab, page }) => {
  await lab.open('ring', 1);
  await page.goto('/#lesson=modes&step=6');
  await expect(page.getByRole('list', { name: 'Goals' })).toBeVisible();
  await lab.button('Undo').click();
  await expect(panelOf(page)).toContainText('not judged');
  await lab.button('Start again').click();
  await expect(page.getByRole('list', { name: 'Goals' })).toBeVisible();
});

test('the offer covers no control, stays away from links, and takes no for an answer', async ({ lab, page }) => {
  await lab.open('ring', 1);
  await expect(offerOf(page)).toBeHidden();

  await page.goto('about:blank');
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.goto('/');
  await expect(lab.playhead).toBeVisible();
  const covered = await offerOf(page).evaluate((offer) => {
    const mine = offer.getBoundingClientRect();
    return [...document.querySelectorAll('button, input, select, canvas')].filter((element) => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      return (
        !offer.contains(element) && left < mine.right && right > mine.left && top < mine.bottom && bottom > mine.top
      );
    }).length;
  });
  expect(covered).toBe(0);

  await lab.button('No lesson, thanks').click();
  await page.goto('about:blank');
  await page.goto('/');
  await expect(lab.playhead).toBeVisible();
  await expect(offerOf(page)).toBeHidden();
});

test('damaged progress and an unknown lesson cost nothing', async ({ lab, page }) => {
  await page.addInitScript(() => localStorage.setItem('ringscope.lessons', '{"version":1,"lessons":{"ring":'));
  await page.goto('/#lesson=nonesuch');
  await expect(page.getByText('There is no lesson called “nonesuch”.')).toBeVisible();
  await expect(lab.playhead).toBeVisible();
  await lab.button('Lessons').click();
  await expect(page.getByRole('main')).toContainText('0 of 13 solved');
});
