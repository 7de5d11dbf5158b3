import { create } from 'zustand';
import type { Inspection } from '../../formats/inspection';
import type { ConfigLoad } from '../../formats/simulate/plan-from-config';
import type { SimulatedFile } from '../../worker/files/files-api';
import type { OpenedFile } from '../../worker/files/opened-file';
import type { Outcome } from '../jobs/workers';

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
  /** Set while the report's advice is being simulated. */
  trialProgress: number | undefined;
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
  trialProgress: undefined,
  load: undefined,
  simulationProgress: undefined,
  simulated: undefined,
  simulationError: undefined,
}));

export function setPasted(pasted: string): void {
  useOpen.setState({ pasted });
}

export function noteReading(reading: OpenState['reading']): void {
  useOpen.setState({ reading, refusal: undefined });
}

export function refuseFile(source: Source, message: string): void {
  useOpen.setState({ reading: undefined, refusal: { source, message } });
}

export function dismissRefusal(): void {
  useOpen.setState({ refusal: undefined });
}

export function showReport(opened: OpenState['opened']): void {
  useOpen.setState({ opened, load: opened?.load, trialProgress: undefined, refusal: undefined });
}

export function noteTrying(trialProgress: number): void {
  useOpen.setState({ trialProgress });
}

/** Without an inspection, the advice stays as it was, untried. */
export function endTrial(inspection?: Inspection): void {
  useOpen.setState(({ opened }) => ({
    trialProgress: undefined,
    opened: opened && inspection ? { ...opened, inspection } : opened,
  }));
}

export function changeLoad(load: ConfigLoad): void {
  useOpen.setState({ load, simulationProgress: 0 });
}

export function noteSimulating(simulationProgress: number): void {
  useOpen.setState({ simulationProgress, simulationError: undefined });
}

/** Without an outcome, the simulation was given up. */
export function endSimulation(outcome?: Outcome<SimulatedFile>): void {
  useOpen.setState({
    simulationProgress: undefined,
    simulated: outcome && 'result' in outcome ? outcome.result : undefined,
    simulationError: outcome && 'refusal' in outcome ? outcome.refusal : undefined,
  });
}
