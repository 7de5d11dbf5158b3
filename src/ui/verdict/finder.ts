import { type Findings, scoreOf } from '../../content/verdict/findings';
import type { Jobs } from '../../worker/jobs/jobs.worker';
import JobsWorker from '../../worker/jobs/jobs.worker?worker';
import { Workers } from '../jobs/workers';
import { addFindings, findingsOf } from '../state/findings';
import { scenarioKey } from '../state/setups';

/** Runs whatever findings are wanted and not yet known, a few at a time, and gives up those no longer wanted. */

export type Part = keyof Findings;

/** In the order they are found: every lane's figures come before any lane's small print. */
export const ALL_PARTS: readonly Part[] = ['measurement', 'hiddenCauses', 'spread'];

interface Wish {
  scenarios: readonly unknown[];
  parts: readonly Part[];
}

interface Task {
  name: string;
  scenario: unknown;
  part: Part;
}

const MAX_RUNNERS = 4;

const wishes = new Set<Wish>();
const runners = Array.from({ length: Math.min(MAX_RUNNERS, navigator.hardwareConcurrency || 1) }, () => ({
  workers: new Workers<Jobs>(JobsWorker),
  task: undefined as Task | undefined,
}));

function isReady(scenario: unknown, part: Part): boolean {
  const known = findingsOf(scenario);
  return known.refusal === undefined && !(part in known) && (part === 'measurement' || 'measurement' in known);
}

function tasksToDo(): Task[] {
  const tasks = ALL_PARTS.flatMap((part) =>
    [...wishes]
      .flatMap(({ scenarios, parts }) => (parts.includes(part) ? scenarios : []))
      .filter((scenario) => isReady(scenario, part))
      .map((scenario) => ({ name: part + scenarioKey(scenario), scenario, part })),
  );
  return [...new Map(tasks.map((task) => [task.name, task])).values()];
}

async function carryOut(runner: (typeof runners)[number], task: Task): Promise<void> {
  const { scenario, part } = (runner.task = task);
  const { measurement } = findingsOf(scenario);
  const outcome = await runner.workers.call(({ worker }) =>
    worker().find(part, scenario, measurement && scoreOf(measurement)),
  );
  if (outcome === undefined) return;
  runner.task = undefined;
  addFindings(scenario, 'result' in outcome ? outcome.result : outcome);
  shareOutTasks();
}

function shareOutTasks(): void {
  const tasks = tasksToDo();
  const waiting = tasks.filter(({ name }) => !runners.some(({ task }) => task?.name === name));
  for (const runner of runners) {
    if (tasks.some(({ name }) => name === runner.task?.name)) continue;
    const next = waiting.shift();
    // This stops a run that nobody wants, or gives an idle worker's memory back.
    if (runner.task !== undefined || next === undefined) runner.workers.cancel();
    runner.task = undefined;
    if (next !== undefined) void carryOut(runner, next);
  }
}

/** Returns the way to take the wish back. */
export function wishFor(lanes: readonly { scenario: unknown }[], parts = ALL_PARTS): () => void {
  const wish = { scenarios: lanes.map(({ scenario }) => scenario), parts };
  wishes.add(wish);
  shareOutTasks();
  return () => {
    wishes.delete(wish);
    shareOutTasks();
  };
}
