import type { Page } from '@playwright/test';
import { max, median, quantile } from 'd3-array';
import { PRESETS } from '../src/content/catalogue/presets';
import { MIB } from '../src/units';
import { hashOf, PLAYHEAD, TOP_SPEED, withSite } from './browser';
import { type Measured, round } from './figures';
import { busyScenario, LARGEST_RING } from './scenarios';

/** Where to click, as shares of the timeline: far and near, forwards and back. */
const SEEK_SHARES = [0.97, 0.45, 0.8, 0.12, 0.63, 0.3];
/** How long the worker has been on a long move when it is told to go elsewhere. */
const BUSY_MS = [300, 450, 600, 750, 900, 1500];
const BUSY_SCENARIOS = {
  perfetto: LARGEST_RING,
  fuchsia: busyScenario({ kind: 'fuchsia', mode: 'streaming', sizeBytes: 64 * MIB }, 3600),
};

/**
 * Runs in the page. `response` resolves to the time from the next gesture until the playhead has come to rest
 * somewhere else and that frame has been painted, which is known when the following one begins.
 */
function timeNextGesture(playhead: string): void {
  const position = (): string | null | undefined => document.querySelector(playhead)?.getAttribute('data-position');
  const before = position();
  let gestureMs = NaN;
  for (const type of ['pointerdown', 'keydown']) {
    addEventListener(type, ({ timeStamp }) => (gestureMs = timeStamp), { capture: true, once: true });
  }
  const response = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (Number.isNaN(gestureMs) || position() === before || document.querySelector('.work-status')) return;
      observer.disconnect();
      requestAnimationFrame(() => resolve(performance.now() - gestureMs));
    });
    observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ['data-position'] });
    setTimeout(() => resolve(Infinity), 30_000);
  });
  Object.assign(window, { response });
}

async function responseMs(page: Page, name: string, gesture: () => Promise<void>): Promise<number> {
  await page.evaluate(timeNextGesture, PLAYHEAD);
  await gesture();
  const ms = await page.evaluate<number>('response');
  if (ms === Infinity) throw new Error(`The playhead did not move in ${name}`);
  return ms;
}

function summarise(key: string, samples: { name: string; ms: number }[]): Measured {
  const times = samples.map(({ ms }) => ms);
  const slowest = samples.toSorted((a, b) => b.ms - a.ms).slice(0, 5);
  return {
    figures: { [key]: quantile(times, 0.95) ?? NaN },
    details: [
      `${times.length} gestures: median ${round(median(times) ?? NaN)} ms, longest ${round(max(times) ?? NaN)} ms`,
      `slowest: ${slowest.map(({ name, ms }) => `${name} ${Math.round(ms)}`).join(', ')}`,
    ],
  };
}

/** Clicks along the timeline of every preset, starting as soon as it is on show. */
export function measureSeeks(): Promise<Measured> {
  return withSite(async (site) => {
    const page = await site.open('at=0');
    const samples = [];
    for (const { name, title } of PRESETS) {
      await page.goto(`${site.url}#preset=${name}&at=0`);
      await page.getByText(title).first().waitFor();
      await page.waitForSelector('[data-position="0+0"]', { state: 'attached' });
      await page.waitForSelector('.scene-canvas');
      for (const share of SEEK_SHARES) {
        const box = await page.locator(PLAYHEAD).last().boundingBox();
        if (box === null) throw new Error(`${name} has no timeline`);
        const click = (): Promise<void> => page.mouse.click(box.x + box.width * share, box.y + box.height / 2);
        samples.push({ name, ms: await responseMs(page, name, click) });
      }
    }
    return summarise('seek_ms_p95', samples);
  });
}

/** Presses Home while the worker is flat out on its way to the end, so the answer has to come from the worker. */
export function measureControls(): Promise<Measured> {
  return withSite(async (site) => {
    const samples = [];
    for (const [name, scenario] of Object.entries(BUSY_SCENARIOS)) {
      const page = await site.open(await hashOf([scenario], TOP_SPEED));
      for (const busyMs of BUSY_MS) {
        await page.keyboard.press('End');
        await page.locator('[data-pending]').waitFor();
        await page.waitForTimeout(busyMs);
        samples.push({ name, ms: await responseMs(page, name, () => page.keyboard.press('Home')) });
      }
      await page.close();
    }
    return summarise('control_ms_p95', samples);
  });
}
