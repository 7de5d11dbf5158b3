import type { RehearsedLane } from '../../content/lessons/reading';
import type { Script } from '../../content/lessons/script';
import LessonsWorker from '../../worker/lessons/lessons.worker?worker';
import type { Rehearser } from '../../worker/lessons/rehearsal';
import { Workers } from '../jobs/workers';

const workers = new Workers<Rehearser>(LessonsWorker);
let newest: object | undefined;

export function cancelRehearsal(): void {
  newest = undefined;
}

/** Resolves to undefined if it is cancelled, or another begins. It goes in slices, so the worker is kept for the next. */
export async function rehearse(script: Script): Promise<RehearsedLane[] | undefined> {
  const ticket = (newest = {});
  const outcome = await workers.call(async ({ worker }) => {
    await worker().begin(script);
    let lanes: RehearsedLane[] | undefined;
    while (lanes === undefined && newest === ticket) lanes = await worker().advance();
    return lanes;
  });
  if (outcome === undefined || newest !== ticket) return undefined;
  if ('refusal' in outcome) throw new Error(outcome.refusal);
  return outcome.result;
}
