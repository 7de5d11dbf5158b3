import { ALL_PRESETS } from '../../content/catalogue/presets';
import { useLab } from '../state/store';

const NONE: readonly string[] = [];

/** The settings and interventions that the open preset is about. It is known by its title, which outlasts an edit. */
export function useFeaturedControls(): readonly string[] {
  return useLab(({ document }) => ALL_PRESETS.find(({ title }) => title === document?.title)?.controls ?? NONE);
}
