import { create } from 'zustand';
import type { Inspection } from '../../formats/inspection';
import type { Alternative } from '../../worker/files/what-if';
import type { Outcome } from '../jobs/workers';

/** A prediction belongs to one report, and to the text that was in the box. */
export interface Prediction {
  inspection: Inspection;
  progress?: number;
  outcome?: Outcome<Alternative[]>;
}

/** The pasted config outlives a report, so that it can be tried on the next trace too. */
export const useWhatIf = create<{ config: string; prediction: Prediction | undefined }>(() => ({
  config: '',
  prediction: undefined,
}));

export function setWhatIfConfig(config: string): void {
  useWhatIf.setState({ config, prediction: undefined });
}

export function setPrediction(prediction: Prediction | undefined): void {
  useWhatIf.setState({ prediction });
}
