/** One thing wrong with a scenario. The path is dotted, such as `buffer.buffers.0.sizeBytes`. */
export interface Problem {
  path: string;
  message: string;
}

/** The user's input is at fault, not the program. The message is written for them. */
export class InputError extends Error {
  override name = 'InputError';

  constructor(
    message: string,
    readonly problems: readonly Problem[] = [],
  ) {
    super(message);
  }
}
