import type { LINK_EVENTS } from '../../pipeline/link/events';
import type { Scenario } from '../../pipeline/scenario/scenario';
import type { Comparison, Preset, Sentences, SettingField } from '../types';

export interface LinkContent {
  summary(scenario: Scenario): string;
  settings(scenario: Scenario): SettingField[];
  sentences: Sentences<typeof LINK_EVENTS>;
  glossary: Record<string, string>;
  presets: readonly Preset[];
  comparisons: readonly Comparison[];
}

export const LINK_CONTENT: LinkContent = {
  summary: () => 'costs nothing',
  settings: () => [],
  sentences: {},
  glossary: {},
  presets: [],
  comparisons: [],
};
