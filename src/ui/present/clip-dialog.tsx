import { type ReactElement, useEffect, useRef, useState } from 'react';
import type { NumberField } from '../../content/types';
import { Dialog } from '../controls/dialog';
import { engine } from '../engine/engine';
import { drawnLanes } from '../export/scene-image';
import { download, fileStem } from '../sharing/download';
import { NumberControl } from '../settings/number-control';
import { activeScenario, closeDialog, notify, useLab } from '../state/store';
import { pause } from '../state/transport';
import { clipType, MAX_CLIP_MINUTES, recordClip } from './record-clip';
import './present.css';

function obstacle(): string | undefined {
  if (clipType() === undefined) return 'This browser cannot record WebM. Chrome and Firefox can.';
  const isDrawn = !useLab.getState().showsFlow && drawnLanes(engine.latest).length > 0;
  return isDrawn ? undefined : 'A clip shows the scene. Close this, choose a view that is a drawing, and try again.';
}

export function ClipDialog(): ReactElement {
  useEffect(pause, []);
  const durationMs = useLab((state) => activeScenario(state)?.durationMs ?? 0);
  const title = useLab(({ document }) => document?.title ?? '');
  const [refusal] = useState(obstacle);
  const [fromMs, setFromMs] = useState(0);
  const [toMs, setToMs] = useState(durationMs);
  const [recording, setRecording] = useState<AbortController>();
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => () => recording?.abort(), [recording]);

  const record = async (): Promise<void> => {
    if (canvas.current === null) return;
    const controller = new AbortController();
    setRecording(controller);
    // A range that reaches the end of the workload takes in the winding down too.
    const clip = await recordClip(
      canvas.current,
      Math.round(fromMs * 1e6),
      toMs >= durationMs ? Infinity : toMs * 1e6,
      controller.signal,
    );
    setRecording(undefined);
    if (clip === undefined) return;
    if (clip.size === 0)
      return notify('The browser recorded nothing. Keep this tab in front, and try again.', { isError: true });
    download(`${fileStem(title)}.webm`, clip);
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
  const isOrdered = fromMs >= 0 && fromMs < Math.min(toMs, durationMs);

  return (
    <Dialog title="Record a clip" onClose={closeDialog} widthRem={recording ? 46 : 28}>
      <div className="stack">
        <p className="muted">
          {refusal ??
            `The range plays at the present speed while it is recorded, as WebM of 1920 × 1080 and ${MAX_CLIP_MINUTES} minutes at most. Keep this tab in front.`}
        </p>
        <canvas
          ref={canvas}
          className="clip-preview"
          hidden={recording === undefined}
          aria-label="The clip being recorded"
          role="img"
        />
        {recording ? (
          <button className="button" onClick={() => recording.abort()}>
            Cancel
          </button>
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
            <button
              className="button primary"
              disabled={!isOrdered || refusal !== undefined}
              onClick={() => void record()}
            >
              Record
            </button>
          </>
        )}
      </div>
    </Dialog>
  );
}
