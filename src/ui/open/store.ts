import { create } from 'zustand';
import type { ConfigLoad } from '../../formats/simulate/plan-from-config';
import type { SimulatedFile } from '../../worker/files/files-api';
import type { OpenedFile } from '../../worker/files/opened-file';

export interface Source {
  name: string;
  sizeBytes: number;
  isPasted?: boolean;
}

/** It outlives the page, so a visit to the lab loses neither a report nor pasted text. */
export interface OpenState {
  pasted: string;
  reading: { source: Source; progress: number } | undefined;
  /** Why the latest file could not be opened. The report before it stays. */
  refusal: { source: Source; message: string } | undefined;
  opened: (OpenedFile & { source: Source }) | undefined;
  /** The rates at which a config is simulated. */
  load: ConfigLoad | undefined;
  /** Set while a simulation runs. The result before it stays until then. */
  simulationProgress: number | undefined;
  simulated: SimulatedFile | undefined;
  simulationError: string | undefined;
}

export const useOpen = create<OpenState>(() => ({
  pasted: '',
  reading: undefined,
  refusal: undefined,
  opened: undefined,
  load: undefined,
  simulationProgress: undefined,
  simulated: undefined,
  simulationError: undefined,
}));
