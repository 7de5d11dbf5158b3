import { expect, test } from 'vitest';
import { LESSONS } from '../../content/lessons/lessons';
import { stepRunOf } from '../../content/lessons/reading';
import { placesOf, scriptOf, viewOf } from '../../content/lessons/script';
import { rehearse } from '../../worker/lessons/testing/rehearse';
import { drive } from '../../worker/testing/drive-session';
import { stillOf } from '../scenes/testing/stills';
import { shapesAt } from './draw-pointer';

const PICTURES = import.meta.glob('../scenes/*/picture.ts', { import: 'picture', eager: true });

const STEPS = LESSONS.flatMap((lesson) =>
  lesson.steps.flatMap((step, index) => (step.focus.at ? { ...step, lesson, index } : [])),
);

test.each(STEPS)('$lesson.id, $title: all that it points at is in its picture', ({ lesson, index, focus, setup }) => {
  const run = stepRunOf(rehearse(scriptOf(lesson, index)));
  const { stage, view, hides } = viewOf(lesson, focus);
  const kind = stage === 'link' ? 'link' : setup[0].scenario.buffer.kind;
  const picture = PICTURES[`../scenes/${kind}/picture.ts`];
  const request = { kind, view: view ?? picture.drawnViews[0].id, widthPx: 860, heightPx: 420, options: {}, hides };
  const lab = drive([setup[0].scenario]);
  const missingAt = ({ snapshot }) => {
    const moment = { lab, info: lab.infos[0], status: lab.move({ type: 'seek', to: snapshot.position }) };
    const { input } = stillOf(picture, moment, request);
    return placesOf(focus, run).filter((place) => shapesAt(picture, input, [place]).length === 0);
  };
  const missingAtFirst = JSON.stringify(missingAt(run.before));
  expect(missingAt(run.now).filter((place) => missingAtFirst.includes(JSON.stringify(place)))).toEqual([]);
});
