import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type Browser, chromium, type Page } from '@playwright/test';
import { BROWSER_FLAGS, findBrowser } from '../scripts/find-browser.js';
import type { Playback } from '../src/content/types';
import { encodeUrlText } from '../src/formats/url-text';
import type { ScenarioInput } from '../src/pipeline/scenario/scenario';

export const TOP_SPEED: Playback = { pace: 'clock', speed: 1000 };
export const PLAYHEAD = '[data-position]';
const VIEWPORT = { width: 1440, height: 900 };
const PATIENCE_MS = 120_000;

/** The production build, served by the built command, in Chromium. */
export class Site {
  constructor(
    readonly browser: Browser,
    readonly url: string,
  ) {}

  /** With nothing cached or stored. */
  async newPage(): Promise<Page> {
    const page = await this.browser.newPage({ viewport: VIEWPORT });
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => {
      console.error(`Error in the page: ${error.stack}`);
      process.exitCode = 1;
    });
    return page;
  }

  async open(hash: string): Promise<Page> {
    const page = await this.newPage();
    await page.goto(`${this.url}#${hash}`);
    await page.waitForSelector(PLAYHEAD, { state: 'attached' });
    await page.locator('[data-pending]').waitFor({ state: 'detached' });
    return page;
  }
}

export async function withSite<Result>(use: (site: Site) => Promise<Result>): Promise<Result> {
  const browser = await chromium.launch({ executablePath: findBrowser(), args: BROWSER_FLAGS });
  const server = spawn(process.execPath, ['dist/cli/ringscope.js', '--port', '0', '--no-open']);
  try {
    const [output] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
    const url = /http\S+/.exec(String(output))?.[0];
    if (url === undefined) throw new Error('The server did not start');
    return await use(new Site(browser, url));
  } finally {
    server.kill();
    await browser.close();
  }
}

/** The URL of these lanes, paused. */
export async function hashOf(scenarios: ScenarioInput[], playback: Playback, atSeconds = 0): Promise<string> {
  const lanes = scenarios.map((scenario, index) => ({ title: `Lane ${index + 1}`, scenario }));
  return `s=${await encodeUrlText({ lanes, playback, at: { atNs: atSeconds * 1e9, beat: 0 } })}`;
}
