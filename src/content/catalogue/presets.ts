import { BUFFER_CONTENTS } from './buffers';
import { LINK_CONTENT } from '../link/link-content';
import type { Preset } from '../types';

export const DEFAULT_PRESET = 'ring';

export const PRESET_GROUPS: readonly { title: string; presets: readonly Preset[] }[] = [
  ...BUFFER_CONTENTS,
  { title: 'The link', presets: LINK_CONTENT.presets },
];

export const PRESETS: readonly Preset[] = PRESET_GROUPS.flatMap(({ presets }) => presets);

export function findPreset(name: string): Preset | undefined {
  return PRESETS.find((preset) => preset.name === name);
}
