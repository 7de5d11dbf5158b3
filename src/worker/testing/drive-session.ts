import { expect } from 'vitest';
import { FrameReader } from '../frame/frame-reader';
import { Session } from '../session';

export const START = { atNs: 0, beat: 0 };
export const END = { atNs: Number.MAX_SAFE_INTEGER, beat: 0 };

/** Uses a session as the page does, asking for frames until each move has arrived. */
export function drive(scenarios, scene = {}) {
  const session = new Session();
  const loaded = session.load(scenarios, START);
  expect(loaded).toMatchObject({ ok: true });
  const requests = loaded.infos.map(({ scenario }) => ({
    kind: scenario.buffer.kind,
    view: '',
    widthPx: 800,
    heightPx: 430,
    options: {},
    ...scene,
  }));
  const frame = (play) => {
    const { buffer, laneEnds, ...status } = session.frame({ play, scenes: requests });
    const numbers = new Float64Array(buffer, 0, laneEnds.at(-1));
    const lanes = laneEnds.map((end, lane) => new FrameReader(numbers.subarray(laneEnds[lane - 1] ?? 0, end)));
    return { ...status, numbers, lanes };
  };
  const settle = () => {
    for (;;) {
      const next = frame();
      if (next.progress === undefined) return next;
    }
  };
  settle();
  return {
    session,
    infos: loaded.infos,
    settle,
    play: (playback, elapsedMs) => frame({ ...playback, elapsedMs }),
    move(move) {
      session.move(move);
      return settle();
    },
    prepare() {
      while (session.prepare());
    },
    complete(ask) {
      for (;;) {
        const result = ask(session);
        if (result.progress === undefined) return result;
      }
    },
  };
}

export function expectSameFrame(actual, expected) {
  expect(actual.position).toEqual(expected.position);
  expect(actual.numbers.length).toBe(expected.numbers.length);
  expect(actual.numbers.findIndex((value, index) => !Object.is(value, expected.numbers[index]))).toBe(-1);
}
