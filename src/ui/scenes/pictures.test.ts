import { describe, expect, it } from 'vitest';
import { ALL_KINDS } from '../../worker/kinds';
import { timelineFaults } from '../timeline/testing/expected';
import { outlineFaults, pictureFaults } from './testing/contract';
import { RUNS, sizesFor, stillOf, visitMoments } from './testing/stills';

const PICTURES = import.meta.glob('./*/picture.ts', { eager: true, import: 'picture' });
const EXPECTED = import.meta.glob('./*/testing/expected.ts', { eager: true });
/** Early, midway and late in the animations of a beat. */
const MOTION_MS = [150, 500, 850];

function* faultsAt(moment, run, turn) {
  const kind = run.stage === 'link' ? 'link' : run.scenario.buffer.kind;
  const [picture, expected] = [PICTURES[`./${kind}/picture.ts`], EXPECTED[`./${kind}/testing/expected.ts`]];
  const views = run.isLane ? picture.drawnViews.slice(0, 1) : picture.drawnViews;
  for (const [index, size] of sizesFor(run, turn).entries()) {
    for (const { id: view } of views) {
      const request = { kind, view, options: run.options ?? {}, ...size };
      const still = stillOf(picture, moment, request);
      const faults = [...pictureFaults(still, kind, picture, expected)];
      if (index === 0)
        faults.push(...outlineFaults(still, (choice) => stillOf(picture, moment, { ...request, ...choice }), turn));
      for (const nowMs of index === 0 && moment.status.arrival === 'skip' ? MOTION_MS : []) {
        faults.push(...stillOf(picture, moment, request, nowMs).drawn.textFaults(size.widthPx, size.heightPx));
      }
      yield* faults.map((fault) => `${view}, ${size.widthPx}×${size.heightPx}: ${fault}`);
    }
  }
  yield* timelineFaults(moment, turn);
}

describe('what is drawn', () => {
  it.each(ALL_KINDS)('has a picture, expectations and a run for %s', (kind) => {
    expect([PICTURES[`./${kind}/picture.ts`], EXPECTED[`./${kind}/testing/expected.ts`]]).not.toContain(undefined);
    expect(RUNS.some(({ stage, scenario }) => kind === stage || kind === scenario.buffer.kind)).toBe(true);
  });

  it.each(RUNS)('is true of $name', (run) => {
    const faults = [];
    let turn = 0;
    for (const moment of visitMoments(run)) {
      const { atNs } = moment.status.position;
      for (const fault of faultsAt(moment, run, turn++)) faults.push(`at ${atNs / 1e9} s, ${fault}`);
    }
    expect(faults).toEqual([]);
  });
});
