import { findPreset } from '../src/content/catalogue/presets';
import type { ScenarioInput } from '../src/pipeline/scenario/scenario';
import { hashOf, type Site, withSite } from './browser';
import { type Measured, round } from './figures';

const WARM_UP_MS = 1500;
const COUNTED_MS = 8000;

interface Rates {
  framesPerSecond: number;
  /** For each scene on show. */
  repaintsPerSecond: number[];
}

/** Runs in the page. A scene clears its canvas whenever it is painted, which counts once in an animation frame. */
async function countRepaints(countedMs: number): Promise<Rates> {
  let frameCount = 0;
  const paintedFrames = [...document.querySelectorAll<HTMLCanvasElement>('.scene-canvas')].map((canvas) => {
    const frames = new Set<number>();
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    const clearRect = context.clearRect.bind(context);
    context.clearRect = (...box) => {
      frames.add(frameCount);
      clearRect(...box);
    };
    return frames;
  });
  const startMs = performance.now();
  for (; performance.now() - startMs < countedMs; frameCount++) await new Promise(requestAnimationFrame);
  const seconds = (performance.now() - startMs) / 1000;
  return { framesPerSecond: frameCount / seconds, repaintsPerSecond: paintedFrames.map(({ size }) => size / seconds) };
}

async function play(site: Site, name: string, hash: string, sceneCount: number) {
  const page = await site.open(hash);
  await page
    .locator('.scene-canvas')
    .nth(sceneCount - 1)
    .waitFor();
  await page.keyboard.press('Space');
  await page.waitForTimeout(WARM_UP_MS);
  const { framesPerSecond, repaintsPerSecond } = await page.evaluate(countRepaints, COUNTED_MS);
  const isPlaying = await page.getByRole('button', { name: 'Pause', exact: true }).isVisible();
  await page.close();
  if (!isPlaying) throw new Error(`${name} was not playing to the end of the count`);
  const slowest = Math.min(...repaintsPerSecond);
  const summary = `${name}: the slowest scene repaints ${round(slowest)} times a second, in ${round(framesPerSecond)} frames`;
  return { slowest, framesPerSecond, summary };
}

/** The default preset's workload through four kinds of buffer. */
function fourLanes(): ScenarioInput[] {
  const scenarios = ['ring', 'streaming', 'spsc', 'agent-outage'].map((name) => {
    const preset = findPreset(name);
    if (preset === undefined) throw new Error(`There is no preset called ${name}`);
    return preset.scenario;
  });
  return scenarios.map(({ buffer }) => ({ ...scenarios[0], durationMs: 30_000, buffer }));
}

export function measureFrames(): Promise<Measured> {
  return withSite(async (site) => {
    const one = await play(site, 'One lane', 'at=3', 1);
    const four = await play(site, 'Four lanes', await hashOf(fourLanes(), { pace: 'clock', speed: 1 }, 3), 4);
    return {
      figures: { repaints_per_s: Math.min(one.slowest, four.slowest), frames_per_s: one.framesPerSecond },
      details: [one, four].map(({ summary }) => summary),
    };
  });
}
