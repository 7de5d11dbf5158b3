import { InputError } from '../../pipeline/scenario/input-error';

/** A job's result, or why the user's input was refused. Any other failure is thrown. */
export type Outcome<Result> = { result: Result } | { refusal: string };

export async function outcomeOf<Result>(work: () => Promise<Result> | Result): Promise<Outcome<Result>> {
  try {
    return { result: await work() };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
