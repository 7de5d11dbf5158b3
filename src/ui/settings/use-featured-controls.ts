import { useMemo } from 'react';
import { settingsThatDiffer } from '../../content/verdict/differences';
import { useCatalogue } from '../state/catalogue';
import { useLab } from '../state/store';

/**
 * The settings and interventions that the open preset is about, and the settings in which the lanes differ. A preset is
 * known by its title, which outlasts an edit.
 */
export function useFeaturedControls(): readonly string[] {
  const title = useLab(({ document }) => document?.title);
  // Only as a comparison is opened or gains a lane, or a setting would jump from under the hand that changes it.
  const laneCount = useLab(({ document }) => document?.lanes.length);
  return useMemo(() => {
    const scenarios = useLab.getState().document?.lanes.map(({ scenario }) => scenario) ?? [];
    const compared = (laneCount ?? 1) > 1 ? settingsThatDiffer(scenarios).flatMap(({ path }) => path ?? []) : [];
    return [...(useCatalogue.getState().presets.find((preset) => preset.title === title)?.controls ?? []), ...compared];
  }, [title, laneCount]);
}
