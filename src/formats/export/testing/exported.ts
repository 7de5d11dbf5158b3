import { parseScenario } from '../../../pipeline/scenario/parse-scenario';
import { Simulation } from '../../../pipeline/run/simulation';
import { exportTrace } from '../export-trace';

export function exported(scenario, format, maxBytes = 2 ** 30) {
  const simulation = new Simulation(parseScenario(scenario));
  const pieces: Uint8Array[] = [];
  const summary = exportTrace(simulation, { format, maxBytes, write: (piece) => pieces.push(piece.slice()) });
  return { ...summary, simulation, pieces };
}
