import { lazy, type ReactElement, Suspense, useState } from 'react';
import { STAGES } from '../../content/catalogue/stages';
import { hasTrigger } from '../../content/flight/controls';
import { counterTextOf } from '../../content/words/stat-fields';
import { Segmented } from '../controls/segmented';
import { useFrameStore } from '../engine/frame-store';
import { FlowPanel } from '../pipeline/flow-panel';
import { SettingsPanel } from '../settings/settings-panel';
import { SidePanel } from '../shell/side-panel';
import { select } from '../state/selection';
import { type LabDocument, useLab } from '../state/store';
import { chooseLane, chooseStage, isVerdictShown, setCharted } from '../state/view';
import { ChartModeSwitch } from '../stats/chart-mode-switch';
import { Charts } from '../stats/chart-panel';
import { TimelinePanel } from '../timeline/timeline-panel';
import { CompareBar } from './compare-bar';
import { CompareTable } from './compare-table';
import { LaneCards, LaneTools } from './lane-cards';

const VerdictView = lazy(async () => ({ default: (await import('../verdict/verdict-view')).VerdictView }));

/** Every buffer has this figure, so it is charted until another is chosen. */
const DEFAULT_CHARTED = ['lost'];
/** A flight recorder loses nothing by accident, and is judged by what it holds. */
const CHARTED_IN_FLIGHT = ['held'];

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
  const charted = useLab(({ charted, document }) => {
    if (charted.length > 0) return charted;
    return document?.lanes.some(({ scenario }) => hasTrigger(scenario)) ? CHARTED_IN_FLIGHT : DEFAULT_CHARTED;
  });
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

/** The verdict has no lane cards to choose a lane on. */
function LanePicker({ lanes }: Pick<LabDocument, 'lanes'>): ReactElement {
  const activeLane = useLab((state) => state.activeLane);
  return (
    <div className="row lane-picker">
      <select
        className="input spacer"
        aria-label="Lane"
        value={activeLane}
        onChange={({ currentTarget }) => chooseLane(Number(currentTarget.value))}
      >
        {lanes.map(({ title }, lane) => (
          <option key={lane} value={lane}>
            {title}
          </option>
        ))}
      </select>
      <LaneTools key={activeLane} index={activeLane} title={lanes[activeLane].title} />
    </div>
  );
}

function VerdictScreen({ document }: { document: LabDocument }): ReactElement {
  return (
    <main className="lab compare judged">
      <SettingsPanel>
        <LanePicker lanes={document.lanes} />
        <StagePicker />
      </SettingsPanel>
      <div className="lab-middle">
        <CompareBar />
        <Suspense>
          <VerdictView document={document} isEditable />
        </Suspense>
      </div>
    </main>
  );
}

export function CompareScreen(): ReactElement {
  const showsFlow = useLab((state) => state.showsFlow);
  const judged = useLab((state) => (isVerdictShown(state) ? state.document : undefined));
  if (judged) return <VerdictScreen document={judged} />;
  return (
    <main className="lab compare">
      <SettingsPanel>
        <StagePicker />
      </SettingsPanel>
      <div className="lab-middle">
        <CompareBar />
        {showsFlow ? <FlowPanel /> : <LaneCards />}
      </div>
      <CompareTable />
      <Corner />
      <TimelinePanel />
    </main>
  );
}
