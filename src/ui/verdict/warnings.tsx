import { TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { hiddenCauseWarnings, type Warning } from '../../content/verdict/caveats';
import { setSetting } from '../state/edits';
import type { Setup } from '../state/store';
import { chooseLane } from '../state/view';
import type { Part } from './finder';
import { useJudgedLanes } from './use-judged-lanes';
import './warnings.css';

const PARTS: readonly Part[] = ['measurement', 'hiddenCauses'];
/** Nobody asked for these runs, so they wait until the editing has stopped. */
const REST_MS = 1200;

function mend({ lane = 0, hiddenCause }: Warning): void {
  chooseLane(lane);
  if (hiddenCause !== undefined) void setSetting(hiddenCause.path, hiddenCause.betterValue, true);
}

export function Warnings({ warnings, canMend }: { warnings: Warning[]; canMend: boolean }): ReactElement | null {
  if (warnings.length === 0) return null;
  return (
    <ul className="warnings" aria-label="Warnings">
      {warnings.map((warning) => (
        <li key={`${warning.lane} ${warning.text}`}>
          <TriangleAlert />
          <p>
            {warning.text}{' '}
            {canMend && warning.hiddenCause && (
              <button className="inline-button" onClick={() => mend(warning)}>
                Set it to {warning.hiddenCause.betterShown}
              </button>
            )}
          </p>
        </li>
      ))}
    </ul>
  );
}

/** Points out the hidden settings that cause loss, as soon as runs in the background have found any. */
export function HiddenCauses({ lanes }: Pick<Setup, 'lanes'>): ReactElement {
  return <Warnings warnings={hiddenCauseWarnings(useJudgedLanes(lanes, PARTS, REST_MS))} canMend />;
}
