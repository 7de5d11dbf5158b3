import { ALL_PRESETS } from '../content/catalogue/presets';
import type { Options } from './options';
import type { CommandResult } from './result';

export function presetsCommand({ json }: Options): CommandResult {
  const entries = ALL_PRESETS.map(({ name, title }) => ({ name, title }));
  if (json) return { text: JSON.stringify(entries, undefined, 2) };
  const width = Math.max(...entries.map(({ name }) => name.length));
  return { text: entries.map(({ name, title }) => `${name.padEnd(width)}  ${title}`).join('\n') };
}
