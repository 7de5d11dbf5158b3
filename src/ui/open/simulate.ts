import type { Playback } from '../../content/types';
import type { LabLead } from '../../formats/inspection';
import type { ConfigLoad } from '../../formats/simulate/plan-from-config';
import type { FilesApi } from '../../worker/files/files-api';
import FilesWorker from '../../worker/files/files.worker?worker';
import { Workers } from '../jobs/workers';
import { openScenario } from '../state/open';
import { SPEEDS } from '../state/transport';
import { changeLoad, endSimulation, noteSimulating, useOpen } from '../state/opened-file';

/** Dragging a slider starts one run, when the hand pauses. */
const SETTLE_MS = 200;
/** The lab plays a run in about this long. */
const PLAY_MS = 20_000;

const workers = new Workers<FilesApi>(FilesWorker);
let settling: ReturnType<typeof setTimeout> | undefined;

export function simulate(): void {
  const { opened, load } = useOpen.getState();
  if (opened === undefined) return;
  noteSimulating(0);
  void workers
    .runAlone(({ worker, progress }) => worker().simulate(opened.inspection, load, progress(noteSimulating)))
    .then((outcome) => outcome && endSimulation(outcome));
}

function stop(): void {
  clearTimeout(settling);
  workers.cancel();
}

/** The result on show goes too, as it is for other rates than those now set. */
export function cancelSimulation(): void {
  stop();
  endSimulation();
}

export function setLoad(load: ConfigLoad): void {
  stop();
  changeLoad(load);
  settling = setTimeout(simulate, SETTLE_MS);
}

export function openInLab(): void {
  const { opened, simulated } = useOpen.getState();
  if (opened !== undefined && simulated !== undefined)
    openLead({ scenario: simulated.scenario, title: opened.source.name });
}

export function playbackFor({ durationMs = PLAY_MS }: LabLead['scenario']): Playback {
  return {
    pace: 'clock',
    speed: SPEEDS.clock.find((each) => each >= durationMs / PLAY_MS) ?? Math.max(...SPEEDS.clock),
  };
}

export function openLead({ scenario, title }: Pick<LabLead, 'scenario' | 'title'>): void {
  // On a narrow screen the whole page scrolls, and the lab would open as far down as the report was.
  window.scrollTo(0, 0);
  void openScenario(scenario, title, playbackFor(scenario));
}
