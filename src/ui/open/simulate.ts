import type { ConfigLoad } from '../../formats/simulate/plan-from-config';
import { openScenario } from '../state/open';
import { SPEEDS } from '../state/transport';
import { FilesClient } from './files-client';
import { useOpen } from './store';

/** Dragging a slider starts one run, when the hand pauses. */
const SETTLE_MS = 200;
/** The lab plays a run in about this long. */
const PLAY_MS = 20_000;

const client = new FilesClient();
let settling: ReturnType<typeof setTimeout> | undefined;

export function simulate(): void {
  const { opened, load } = useOpen.getState();
  if (opened === undefined) return;
  useOpen.setState({ simulationProgress: 0, simulationError: undefined });
  client.start(
    (api, onProgress) => api.simulate(opened.inspection, load, onProgress),
    (simulationProgress) => useOpen.setState({ simulationProgress }),
    (outcome) =>
      useOpen.setState({
        simulationProgress: undefined,
        simulated: 'result' in outcome ? outcome.result : undefined,
        simulationError: 'message' in outcome ? outcome.message : undefined,
      }),
  );
}

function stop(): void {
  clearTimeout(settling);
  client.cancel();
}

/** The result on show goes too, as it is for other rates than those now set. */
export function cancelSimulation(): void {
  stop();
  useOpen.setState({ simulationProgress: undefined, simulated: undefined, simulationError: undefined });
}

export function setLoad(load: ConfigLoad): void {
  stop();
  useOpen.setState({ load, simulationProgress: 0 });
  settling = setTimeout(simulate, SETTLE_MS);
}

export function openInLab(): void {
  const { opened, simulated } = useOpen.getState();
  if (opened === undefined || simulated === undefined) return;
  const { scenario } = simulated;
  const speed = SPEEDS.clock.find((each) => each >= scenario.durationMs / PLAY_MS) ?? Math.max(...SPEEDS.clock);
  // On a narrow screen the whole page scrolls, and the lab would open as far down as the report was.
  window.scrollTo(0, 0);
  void openScenario(scenario, opened.source.name, { pace: 'clock', speed });
}
