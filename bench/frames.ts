import { bisectRight, max, median, quantile } from 'd3-array';
import { findPreset } from '../src/content/catalogue/presets';
import type { ScenarioInput } from '../src/pipeline/scenario/scenario';
import { hashOf, type Site, TOP_SPEED, withSite } from './browser';
import { type Measured, round } from './figures';
import { LARGEST_RING } from './scenarios';

const WARM_UP_MS = 1500;
const TRACED_MS = 8000;
const CATEGORIES = ['devtools.timeline', 'disabled-by-default-devtools.timeline'];

/** Times are in microseconds. `dur` is by the wall clock, and `tdur` by the thread's own. */
interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  dur?: number;
  tdur?: number;
}

interface FrameWork {
  processorMs: number;
  wallMs: number;
}

/** Every task of the page's main thread, from the one that runs a frame's callbacks up to the next such. */
function framesOf(events: TraceEvent[]): { frames: FrameWork[]; perSecond: number } {
  const callbacks = events.filter(({ name }) => name === 'FireAnimationFrame');
  if (callbacks.length === 0) throw new Error('The page drew no frames');
  const [{ pid, tid }] = callbacks;
  const tasks = events
    .filter((event) => event.name === 'RunTask' && event.pid === pid && event.tid === tid)
    .sort((a, b) => a.ts - b.ts);
  const startTimes = tasks.map(({ ts }) => ts);
  const firstTasks = new Set(callbacks.map(({ ts }) => tasks[bisectRight(startTimes, ts) - 1]));
  const frames: FrameWork[] = [];
  let countedUntil = 0;
  for (const task of tasks) {
    if (firstTasks.has(task)) frames.push({ processorMs: 0, wallMs: 0 });
    const frame = frames.at(-1);
    // A task inside another has been counted with it.
    if (frame === undefined || task.ts < countedUntil) continue;
    countedUntil = task.ts + (task.dur ?? 0);
    frame.processorMs += (task.tdur ?? task.dur ?? 0) / 1000;
    frame.wallMs += (task.dur ?? 0) / 1000;
  }
  return { frames, perSecond: (frames.length * 1e6) / (countedUntil - startTimes[0]) };
}

async function traceFrames(site: Site, name: string, hash: string) {
  const page = await site.open(hash);
  await page.keyboard.press('Space');
  await page.waitForTimeout(WARM_UP_MS);
  await site.browser.startTracing(page, { categories: CATEGORIES, path: `.cache/traces/${name}.json` });
  await page.waitForTimeout(TRACED_MS);
  const isPlaying = await page.getByRole('button', { name: 'Pause', exact: true }).isVisible();
  const trace = JSON.parse(String(await site.browser.stopTracing())) as { traceEvents: TraceEvent[] };
  await page.close();
  if (!isPlaying) throw new Error(`${name} was not playing to the end of its trace`);
  const { frames, perSecond } = framesOf(trace.traceEvents);
  const p95 = quantile(frames, 0.95, (frame) => frame.processorMs) ?? NaN;
  const [middle, wall] = [median(frames, (frame) => frame.processorMs), quantile(frames, 0.95, (each) => each.wallMs)];
  const summary = `${name}: p95 ${round(p95)} ms, median ${round(middle ?? NaN)} ms, p95 by the wall clock ${round(wall ?? NaN)} ms, ${round(perSecond)} frames a second`;
  return { p95, perSecond, summary };
}

/** The default preset's workload through each of the four buffers. */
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
    const cases = [
      await traceFrames(site, 'default-preset', 'at=3'),
      await traceFrames(site, 'four-lanes', await hashOf(fourLanes(), { pace: 'clock', speed: 1 }, 3)),
      await traceFrames(site, 'largest-ring', await hashOf([LARGEST_RING], TOP_SPEED, 130)),
    ];
    return {
      figures: { frame_ms_p95: max(cases, ({ p95 }) => p95) ?? NaN, frames_per_s: cases[0].perSecond },
      details: [...cases.map(({ summary }) => summary), 'The traces are in .cache/traces, and open in DevTools.'],
    };
  });
}
