import { InputError } from '../pipeline/scenario/input-error';

/** Every flag of every command. */
export const OPTIONS = {
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
  json: { type: 'boolean' },
  'fail-on': { type: 'string' },
  port: { type: 'string' },
  'no-open': { type: 'boolean' },
  trace: { type: 'string' },
  config: { type: 'string' },
  setting: { type: 'string' },
  under: { type: 'string' },
  'keep-last': { type: 'string' },
  seeds: { type: 'string' },
  report: { type: 'string' },
  url: { type: 'string' },
  list: { type: 'boolean' },
} as const;

export type Options = {
  [Name in keyof typeof OPTIONS]?: (typeof OPTIONS)[Name]['type'] extends 'string' ? string : boolean;
};

/** In place of a file's name, this means standard input or standard output. */
export const STANDARD_STREAM = '-';

export function checkStandardInput(paths: readonly (string | undefined)[]): void {
  if (paths.filter((path) => path === STANDARD_STREAM).length > 1)
    throw new InputError('Standard input can be read only once, so only one file may be "-".');
}
