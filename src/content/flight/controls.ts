import type { Scenario } from '../../pipeline/scenario/scenario';
import type { InterventionButton } from '../types';

export function hasTrigger({ interventions }: Pick<Scenario, 'interventions'>): boolean {
  return interventions.some(({ action }) => action === 'trigger');
}

/** `effect` says what this buffer does then. */
export function triggerButton<Buffer>(effect: string): InterventionButton<Buffer> {
  return {
    action: 'trigger',
    label: 'Trigger',
    help: `Makes the run a flight recorder, which overwrites on purpose until this moment. ${effect}`,
    advanced: true,
  };
}
