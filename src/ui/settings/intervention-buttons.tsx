import { ChevronDown } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { interventionsOf } from '../../content/catalogue/interventions';
import type { InterventionButton } from '../../content/types';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { useFrameStore } from '../engine/frame-store';
import { intervene } from '../state/edits';
import { useLab } from '../state/store';
import { useFeaturedControls } from './use-featured-controls';

const SHOWN_AT_FIRST = 3;
const WRITERS_LISTED = 64;

function WriterPicker({ writer, onChange }: { writer: number; onChange(writer: number): void }): ReactElement {
  const activeLane = useLab((state) => state.activeLane);
  const roster = useFrameStore(({ frame }) => frame?.lanes[activeLane]?.info.roster);
  return (
    <label className="field-head">
      Aim at writer
      <select className="input" value={writer} onChange={({ currentTarget }) => onChange(Number(currentTarget.value))}>
        {roster?.writers.slice(0, WRITERS_LISTED).map(({ letter, name }, index) => (
          <option key={letter} value={index}>
            {letter} {name}
          </option>
        ))}
      </select>
    </label>
  );
}

/** Each button adds an intervention at the playhead, so that a live demo can be replayed and shared. */
export function InterventionButtons({ scenario }: { scenario: Scenario }): ReactElement {
  const [showsAll, setShowsAll] = useState(false);
  const [picked, setPicked] = useState(0);
  const writer = picked < scenario.workload.groups.reduce((sum, { writers }) => sum + writers, 0) ? picked : 0;
  const featured = useFeaturedControls();
  const offered = interventionsOf(scenario.buffer.kind).filter(
    (button) => !button.inSceneOnly && !button.isHidden?.(scenario),
  );
  const first = offered.filter(({ advanced }) => !advanced).slice(0, SHOWN_AT_FIRST);
  const buttons = offered.filter((button) => showsAll || first.includes(button) || featured.includes(button.action));
  const press = ({ action, parameters }: InterventionButton): void =>
    void intervene(action, parameters?.(scenario, writer));
  return (
    <div className="interventions stack" role="group" aria-label="Make something happen" data-part="interventions">
      <h3 className="heading">Make something happen</h3>
      <div className="intervention-grid">
        {buttons.map((button) => (
          <button key={button.label} className="button" title={button.help} onClick={() => press(button)}>
            {button.label}
          </button>
        ))}
        <button
          className="button quiet muted disclosure"
          aria-label="More interventions"
          aria-expanded={showsAll}
          onClick={() => setShowsAll(!showsAll)}
        >
          More
          <ChevronDown />
        </button>
      </div>
      {showsAll && <WriterPicker writer={writer} onChange={setPicked} />}
    </div>
  );
}
