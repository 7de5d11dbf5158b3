import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { test as base, expect } from '@playwright/test';

/** The page, with the few things that most tests do to it. */
export class Lab {
  constructor(readonly page) {}

  /** The headline. */
  get sentence() {
    return this.page.locator('.narration-now').first();
  }

  /** The line on the latest event. */
  get event() {
    return this.page.locator('.narration-event').first();
  }

  /** The scene's text equivalent. */
  get description() {
    return this.page.locator('.scene-description').first();
  }

  get playhead() {
    return this.page.getByRole('slider', { name: 'Playhead' }).last();
  }

  get chart() {
    return this.page.getByRole('region', { name: 'Chart' });
  }

  /** Chooses the item of the Share menu that starts so. */
  async share(start) {
    await this.button('Share').click();
    await this.page
      .getByRole('dialog', { name: 'Share' })
      .getByRole('button', { name: new RegExp(`^${start}`) })
      .click();
  }

  async view(name) {
    await this.button(/^View: /).click();
    await this.page.getByRole('dialog', { name: 'View' }).getByRole('button', { name, exact: true }).click();
  }

  /** Presses a button under "Make something happen", folded away or not. */
  async intervene(name) {
    const more = this.button('More interventions');
    if ((await more.getAttribute('aria-expanded')) === 'false') await more.click();
    await this.page
      .getByRole('group', { name: 'Make something happen' })
      .getByRole('button', { name, exact: true })
      .click();
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: typeof name === 'string' });
  }

  counter(name) {
    return this.page.locator(`[data-counter="${name}"] .stat-value`);
  }

  /** Opens a preset, paused at a time in seconds. */
  async open(preset, atSeconds = 0) {
    await this.page.goto(`/#preset=${preset}&at=${atSeconds}`);
    await expect(this.playhead).toHaveAttribute('aria-valuenow', String(Math.round(atSeconds * 1e9) / 1e6));
    await expect(this.playhead).toHaveAttribute('aria-busy', 'false');
  }

  /** Presses a key that moves the playhead, and waits until it has moved. */
  async move(key) {
    const before = await this.playhead.getAttribute('data-position');
    await this.page.keyboard.press(key);
    await expect(this.playhead).not.toHaveAttribute('data-position', before);
    await expect(this.playhead).toHaveAttribute('aria-busy', 'false');
  }

  async runToEnd() {
    await this.page.keyboard.press('End');
    await expect(this.button('Play again')).toBeVisible();
  }

  /** Types a value into a numeric setting. */
  async set(label, text) {
    const input = this.page.getByRole('textbox', { name: label, exact: true });
    await input.fill(text);
    await input.press('Enter');
    await input.blur();
  }

  async tab(name) {
    await this.page.getByRole('tab', { name }).click();
    await this.page.getByRole('tab', { name }).blur();
    return this.page.getByRole('tabpanel', { name });
  }
}

/** Tests run against the build, served by the built command. Any error in the page fails them. */
export const test = base.extend({
  serverUrl: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads this pattern to find a fixture's dependencies.
    async ({}, use) => {
      const server = spawn(process.execPath, ['dist/cli/ringscope.js', '--port', '0', '--no-open']);
      const [output] = await once(server.stdout, 'data');
      await use(/http\S+/.exec(String(output))[0]);
      server.kill();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ serverUrl }, use) => use(serverUrl),
  lab: async ({ page }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await use(new Lab(page));
    expect(errors).toEqual([]);
  },
});

export { expect };
