import { expect, test } from 'vitest';
import { PaintQueue } from './paint-queue';

/** Plays 100 frames of four scenes and a backdrop, and counts the paints of each in the last 50. */
function paintCounts({ sceneMs, frameMs }) {
  let nowMs = 0;
  const queue = new PaintQueue(() => nowMs);
  const counts = [0, 0, 0, 0, 0];
  counts.forEach((_, index) => {
    const paint = () => {
      counts[index]++;
      nowMs += index < 4 ? sceneMs : 0;
    };
    queue.add(paint, index < 4 ? 'scene' : 'backdrop');
  });
  for (let frame = 0; frame < 100; frame++) {
    if (frame === 50) counts.fill(0);
    const startMs = nowMs;
    queue.paintInPlay({}, startMs);
    nowMs = Math.max(nowMs, startMs + frameMs);
  }
  return { scenes: counts.slice(0, 4), backdrop: counts[4] };
}

test('every scene is painted in every frame that is on time, whatever it costs', () => {
  expect(paintCounts({ sceneMs: 4, frameMs: 16.7 })).toEqual({ scenes: [50, 50, 50, 50], backdrop: 25 });
});

test('cheap scenes are not skipped when something else makes frames late', () => {
  expect(paintCounts({ sceneMs: 1, frameMs: 80 }).scenes).toEqual([50, 50, 50, 50]);
});

test('in late frames, costly scenes take equal turns', () => {
  expect(paintCounts({ sceneMs: 5, frameMs: 80 }).scenes).toEqual([25, 25, 25, 25]);
});
