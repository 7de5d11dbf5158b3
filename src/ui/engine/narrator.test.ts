import { expect, test } from 'vitest';
import { narrateStill, Narrator } from './narrator';

const eventsOf = (...specs) =>
  specs.map(([name, prominence, atNs, group = 'write'], index) => ({
    name,
    prominence,
    atNs,
    beat: 1,
    group,
    serial: index + 1,
  }));

const EVENTS = eventsOf(
  ['batch', 'normal', 1, 'link'],
  ['wrap', 'major', 2],
  ['commit', 'normal', 2],
  ['packet', 'minor', 3],
);

test('a step tells of its own beat, and a pause of the latest notable one', () => {
  expect(narrateStill(EVENTS, { atNs: 3, beat: 1 }, false).name).toBe('packet');
  expect(narrateStill(EVENTS, { atNs: 4, beat: 0 }, false).name).toBe('wrap');
  expect(narrateStill(EVENTS, { atNs: 4, beat: 0 }, true).name).toBe('batch');
});

test('the event leads from a step until the playhead moves in another way', () => {
  const narrator = new Narrator();
  const still = (arrival) => ({ position: { atNs: 3, beat: 1 }, arrival });
  const moves = [
    still('seek'),
    still('step'),
    still(undefined),
    undefined,
    still(undefined),
    still('step'),
    still('skip'),
  ];
  const leads = moves.map((move) => narrator.update(EVENTS, move, false, 0).isStepping);
  expect(leads).toEqual([false, true, true, false, false, true, false]);
});

test('in play a sentence stays to be read, unless something greater happens', () => {
  const events = eventsOf(['first', 'normal', 1], ['second', 'normal', 2], ['loss', 'major', 3], ['last', 'normal', 4]);
  const narrator = new Narrator();
  const shown = [
    [1, 0],
    [2, 100],
    [3, 200],
    [4, 1500],
    [4, 2300],
  ].map(([count, nowMs]) => narrator.update(events.slice(0, count), undefined, false, nowMs).now.name);
  expect(shown).toEqual(['first', 'first', 'loss', 'loss', 'last']);
});
