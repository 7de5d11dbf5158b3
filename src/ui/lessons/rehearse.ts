import { type Remote, wrap } from 'comlink';
import type { Script } from '../../content/lessons/script';
import type { RehearsedLane } from '../../content/lessons/types';
import LessonsWorker from '../../worker/lessons/lessons.worker?worker';
import type { Rehearser } from '../../worker/lessons/rehearsal';

interface Client {
  rehearser: Remote<Rehearser>;
  /** Rejects if the worker itself fails, when no call would ever be answered. */
  failure: Promise<never>;
}

let client: Client | undefined;
let newest: object | undefined;

function startClient(): Client {
  const worker = new LessonsWorker();
  const failure = new Promise<never>((_, reject) => {
    worker.addEventListener('error', ({ message }) => {
      worker.terminate();
      client = undefined;
      reject(new Error(message || 'its worker did not load'));
    });
  });
  failure.catch(() => undefined);
  return { rehearser: wrap<Rehearser>(worker), failure };
}

export function cancelRehearsal(): void {
  newest = undefined;
}

/** Resolves to undefined if it is cancelled, or another begins. */
export async function rehearse(script: Script): Promise<RehearsedLane[] | undefined> {
  const ticket = (newest = {});
  const { rehearser, failure } = (client ??= startClient());
  await Promise.race([rehearser.begin(script), failure]);
  while (newest === ticket) {
    const lanes = await Promise.race([rehearser.advance(), failure]);
    if (lanes !== undefined && newest === ticket) return lanes;
  }
  return undefined;
}
