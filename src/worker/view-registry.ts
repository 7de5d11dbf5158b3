import type { Simulation } from '../pipeline/simulation';
import type { BufferView } from './view';

const VIEWS = Object.values(import.meta.glob<BufferView>('./*/register.ts', { eager: true, import: 'view' }));

/** Undefined if the run has no such part, as when a request was made before the buffer was changed. */
export function viewOf(simulation: Simulation, kind: string): BufferView | undefined {
  return kind === 'link' || kind === simulation.scenario.buffer.kind
    ? VIEWS.find((view) => view.kind === kind)
    : undefined;
}
