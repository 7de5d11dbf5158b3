import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './lab';

test('a verdict says what the command says, and its page links back to it', async ({ lab, page }, info) => {
  await page.goto('/#compare=perfetto-modes&at=0');
  await page.getByRole('radio', { name: 'Verdict' }).check();
  await lab.set('The question', 'Which <mode>?');
  await lab.set('The conclusion', 'Write into a file.');
  const verdict = page.getByRole('region', { name: 'Verdict' });
  await expect(verdict).toHaveAttribute('aria-busy', 'false');
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  const command = ['dist/cli/ringscope.js', 'compare', 'perfetto-modes', '--seeds', '1'];
  const lost = String(execFileSync(process.execPath, command)).match(/(?<=Lost +)\S+/g);
  const figures = lost.map((figure) => new RegExp(`^${figure}`));
  await expect(verdict.getByRole('table').first().locator('td:nth-child(2)')).toHaveText(figures);

  await lab.button('Export the verdict…').click();
  const save = async (name) => {
    const button = page.getByRole('group', { name: 'Verdict' }).getByRole('button', { name });
    const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
    await download.saveAs(info.outputPath(download.suggestedFilename()));
    return info.outputPath(download.suggestedFilename());
  };
  expect(readFileSync(await save('PNG')).readUInt32BE(16)).toBe(2560);
  for (const name of ['SVG', 'Markdown']) expect(readFileSync(await save(name), 'utf8')).toContain(lost[0]);
  await page.goto(pathToFileURL(await save('HTML page')).href);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Which <mode>?');
  expect(String(await page.pdf({ format: 'A4' })).match(/\/Type \/Page\b/g)).toHaveLength(1);
  await page.getByRole('link', { name: 'Open this run' }).click();
  await expect(page.getByRole('textbox', { name: 'The conclusion' })).toHaveValue('Write into a file.');
});

test('an intervention is edited and dragged, at a time that was typed', async ({ lab, page }) => {
  await lab.open('ring');
  await lab.set('Go to a time', '2500 ms');
  await expect(lab.playhead).toHaveAttribute('aria-valuenow', '2500');
  await lab.intervene('Burst');
  const mark = lab.button(/^Burst at/);
  await mark.click();
  await lab.set('Time', '20 s');
  await expect(page.getByRole('alert')).toContainText('before the workload ends');
  await lab.set('Time', '2 s');
  await lab.set('Length', '1 s');
  await lab.set('Times as fast', '2.5');
  await page.getByRole('combobox', { name: 'Target' }).selectOption('B gpu');
  await expect(mark).toHaveAccessibleName('Burst at 2.000 s, for 1 s');
  await page.keyboard.press('Escape');

  const secondPx = (await page.locator('.intervention-span').boundingBox()).width;
  const drag = async (handle, seconds) => {
    const { x, y, width, height } = await handle.boundingBox();
    await handle.hover();
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + seconds * secondPx, y + height / 2);
    await page.mouse.up();
  };
  await drag(mark, 3.5);
  await expect(mark).toHaveAccessibleName(/at 5\.[45]\d0 s, for 1 s/);
  await drag(page.locator('.intervention-end'), 1.5);
  await expect(mark).toHaveAccessibleName(/for 2\.[45]/);
  await mark.click();
  await expect(page.getByRole('textbox', { name: 'Times as fast', exact: true })).toHaveValue('2.5');
  await expect(page.getByRole('combobox', { name: 'Target' })).toHaveValue('1');
});

test('a teaching preset’s hidden delay is pointed out at a real rate, and mended with one click', async ({
  lab,
  page,
}) => {
  await lab.open('ring');
  await lab.set('Size', '8 MiB');
  await lab.button(/^Workload/).click();
  await lab.set('Duration', '1 s');
  await lab.set('All together', '2 MiB/s');
  const warnings = page.getByRole('list', { name: 'Warnings' });
  await expect(warnings).toContainText('“Service delay” is 60 ms', { timeout: 20_000 });
  await lab.button('Set it to 100 µs').click();
  await lab.runToEnd();
  await expect(page.locator('.loss-total')).toContainText('None lost');
  await expect(warnings).toHaveCount(0);
});
