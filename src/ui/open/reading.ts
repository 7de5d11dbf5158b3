import type { Inspection } from '../../formats/inspection';
import type { FilesApi } from '../../worker/files/files-api';
import FilesWorker from '../../worker/files/files.worker?worker';
import { Workers } from '../jobs/workers';
import { showPage } from '../state/navigation';
import { pause } from '../state/transport';
import { type Example, loadExample } from './example-list';
import { cancelSimulation, simulate } from './simulate';
import {
  endTrial,
  noteReading,
  noteTrying,
  refuseFile,
  setPasted,
  showReport,
  type Source,
  useOpen,
} from '../state/opened-file';

const workers = new Workers<FilesApi>(FilesWorker);
const trialWorkers = new Workers<FilesApi>(FilesWorker);

async function tryAdvice(inspection: Inspection): Promise<void> {
  noteTrying(0);
  const outcome = await trialWorkers.runAlone<Inspection>(({ worker, progress }) =>
    worker().tryAdvice(inspection, progress(noteTrying)),
  );
  if (outcome !== undefined) endTrial('result' in outcome ? outcome.result : undefined);
}

export function cancelTrial(): void {
  trialWorkers.cancel();
  endTrial();
}

export async function read(contents: Blob | Promise<Blob>, source: Source): Promise<void> {
  pause();
  showPage('open');
  const report = (progress: number): void => noteReading({ source, progress });
  report(0);
  const outcome = await workers.runAlone(async ({ worker, progress }) => {
    const blob = await contents;
    return { ...(await worker().open(blob, progress(report))), source: { ...source, sizeBytes: blob.size } };
  });
  if (outcome === undefined) return;
  if ('refusal' in outcome) return refuseFile(source, outcome.refusal);
  cancelSimulation();
  cancelTrial();
  noteReading(undefined);
  showReport(outcome.result);
  if (outcome.result.load !== undefined) simulate();
  if (outcome.result.canTryAdvice) await tryAdvice(outcome.result.inspection);
}

export function openPasted(): void {
  const blob = new Blob([useOpen.getState().pasted]);
  void read(blob, { name: 'Pasted text', sizeBytes: blob.size, isPasted: true });
}

export function openExample(example: Example): void {
  void read(loadExample(example), { name: example.file.replace(/\.gz$/, ''), sizeBytes: 0 });
}

export function cancelReading(): void {
  workers.cancel();
  noteReading(undefined);
}

export function editText(text: string): void {
  closeReport();
  setPasted(text);
}

export function closeReport(): void {
  cancelSimulation();
  cancelTrial();
  showReport(undefined);
}
