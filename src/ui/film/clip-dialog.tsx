import { type ReactElement, use, useEffect, useRef, useState } from 'react';
import type { NumberField } from '../../content/types';
import { formatBytes, formatCount, formatMs } from '../../content/words/format';
import { msToNs } from '../../units';
import type { LabApi } from '../../worker/lab.worker';
import LabWorker from '../../worker/lab.worker?worker';
import { Dialog } from '../controls/dialog';
import { JobProgress } from '../jobs/job-progress';
import { Workers } from '../jobs/workers';
import { NumberControl, ProblemText } from '../settings/number-control';
import { download, fileStem } from '../sharing/download';
import { closeDialog, type LabDocument, notify, useLab } from '../state/store';
import { pause } from '../state/transport';
import { SpeedMenu } from '../timeline/transport-controls';
import { CLIP_PIXELS, type Encoding, findEncoding, recordClip } from './record-clip';
import './clip-dialog.css';

const ENCODING = findEncoding();

const FORMATS: Record<Encoding['extension'], string> = {
  mp4: 'an MP4',
  webm: 'a WebM, since this browser cannot encode MP4',
};

function Recorder({ document, encoding }: { document: LabDocument; encoding: Encoding }): ReactElement {
  const { durationMs } = document.lanes[0].scenario;
  const { pace, speed } = useLab((state) => state.playback);
  const [workers] = useState(() => new Workers<LabApi>(LabWorker));
  const [fromMs, setFromMs] = useState(0);
  const [toMs, setToMs] = useState(durationMs);
  const [progress, setProgress] = useState<{ count: number; total: number }>();
  const [refusal, setRefusal] = useState<string>();
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => () => workers.cancel(), [workers]);
  const endMs = Math.min(toMs, durationMs);

  const record = async (): Promise<void> => {
    if (canvas.current === null) return;
    const controller = new AbortController();
    const shoot = {
      document,
      encoding,
      range: { fromNs: msToNs(fromMs), toNs: msToNs(endMs) },
      canvas: canvas.current,
      onProgress: (count: number, total: number) => void (controller.signal.aborted || setProgress({ count, total })),
    };
    setRefusal(undefined);
    setProgress({ count: 0, total: 0 });
    const outcome = await workers.runAlone((tools) => recordClip(tools, shoot, controller.signal));
    controller.abort();
    setProgress(undefined);
    if (outcome === undefined || 'refusal' in outcome) return setRefusal(outcome?.refusal);
    const { file, seconds } = outcome.result;
    const name = `${fileStem(document.title)}.${encoding.extension}`;
    download(name, file);
    notify(`Saved ${name}: ${formatMs(seconds * 1000)} long, ${formatBytes(file.size)}.`);
    closeDialog();
  };
  const field = (label: string): NumberField => ({
    type: 'number',
    path: '',
    label,
    help: '',
    unit: 'ms',
    min: 0,
    max: durationMs,
  });
  const isOrdered = fromMs >= 0 && fromMs < endMs;

  return (
    <div className="stack">
      <p className="muted">
        Each frame is drawn in turn, so the clip is whole however slow this computer is. It is {CLIP_PIXELS.width} ×{' '}
        {CLIP_PIXELS.height}, and {FORMATS[encoding.extension]}.
      </p>
      <canvas
        ref={canvas}
        className="clip-preview"
        hidden={!progress?.count}
        aria-label="The clip being recorded"
        role="img"
      />
      {progress ? (
        <JobProgress
          label={progress.total === 0 ? 'Simulating' : 'Drawing'}
          share={progress.count / Math.max(1, progress.total)}
          amount={
            progress.total === 0 ? undefined : `${formatCount(progress.count)} of ${formatCount(progress.total)} frames`
          }
          onCancel={() => workers.cancel()}
        />
      ) : (
        <>
          <NumberControl field={field('From')} value={fromMs} problem={undefined} onChange={setFromMs}>
            From
          </NumberControl>
          <NumberControl
            field={field('To')}
            value={toMs}
            problem={isOrdered ? undefined : 'The range must start within the run, and before it ends.'}
            onChange={setToMs}
          >
            To
          </NumberControl>
          <div className="row">
            Speed
            <span className="spacer muted">
              {pace === 'clock' && isOrdered && `plays in ${formatMs((endMs - fromMs) / speed)}`}
            </span>
            <SpeedMenu />
          </div>
          <ProblemText text={refusal} />
          <button className="button primary" disabled={!isOrdered} onClick={() => void record()}>
            Record
          </button>
        </>
      )}
    </div>
  );
}

export function ClipDialog(): ReactElement {
  const encoding = use(ENCODING);
  const document = useLab((state) => state.document);
  useEffect(pause, []);
  return (
    <Dialog title="Record a clip" onClose={closeDialog} widthRem={36}>
      {encoding === undefined ? (
        <p>
          This browser cannot encode video here. That takes WebCodecs, and a page on https, on this computer or in a
          file.
        </p>
      ) : (
        document && <Recorder document={document} encoding={encoding} />
      )}
    </Dialog>
  );
}
