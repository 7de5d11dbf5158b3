import { Pencil, X } from 'lucide-react';
import type { ComponentType, CSSProperties, ReactElement } from 'react';
import { TEXT_LIMITS } from '../../content/catalogue/saved-limits';
import { STAGES } from '../../content/catalogue/stages';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { Popover } from '../controls/popover';
import { useFrameStore, usePending } from '../engine/frame-store';
import { outcomeOf } from '../engine/outcome';
import { Narration } from '../scenes/host/narration';
import { SceneHost } from '../scenes/host/scene-host';
import { sceneKindOf, useScene } from '../scenes/host/use-scene';
import { removeLane } from '../state/lanes';
import { renameLane } from '../state/setups';
import { useLab } from '../state/store';
import { chooseLane } from '../state/view';
import { SurvivalTimeline } from '../timeline/survival-timeline';
import './compare.css';

interface Props {
  index: number;
  title: string;
  scenario: Scenario;
}

interface LanesProps {
  /** For a screen with no table and no timeline of its own. Each lane then has its figures and a time axis. */
  Figures?: ComponentType<{ lane: number }>;
}

/** It is enough for a share lost and a share unusable. */
const MAX_OUTCOME_LENGTH = 26;

function OutcomeFigure({ index }: { index: number }): ReactElement {
  const isPending = usePending();
  const text = useFrameStore(
    ({ frame }) =>
      frame?.lanes[index] &&
      outcomeOf(frame.lanes[index].tables).wordings.find(({ length }) => length <= MAX_OUTCOME_LENGTH),
  );
  const isLoss = useFrameStore(({ frame }) => frame?.lanes[index] && outcomeOf(frame.lanes[index].tables).isLoss);
  if (isPending || text === undefined) return <span className="lane-loss muted">Simulating…</span>;
  return <strong className={isLoss ? 'lane-loss loss' : 'lane-loss'}>{text}</strong>;
}

export function LaneTools({ index, title }: Omit<Props, 'scenario'>): ReactElement {
  const rename = ({ value }: HTMLInputElement): void => {
    if (value.trim() !== '' && value !== title) renameLane(index, value.trim());
  };
  return (
    <span className="lane-tools">
      <Popover
        label="Rename"
        trigger={
          <button className="button small quiet" aria-label={`Rename ${title}`}>
            <Pencil />
          </button>
        }
      >
        <input
          className="input"
          aria-label="The lane’s name"
          defaultValue={title}
          maxLength={TEXT_LIMITS.title}
          onBlur={({ currentTarget }) => rename(currentTarget)}
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && rename(currentTarget)}
        />
      </Popover>
      <button className="button small quiet" aria-label={`Remove ${title}`} onClick={() => removeLane(index)}>
        <X />
      </button>
    </span>
  );
}

function LaneCard({ index, title, scenario, Figures }: Props & LanesProps): ReactElement {
  const stage = useLab((state) => state.stage);
  const isActive = useLab(({ activeLane }) => activeLane === index);
  const scene = useScene(sceneKindOf(scenario, stage));
  const summary = STAGES.find((each) => each.stage === (stage === 'workload' ? 'buffer' : stage))?.summary(scenario);
  const activate = (): void => chooseLane(index);
  return (
    <section
      className={isActive ? 'panel lane active' : 'panel lane'}
      aria-label={`Lane ${index + 1}: ${title}`}
      onPointerDown={activate}
    >
      <div className="row lane-head">
        <h2>
          <button aria-pressed={isActive} title="Edit this lane’s settings" onClick={activate}>
            {title}
          </button>
        </h2>
        <LaneTools index={index} title={title} />
      </div>
      <div className="row lane-summary">
        <OutcomeFigure index={index} />
        <span className="muted">{summary}</span>
      </div>
      {scene ? <SceneHost scene={scene} lane={index} /> : <div className="spacer" />}
      <Narration lane={index} isBrief />
      <div>
        {Figures && <Figures lane={index} />}
        <SurvivalTimeline lane={index} style={Figures ? 'narrow' : 'strip'} />
      </div>
    </section>
  );
}

/** Each lane's scene, sentence and "what survived" strip, side by side. */
export function LaneCards({ Figures }: LanesProps): ReactElement {
  const lanes = useLab(({ document }) => document?.lanes) ?? [];
  return (
    <div className="lanes" style={{ '--lanes': lanes.length } as CSSProperties} data-part="scene">
      {lanes.map(({ title, scenario }, index) => (
        <LaneCard key={index} index={index} title={title} scenario={scenario} Figures={Figures} />
      ))}
    </div>
  );
}
