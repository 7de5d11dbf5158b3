import * as z from 'zod/mini';
import { MAX_DURATION_MS, MAX_WRITERS } from './limits';

/** Building blocks for settings. Each has a default, so a scenario names only what it changes. */

type Defaulted<Value> = z.ZodMiniDefault<z.ZodMiniType<Value, Value>>;

function show(value: number): string {
  return value.toLocaleString('en-US', { maximumFractionDigits: 6 });
}

export function numberIn(min: number, max: number, unit = ''): z.ZodMiniNumber<number> {
  // Worded only when needed: the first use of a locale is slow enough to delay start-up.
  const range = { error: () => `must be from ${show(min)} to ${show(max)} ${unit}`.trim() };
  return z.number('must be a number').check(z.gte(min, range), z.lte(max, range));
}

export function integerIn(min: number, max: number, unit = ''): z.ZodMiniNumber<number> {
  return numberIn(min, max, unit).check(z.refine(Number.isInteger, 'must be a whole number'));
}

export function number(min: number, max: number, fallback: number, unit = ''): Defaulted<number> {
  return z._default(numberIn(min, max, unit), fallback);
}

export function integer(min: number, max: number, fallback: number, unit = ''): Defaulted<number> {
  return z._default(integerIn(min, max, unit), fallback);
}

/** Fractions are allowed; a run rounds them to nanoseconds. */
export function milliseconds(fallback: number, min = 0, max = MAX_DURATION_MS): Defaulted<number> {
  return number(min, max, fallback, 'ms');
}

export function oneOf<const Option extends string | number>(options: readonly Option[]): z.ZodMiniType<Option, Option> {
  return z.literal(options, `must be one of ${options.join(', ')}`) as z.ZodMiniType<Option, Option>;
}

export function choice<const Option extends string | number>(
  options: readonly Option[],
  fallback: NoInfer<Option>,
): Defaulted<Option> {
  return z._default(oneOf(options), fallback as z.core.util.NoUndefined<Option>);
}

export function flag(fallback: boolean): Defaulted<boolean> {
  return z._default(z.boolean('must be true or false'), fallback);
}

export function text(maxLength: number, fallback: string): Defaulted<string> {
  const schema = z.string('must be text').check(z.maxLength(maxLength, `must be at most ${maxLength} characters`));
  return z._default(schema, fallback);
}

export function listOf<Item extends z.ZodMiniType>(item: Item, max: number): z.ZodMiniArray<Item> {
  return z
    .array(item, 'must be a list')
    .check(z.maxLength(max, { error: () => `must have at most ${show(max)} entries` }));
}

/** The writer that an intervention aims at, counting from 0. */
export const writerIndex = integerIn(0, MAX_WRITERS - 1);
