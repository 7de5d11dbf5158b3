import type { Inspection } from '../../formats/inspection';
import type { FilesApi } from '../../worker/files/files-api';
import FilesWorker from '../../worker/files/files.worker?worker';
import type { Alternative } from '../../worker/files/what-if';
import { Workers } from '../jobs/workers';
import { openDocument } from '../state/documents';
import { park } from '../state/open';
import { useOpen } from '../state/opened-file';
import { setPrediction, setWhatIfConfig, useWhatIf } from '../state/what-if';
import { playbackFor } from './simulate';

const workers = new Workers<FilesApi>(FilesWorker);

export async function predictFor(inspection: Inspection): Promise<void> {
  const report = (progress: number): void => setPrediction({ inspection, progress });
  report(0);
  const outcome = await workers.runAlone<Alternative[]>(({ worker, progress }) =>
    worker().whatIf(inspection, useWhatIf.getState().config, progress(report)),
  );
  if (outcome !== undefined) setPrediction({ inspection, outcome });
}

export function cancelPrediction(): void {
  workers.cancel();
  setPrediction(undefined);
}

export function editConfig(config: string): void {
  workers.cancel();
  setWhatIfConfig(config);
}

// Another file, or advice that has changed in its trial, leaves a prediction out of date.
useOpen.subscribe(({ opened }, before) => {
  if (opened?.inspection !== before.opened?.inspection) cancelPrediction();
});

export function openInCompare(name: string, alternatives: readonly Alternative[]): void {
  const lanes = alternatives.map(({ title, scenario }) => ({ title, scenario }));
  window.scrollTo(0, 0);
  park();
  void openDocument({
    document: {
      title: `${name}, simulated`,
      question: 'What would another config have kept of this recording?',
      lanes,
    },
    playback: playbackFor(alternatives[0].scenario),
  });
}
