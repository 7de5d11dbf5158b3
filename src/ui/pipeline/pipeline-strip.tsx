import { cloneElement, type CSSProperties, type ReactElement } from 'react';
import { formatCount, PENDING } from '../../content/words/format';
import { type StageContent, STAGES } from '../../content/catalogue/stages';
import { FOLLOWED, FOLLOWED_PLACES } from '../../worker/frame/core-tables';
import { MenuItem, Popover } from '../controls/popover';
import { usePending } from '../engine/frame-store';
import type { LaneFrame } from '../engine/lab-frame';
import { useActiveLane } from '../state/active-lane';
import { explainRecord } from '../state/selection';
import { useLab } from '../state/store';
import { chooseStage } from '../state/view';
import { LossTotal } from './loss-total';
import { type LossFigure, type StageFigure, stageFiguresOf } from './stage-figures';
import './pipeline.css';

const HELD_WORDS: Record<string, string | undefined> = { buffer: 'held', link: 'in flight' };
const FOLLOWED_STAGES: Record<string, string | undefined> = { inBuffer: 'buffer', inLink: 'link' };

function LossButton({ loss }: { loss: LossFigure }): ReactElement {
  return (
    <button
      className={loss.intended ? 'muted' : 'loss'}
      title={`${formatCount(loss.count)} ${loss.label}. ${loss.explanation} Choose it to see why.`}
      onClick={() => explainRecord(loss.example)}
    >
      <b>{formatCount(loss.count)}</b> <span>{loss.label}</span>
    </button>
  );
}

/** As many causes as there is room for, and the rest one step away. */
function Branch({ losses, room }: { losses: LossFigure[]; room: number }): ReactElement | null {
  if (losses.length === 0) return null;
  const rest = losses.slice(room);
  return (
    <div className="branch result">
      {losses.slice(0, room).map((loss) => (
        <LossButton key={loss.name} loss={loss} />
      ))}
      {rest.length > 0 && (
        <Popover
          isMenu
          label="More losses"
          trigger={
            <button className="branch-more" aria-label={`${rest.length} more causes`}>
              +{rest.length}
            </button>
          }
        >
          {rest.map(({ name, count, label, example }) => (
            <MenuItem key={name} onSelect={() => explainRecord(example)}>
              {formatCount(count)} {label}
            </MenuItem>
          ))}
        </Popover>
      )}
    </div>
  );
}

interface CardProps {
  lane: LaneFrame;
  figures: StageFigure[];
  index: number;
  /** How many of its causes of loss it may name. */
  room: number;
}

function StageCard({ lane, figures, index, room }: CardProps): ReactElement {
  const { stage, title, summary } = STAGES[index];
  const { held, passed, losses } = figures[index];
  const isChosen = useLab((state) => state.stage === stage);
  const followedPlace = FOLLOWED_PLACES[lane.tables.rows(FOLLOWED)[0]?.place];
  const isPending = usePending();
  const count = HELD_WORDS[stage] ? `${formatCount(held)} ${HELD_WORDS[stage]}` : formatCount(passed);
  const share = passed / Math.max(1, figures[0].entered);
  return (
    <li className="stage" style={{ '--share': share } as CSSProperties}>
      <div className="stage-box">
        <button className="stage-card" aria-pressed={isChosen} onClick={() => chooseStage(stage)}>
          <strong>
            {title}
            {FOLLOWED_STAGES[followedPlace] === stage && (
              <span className="followed-pin" role="img" aria-label="holds the followed record" />
            )}
          </strong>
          <span className="mono">{isPending ? PENDING : count}</span>
          <span className="stage-summary">{summary(lane.info.scenario)}</span>
        </button>
        <Branch losses={losses} room={room} />
      </div>
    </li>
  );
}

function UnfoldMenu({ folded }: { folded: readonly StageContent[] }): ReactElement {
  const trigger = (
    <button className="text-button muted unfold">+ {folded.map(({ stage }) => stage).join(' or ')}</button>
  );
  if (folded.length === 1) return cloneElement(trigger, { onClick: () => chooseStage(folded[0].stage) });
  return (
    <Popover isMenu label="Add a stage" trigger={trigger}>
      {folded.map(({ stage, title, optional }) => (
        <MenuItem key={stage} onSelect={() => chooseStage(stage)}>
          {title}: {optional?.purpose}
        </MenuItem>
      ))}
    </Popover>
  );
}

/** A stage that does nothing is folded away until it is chosen. */
function Stages({ lane }: { lane: LaneFrame }): ReactElement {
  const chosen = useLab((state) => state.stage);
  const figures = stageFiguresOf(lane);
  const folded = STAGES.filter(
    ({ stage, optional }, index) =>
      optional?.isIdle(lane.info.scenario) && stage !== chosen && figures[index].losses.length === 0,
  );
  const isRoomy = folded.length === 2 && figures.filter(({ losses }) => losses.length > 0).length === 1;
  return (
    <>
      <ol className="stages">
        {STAGES.map(
          (each, index) =>
            !folded.includes(each) && (
              <StageCard key={each.stage} lane={lane} figures={figures} index={index} room={isRoomy ? 2 : 1} />
            ),
        )}
      </ol>
      {folded.length > 0 && <UnfoldMenu folded={folded} />}
    </>
  );
}

export function PipelineStrip(): ReactElement {
  const lane = useActiveLane('summary');
  const scale = lane?.info.scenario.scale ?? 1;
  return (
    <section className="panel pipeline" aria-label="Pipeline" data-part="pipeline">
      {lane && <Stages lane={lane} />}
      {scale !== 1 && (
        <span
          className="scale-badge"
          title="The scene and settings are those of a smaller model. Counts are in real units."
        >
          1:{Number(scale.toPrecision(3))} scale model
        </span>
      )}
      {lane && <LossTotal lane={lane} />}
    </section>
  );
}
