import { FLIGHT_PRESET } from '../flight/scenarios';
import { LINK_PRESETS } from '../link/presets';
import { BUFFER_CONTENTS } from './all-contents';
import { STARTING_POINTS } from './starting-points';
import type { Preset } from '../types';

const TEACHING_GROUPS: readonly { title: string; presets: readonly Preset[] }[] = [
  ...BUFFER_CONTENTS,
  { title: 'Waiting for a trigger', presets: [FLIGHT_PRESET] },
  { title: 'The link', presets: LINK_PRESETS },
];

export const PRESET_GROUPS = [{ title: 'Starting points at real sizes', presets: STARTING_POINTS }, ...TEACHING_GROUPS];

/** The presets that teach, which are small and slow enough to watch event by event. */
export const PRESETS: readonly Preset[] = TEACHING_GROUPS.flatMap(({ presets }) => presets);

export const ALL_PRESETS: readonly Preset[] = [...PRESETS, ...STARTING_POINTS];

export function findPreset(name: string): Preset | undefined {
  return ALL_PRESETS.find((preset) => preset.name === name);
}
