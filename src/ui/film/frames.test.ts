import { afterEach, expect, test, vi } from 'vitest';
import { findPreset } from '../../content/catalogue/presets';
import { Session } from '../../worker/session';
import { Camera } from './camera';
import { framesOf } from './frames';

afterEach(() => vi.restoreAllMocks());

async function film(range, playback) {
  const session = new Session();
  const remote = {
    open: (scenarios, at) => session.load(scenarios, at),
    move: (move) => session.move(move),
    transferFrame: (request) => session.frame(request),
  };
  const camera = new Camera(remote, [{ scenario: findPreset('ring').scenario }], []);
  const frames = [];
  for await (const { position, isEnded } of framesOf(camera, range, playback)) frames.push({ ...position, isEnded });
  return frames;
}

test.each([
  { pace: 'clock', speed: 4 },
  { pace: 'events', speed: 16 },
])('by $pace, a clip has the same frames from end to end, however slow the machine is', async (playback) => {
  const range = { fromNs: 3e9, toNs: 6.9e9 };
  const frames = await film(range, playback);
  expect([frames[0].atNs, frames.at(-1).atNs]).toEqual([3e9, 6.9e9]);
  if (playback.pace === 'clock') expect(frames).toHaveLength(1 + Math.ceil((3.9 / 4) * 30));

  let nowMs = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (nowMs += 8));
  expect(await film(range, playback)).toEqual(frames);
});

test('a range that reaches the end of the workload goes on to the end of the run', async () => {
  const frames = await film({ fromNs: 12.5e9, toNs: 13e9 }, { pace: 'clock', speed: 1 });
  expect(frames.at(-1).isEnded).toBe(true);
});
