import { type ReactElement, useState } from 'react';
import { interventions } from '../../../content/spsc/interventions';
import type { Scenario } from '../../../pipeline/scenario/scenario';
import type { SpscSettings } from '../../../pipeline/spsc/settings';
import { engine } from '../../engine/engine';
import type { ScenePanelProps } from '../kit/scene';
import { intervene } from '../../state/edits';
import { activeScenario, notify, useLab } from '../../state/store';
import './spsc.css';

/** Calls are spaced out so that this many fit on the timeline, each with a place of its own. */
const CALLS_PER_RUN = 120;
const MAX_U32 = 2 ** 32 - 1;

let lastCall: Promise<void> = Promise.resolve();

async function makeRoom({ durationMs, interventions: calls }: Scenario): Promise<void> {
  const nowMs = ((await engine.settled())?.position.atNs ?? 0) / 1e6;
  const gapMs = durationMs / CALLS_PER_RUN;
  if (useLab.getState().isPlaying || nowMs + 2 * gapMs > durationMs || calls.some(({ atMs }) => atMs > nowMs)) return;
  await engine.move({ type: 'seek', to: { atNs: Math.round((nowMs + gapMs) * 1e6), beat: 0 } });
}

/** Calls wait their turn, so that quick clicks keep their order. */
function call(action: string, parameters: Record<string, unknown> = {}): void {
  const run = async (): Promise<void> => {
    const scenario = activeScenario(useLab.getState());
    if (scenario !== undefined) await makeRoom(scenario);
    await intervene(action, parameters);
  };
  lastCall = lastCall.then(run, run);
}

function CallButton({ action, onClick }: { action: string; onClick?(): void }): ReactElement {
  const { label, help } = interventions.find((button) => button.action === action) ?? {};
  return (
    <button type="button" className="button small mono" title={help} onClick={onClick ?? (() => call(action))}>
      {label}
    </button>
  );
}

interface ArgumentProps {
  action: string;
  parameter: string;
  label: string;
  initial: string | number;
  others?: Record<string, unknown>;
}

/** A call and its one argument, which is a whole number if it starts as one. Enter makes the call too. */
function CallWithArgument({ action, parameter, label, initial, others }: ArgumentProps): ReactElement {
  const [text, setText] = useState(String(initial));
  const isNumber = typeof initial === 'number';
  const isWrong = isNumber && !(/^\d+$/.test(text.trim()) && Number(text) <= MAX_U32);
  const submit = (): void => {
    if (isWrong) notify(`${label} must be a whole number from 0 to 4,294,967,295.`, { isError: true });
    else call(action, { ...others, [parameter]: isNumber ? Number(text) : text });
  };
  return (
    <span className="spsc-call">
      <CallButton action={action} onClick={submit} />
      <input
        className={isNumber ? 'input mono' : 'input mono spsc-text'}
        inputMode={isNumber ? 'numeric' : 'text'}
        aria-label={label}
        title={label}
        aria-invalid={isWrong}
        maxLength={200}
        value={text}
        onChange={({ currentTarget }) => setText(currentTarget.value)}
        onKeyDown={({ key }) => key === 'Enter' && submit()}
      />
    </span>
  );
}

export function ManualControls({ lane }: ScenePanelProps<SpscSettings>): ReactElement | null {
  const [failCopy, setFailCopy] = useState(0);
  if (lane.info.scenario.buffer.mode !== 'manual') return null;
  return (
    <div className="spsc-controls" data-part="manual-calls">
      <div role="group" aria-label="Calls on the ring">
        <span className="heading">Ring</span>
        <CallWithArgument action="call-init" parameter="sizeBytes" label="Size in bytes" initial={32} />
        <CallWithArgument action="call-reserve" parameter="sizeBytes" label="Bytes to reserve" initial={12} />
        <CallWithArgument action="call-write" parameter="sizeBytes" label="Bytes to write" initial={12} />
        <CallButton action="call-commit" />
        <CallWithArgument
          action="call-read"
          parameter="maxBytes"
          label="Most bytes to read"
          initial={32}
          others={{ failCopy }}
        />
        <select
          className="input"
          aria-label="How Read’s copies go"
          value={failCopy}
          onChange={({ currentTarget }) => setFailCopy(Number(currentTarget.value))}
        >
          <option value={0}>no failure</option>
          <option value={1}>copy 1 fails</option>
          <option value={2}>copy 2 fails</option>
        </select>
        <CallButton action="call-drain" />
      </div>
      <div role="group" aria-label="Calls on the name region">
        <span className="heading">Names</span>
        <CallWithArgument action="call-allocate" parameter="text" label="Name to allocate" initial="gpu:draw" />
        <CallWithArgument action="call-find" parameter="id" label="ID to find" initial={0} />
        {['call-begin', 'call-next', 'call-take-error', 'call-close-view'].map((action) => (
          <CallButton key={action} action={action} />
        ))}
      </div>
    </div>
  );
}
