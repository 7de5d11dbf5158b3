import { type ReactElement, type ReactNode, useState } from 'react';
import { STAGES } from '../../content/catalogue/stages';
import { counterTextOf } from '../../content/words/stat-fields';
import { Segmented } from '../controls/segmented';
import { useFrameStore } from '../engine/frame-store';
import { FlowPanel } from '../pipeline/flow-panel';
import { SettingsPanel } from '../settings/settings-panel';
import { SidePanel } from '../shell/side-panel';
import { select } from '../state/selection';
import { useLab } from '../state/store';
import { chooseStage, setCharted } from '../state/view';
import { Charts, ChartModeSwitch } from '../stats/chart-panel';
import { TimelinePanel } from '../timeline/timeline-panel';
import { CompareTable } from './compare-table';
import { LaneCards } from './lane-cards';

/** Every buffer has this figure, so it is charted until another is chosen. */
const DEFAULT_CHARTED = ['lost'];

const CORNERS = [
  { value: false, label: 'Chart' },
  { value: true, label: 'Details' },
];

/** A comparison has no pipeline strip to choose a stage on. */
function StagePicker(): ReactElement {
  const stage = useLab((state) => state.stage);
  return (
    <div className="stage-picker">
      <Segmented
        isSmall
        label="Stage"
        options={STAGES.map(({ stage, title }) => ({ value: stage, label: title }))}
        value={stage}
        onChange={chooseStage}
      />
    </div>
  );
}

function CounterPicker({ name }: { name: string }): ReactElement {
  const names = useFrameStore(({ frame }) => {
    const known = frame?.lanes.flatMap(({ info }) =>
      info.series.map((key) => key.name).filter((each) => counterTextOf(info.scenario.buffer.kind, each)),
    );
    return [...new Set(known)].join();
  });
  return (
    <select
      className="input"
      aria-label="What to chart"
      value={name}
      onChange={({ currentTarget }) => setCharted([currentTarget.value])}
    >
      {names.split(',').map((each) => (
        <option key={each}>{each}</option>
      ))}
    </select>
  );
}

/** The chart of all lanes or, once something is chosen, the details of the active one. */
function Corner(): ReactElement {
  const charted = useLab((state) => (state.charted.length > 0 ? state.charted : DEFAULT_CHARTED));
  const hasSelection = useLab(({ selection }) => selection !== undefined);
  const [wantsDetails, setWantsDetails] = useState(false);
  const showsDetails = wantsDetails || hasSelection;
  const choose = (details: boolean): void => {
    setWantsDetails(details);
    if (!details) select(undefined);
  };
  return (
    <div className="compare-corner" data-part="chart">
      {showsDetails ? (
        <SidePanel />
      ) : (
        <section className="panel stack compare-chart" aria-label="Chart">
          <div className="row">
            <CounterPicker name={charted[charted.length - 1]} />
            <ChartModeSwitch />
          </div>
          <Charts names={charted} />
        </section>
      )}
      <Segmented isSmall label="Show" options={CORNERS} value={showsDetails} onChange={choose} />
    </div>
  );
}

/** `aside` takes the place of the settings, as a lesson does. */
export function CompareScreen({ aside }: { aside?: ReactNode }): ReactElement {
  const showsFlow = useLab((state) => state.showsFlow);
  return (
    <main className={aside ? 'lab compare in-lesson' : 'lab compare'}>
      {aside || (
        <SettingsPanel>
          <StagePicker />
        </SettingsPanel>
      )}
      <div className="lab-middle">{showsFlow ? <FlowPanel /> : <LaneCards />}</div>
      <CompareTable />
      <Corner />
      <TimelinePanel />
    </main>
  );
}
