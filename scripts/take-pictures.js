// Remakes the pictures in docs/concepts.md from the lessons. Run `npm run build` first.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium } from '@playwright/test';
import { BROWSER_FLAGS, findBrowser } from './find-browser.js';

const PICTURES = {
  'drop-or-overwrite': 'lesson=basics&step=4',
  modes: 'lesson=modes&step=5',
  'shared-memory': 'lesson=shared-memory&step=2',
  burst: 'lesson=sizing&step=3',
};

const server = spawn(process.execPath, ['dist/cli/ringscope.js', '--port', '0', '--no-open']);
const browser = await chromium.launch({ executablePath: findBrowser(), args: BROWSER_FLAGS });
try {
  const [url] = /http\S+/.exec(String((await once(server.stdout, 'data'))[0]));
  for (const [name, hash] of Object.entries(PICTURES)) {
    const page = await browser.newPage({ viewport: { width: 1360, height: 660 }, reducedMotion: 'reduce' });
    await page.goto(`${url}#${hash}`);
    await page.getByRole('button', { name: 'Just show me' }).click();
    await page.locator('[data-phase=shown]').waitFor();
    await page.locator('.app:not([data-pending])').waitFor();
    await page.locator('.lesson-stage').screenshot({ path: `docs/pictures/${name}.png` });
    await page.close();
  }
} finally {
  await browser.close();
  server.kill();
}
