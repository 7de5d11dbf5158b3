import { beforeEach, expect, test } from 'vitest';
import { readStored, writeStored } from './storage';
import { noteProgress, PROGRESS_KEY, readProgress, useProgress } from './lesson-progress';

beforeEach(() => {
  writeStored(PROGRESS_KEY, '');
  useProgress.setState({ progress: new Map() });
});

test('going back to a step does not unsolve a lesson', () => {
  noteProgress('ring', { step: 5, isSolved: true });
  noteProgress('ring', { step: 1 });
  expect(readProgress().get('ring')).toEqual({ step: 1, isSolved: true });
});

test.each(['', '{', 'null', '7', '[]', '{"version":1}', '{"version":1,"lessons":"x"}'])('%j is no progress', (text) => {
  writeStored(PROGRESS_KEY, text);
  expect(readProgress().size).toBe(0);
  noteProgress('ring', { step: 2 });
  expect(readProgress().get('ring')).toEqual({ step: 2, isSolved: false });
});

test('a damaged entry does not cost the others', () => {
  const lessons = { ring: { step: 3, isSolved: true }, modes: null, link: { step: -1 }, spsc: { step: '2' } };
  writeStored(PROGRESS_KEY, JSON.stringify({ version: 1, lessons }));
  expect([...readProgress()]).toEqual([['ring', lessons.ring]]);
});

test('what a newer version stored is left as it is', () => {
  const newer = '{"version":2,"lessons":{"ring":{"step":4}}}';
  writeStored(PROGRESS_KEY, newer);
  noteProgress('modes', { step: 1 });
  expect(readStored(PROGRESS_KEY)).toBe(newer);
  expect([...useProgress.getState().progress.keys()]).toEqual(['modes']);
});

test('progress made in another tab is kept', () => {
  noteProgress('ring', { step: 1 });
  writeStored(PROGRESS_KEY, '{"version":1,"lessons":{"link":{"step":2}}}');
  noteProgress('ring', { step: 2 });
  expect([...readProgress().keys()].sort()).toEqual(['link', 'ring']);
});
