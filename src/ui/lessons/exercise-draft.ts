import { EXERCISE_LIMITS } from '../../content/catalogue/saved-limits';
import { parseQuantity } from '../../content/settings/quantity';
import { GOAL_CHOICES, parseGoal } from '../../content/sizing/settings';
import type { NumberField } from '../../content/types';
import { formatBytes, formatMs } from '../../content/words/format';
import type { Exercise } from '../../formats/exercise';
import type { Goal } from '../../pipeline/sizing/types';
import { KIB } from '../../units';

export type Aim = Goal['kind'] | 'memory';

/** An exercise as it is being typed. */
export interface ExerciseDraft extends Pick<Exercise, 'question' | 'hint' | 'settings'> {
  title: string;
  aims: Aim[];
  amounts: Partial<Record<Aim, string>>;
}

export const AIMS: readonly { value: Aim; label: string }[] = [
  ...GOAL_CHOICES,
  { value: 'memory', label: 'Memory at most' },
];

const MEMORY: NumberField = { type: 'number', path: '', label: '', help: '', unit: 'bytes', min: 0, max: Infinity };

export function draftOf(title: string, durationMs: number, exercise: Exercise | undefined): ExerciseDraft {
  const { question = '', hint = '', settings = [], goals = [{ kind: 'no-loss' }], maxMemoryBytes } = exercise ?? {};
  const amounts = { under: '1%', 'keep-last': formatMs(Number((durationMs / 4).toPrecision(1))), memory: '' };
  for (const goal of goals) {
    if (goal.kind === 'under') amounts.under = `${Number((goal.share * 100).toPrecision(10))}%`;
    if (goal.kind === 'keep-last') amounts['keep-last'] = formatMs(goal.durationMs);
  }
  if (maxMemoryBytes !== undefined) amounts.memory = formatBytes(maxMemoryBytes);
  const aims: Aim[] = [...goals.map(({ kind }) => kind), ...(maxMemoryBytes === undefined ? [] : ['memory' as const])];
  return { title, question, hint, settings, aims, amounts };
}

export function aimsOf(
  { aims, amounts }: Pick<ExerciseDraft, 'aims' | 'amounts'>,
  durationMs: number,
): Pick<Exercise, 'goals' | 'maxMemoryBytes'> | { error: string } {
  const goals: Goal[] = [];
  for (const { value: kind } of GOAL_CHOICES.filter(({ value }) => aims.includes(value))) {
    const goal = parseGoal(kind, amounts[kind] ?? '');
    if ('error' in goal) return goal;
    if (goal.kind === 'under' && !(goal.share > 0 && goal.share <= 1))
      return { error: 'The share that may be lost must be above 0%, and at most 100%.' };
    if (goal.kind === 'keep-last' && !(goal.durationMs > 0 && goal.durationMs <= durationMs))
      return { error: `The time to keep must be above 0, and at most the run’s ${formatMs(durationMs)}.` };
    goals.push(goal);
  }
  if (goals.length === 0) return { error: 'Choose a goal about what is lost or kept.' };
  if (!aims.includes('memory')) return { goals };
  if (!amounts.memory?.trim()) return { error: 'Say how much memory may be used, such as 96 KiB.' };
  const memory = parseQuantity(amounts.memory, MEMORY, KIB);
  if ('error' in memory) return memory;
  const isSound = memory.value > 0 && Number.isSafeInteger(memory.value);
  return isSound ? { goals, maxMemoryBytes: memory.value } : { error: 'The memory must be above 0, and below 8 PiB.' };
}

/** What is still missing, apart from the goals. */
export function gapIn({ question, settings }: ExerciseDraft): string | undefined {
  if (question.trim() === '') return 'Write a question.';
  if (settings.length === 0) return 'Choose at least one setting that may be changed.';
  if (settings.length > EXERCISE_LIMITS.settings) return `Choose at most ${EXERCISE_LIMITS.settings} settings.`;
}
