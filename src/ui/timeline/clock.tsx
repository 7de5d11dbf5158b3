import { type ReactElement, useState } from 'react';
import { timeField } from '../../content/settings/intervention-form';
import { parseQuantity } from '../../content/settings/quantity';
import { formatClock } from '../../content/words/format';
import { msToNs } from '../../units';
import { useFrameStore } from '../engine/frame-store';
import { END } from '../engine/positions';
import { activeScenario, notify, useLab } from '../state/store';
import { jumpTo, pause } from '../state/transport';

function goTo(typed: string): void {
  const scenario = activeScenario(useLab.getState());
  if (scenario === undefined) return;
  // A bare number is in the unit that the clock shows, which is that of the run's duration.
  const parsed = parseQuantity(typed, timeField(scenario), Math.min(scenario.durationMs, 1000));
  if ('error' in parsed) notify(parsed.error);
  else jumpTo(parsed.value >= scenario.durationMs ? END : { atNs: msToNs(Math.max(0, parsed.value)), beat: 0 });
}

/** The playhead's time, which can also be typed. */
export function Clock(): ReactElement {
  const now = useFrameStore(
    ({ frame }) =>
      frame && frame.position.atNs < END.atNs && formatClock(frame.position.atNs, frame.lanes[0].info.durationNs),
  );
  const [typed, setTyped] = useState<string>();
  const shown = typed ?? (now || '…');
  const commit = (): void => {
    if (typed !== undefined) goTo(typed);
    setTyped(undefined);
  };
  return (
    <input
      className="mono clock"
      aria-label="Go to a time"
      title="The playhead’s time. Type one to go there"
      style={{ width: `${Math.max(8, shown.length) + 1}ch` }}
      spellCheck={false}
      value={shown}
      onFocus={({ currentTarget }) => currentTarget.select()}
      onPointerDown={pause}
      onChange={({ currentTarget }) => setTyped(currentTarget.value)}
      onBlur={commit}
      onKeyDown={({ key, currentTarget }) =>
        key === 'Enter' ? currentTarget.blur() : key === 'Escape' && setTyped(undefined)
      }
    />
  );
}
