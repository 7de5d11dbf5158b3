import { Trash2, Zap } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatClock, formatMs } from '../../content/words/format';
import { interventionLabel } from '../../content/catalogue/interventions';
import { Popover } from '../controls/popover';
import type { Size } from '../controls/use-size';
import type { LaneFrame } from '../engine/lab-frame';
import { removeIntervention } from '../state/edits';
import { jumpTo } from '../state/transport';
import { interventionGroups, type PlacedIntervention, plotArea, xOf } from './draw-timeline';

/** The scenario's interventions, above the rows. Those too close to tell apart share a mark. */
export function InterventionMarks({ lane, size }: { lane: LaneFrame; size: Size }): ReactElement {
  const { scenario, durationNs } = lane.info;
  const area = plotArea(lane, size.widthPx, size.heightPx, 'timeline');
  const xAt = (atMs: number): number => xOf(lane, area, atMs * 1e6);
  const describe = ({ action, atMs, durationMs }: PlacedIntervention): string =>
    `${interventionLabel(scenario, action)} at ${formatClock(atMs * 1e6, durationNs)}${typeof durationMs === 'number' ? `, for ${formatMs(durationMs)}` : ''}`;
  return (
    <>
      {interventionGroups(lane, area).map((entries) => {
        const [{ atMs, index }] = entries;
        const endMs = Math.max(...entries.map((each) => each.atMs + Number(each.durationMs ?? 0)));
        const label = entries.map(describe).join('; ');
        const place = { left: xAt(atMs) * size.zoom };
        return (
          <span key={index}>
            <span className="intervention-span" style={{ ...place, width: (xAt(endMs) - xAt(atMs)) * size.zoom }} />
            <Popover
              label="Interventions"
              trigger={
                <button className="intervention-mark" style={place} aria-label={label} title={label}>
                  <span>{entries.length > 1 ? entries.length : <Zap />}</span>
                </button>
              }
            >
              {entries.map((entry) => (
                <div key={entry.index} className="row">
                  <button
                    className="text-button spacer"
                    onClick={() => jumpTo({ atNs: Math.round(entry.atMs * 1e6), beat: 1 })}
                  >
                    {describe(entry)}
                  </button>
                  <button className="button small" onClick={() => removeIntervention(entry.index)}>
                    <Trash2 />
                    Remove
                  </button>
                </div>
              ))}
            </Popover>
          </span>
        );
      })}
    </>
  );
}
