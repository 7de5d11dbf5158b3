import { lastReading, wordsOf } from '../../content/lessons/reading';
import { kindsOf, viewOf } from '../../content/lessons/script';
import type { Lesson } from '../../content/lessons/types';
import type { Assignment } from '../state/lesson';
import { noteProgress } from '../state/lesson-progress';
import { cancelRehearsal, rehearse } from './rehearse';

export function challengeOf(lesson: Lesson): Assignment {
  const { title, scenario, view = {}, restsAtMs, brief, settings, goals, hint, moral } = lesson.challenge;
  return {
    title,
    scenario,
    view: viewOf(lesson, view),
    restsAtMs,
    settings,
    hint,
    termKinds: kindsOf([{ title, scenario }]),
    async assess(attempt) {
      const lanes = await rehearse({ scenarios: [attempt], moments: ['end'] });
      if (lanes === undefined) return undefined;
      const end = lastReading(lanes[0]);
      const results = goals.map(({ label, figure, isMet }) => ({ label, figure: figure(end), isMet: isMet(end) }));
      const isSolved = results.every(({ isMet }) => isMet);
      const words = { brief: wordsOf(brief, end), moral: isSolved ? wordsOf(moral, end) : undefined };
      return { attempt: lanes[0].scenario, goals: results, ...words };
    },
    cancel: cancelRehearsal,
    onSolved: () => noteProgress(lesson.id, { isSolved: true }),
  };
}
