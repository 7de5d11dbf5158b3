import { TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { demandOf } from '../../content/settings/demand';
import { hiddenCauseWarnings, type Warning } from '../../content/verdict/caveats';
import { GIB } from '../../units';
import { setSetting } from '../state/edits';
import type { Setup } from '../state/store';
import { chooseLane } from '../state/view';
import type { Part } from './finder';
import { useJudgedLanes } from './use-judged-lanes';
import './warnings.css';

const PARTS: readonly Part[] = ['measurement', 'hiddenCauses'];
/** Nobody asked for these runs, so they wait until the editing has stopped. */
const REST_MS = 1200;
/** A run that would take more than a few seconds is left to the verdict. */
const MAX_UNASKED = { records: 5e6, bytes: 2 * GIB };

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

function FoundCauses({ lanes }: Pick<Setup, 'lanes'>): ReactElement {
  return <Warnings warnings={hiddenCauseWarnings(useJudgedLanes(lanes, PARTS, REST_MS))} canMend />;
}

/** Points out the hidden settings that cause loss, as soon as runs in the background have found any. */
export function HiddenCauses({ lanes }: Pick<Setup, 'lanes'>): ReactElement | null {
  const { records, bytes } = demandOf(lanes[0].scenario);
  return records > MAX_UNASKED.records || bytes > MAX_UNASKED.bytes ? null : <FoundCauses lanes={lanes} />;
}
