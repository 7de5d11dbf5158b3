import * as z from 'zod/mini';
import { EXERCISE_LIMITS } from '../content/catalogue/saved-limits';
import { listOf, numberIn, text } from '../pipeline/scenario/fields';
import { MAX_DURATION_MS } from '../pipeline/scenario/limits';
import type { Goal } from '../pipeline/sizing/types';

const goal: z.ZodMiniType<Goal> = z.discriminatedUnion(
  'kind',
  [
    z.object({ kind: z.literal('no-loss') }),
    z.object({ kind: z.literal('under'), share: numberIn(0, 1) }),
    z.object({ kind: z.literal('keep-last'), durationMs: numberIn(0, MAX_DURATION_MS, 'ms') }),
  ],
  'must be no-loss, under or keep-last',
);

const notEmpty = z.minLength(1, 'must have at least one entry');

/** What makes a saved lab an exercise. It is about the lab's first lane. */
export const exercise = z.object({
  question: text(EXERCISE_LIMITS.question, ''),
  hint: text(EXERCISE_LIMITS.hint, ''),
  goals: listOf(goal, EXERCISE_LIMITS.goals).check(notEmpty),
  maxMemoryBytes: z.optional(numberIn(0, Number.MAX_SAFE_INTEGER, 'bytes')),
  /** The paths of all that may be changed. */
  settings: listOf(z.string('must be text').check(z.maxLength(128)), EXERCISE_LIMITS.settings).check(notEmpty),
});

export type Exercise = z.output<typeof exercise>;
