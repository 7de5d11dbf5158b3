import { Split } from 'lucide-react';
import type { CSSProperties, ReactElement } from 'react';
import { contentOf } from '../../content/catalogue/buffers';
import { formatCount, formatCountOf, formatShare } from '../../content/words/format';
import { STAGES } from '../../content/catalogue/stages';
import { FOLLOWED, FOLLOWED_PLACES, LEDGER } from '../../worker/frame/core-tables';
import { MenuItem, Popover } from '../controls/popover';
import type { LaneFrame } from '../engine/lab-frame';
import { useActiveLane } from '../state/active-lane';
import { explainRecord } from '../state/selection';
import { useLab } from '../state/store';
import { chooseStage, toggleFlow } from '../state/view';
import { type LossFigure, type StageFigure, stageFiguresOf } from './stage-figures';
import './pipeline.css';

const HELD_WORDS: Record<string, string | undefined> = { buffer: 'held', link: 'in flight' };
const FOLLOWED_STAGES: Record<string, string | undefined> = { inBuffer: 'buffer', inLink: 'link' };

function LossButton({ loss }: { loss: LossFigure }): ReactElement {
  return (
    <button
      className={loss.intended ? 'muted' : 'loss'}
      title={`${loss.explanation} Choose it to see why.`}
      onClick={() => explainRecord(loss.example)}
    >
      {formatCount(loss.count)} {loss.label}
    </button>
  );
}

/** As many causes as there is room for, and the rest one step away. */
function Branch({ losses, room }: { losses: LossFigure[]; room: number }): ReactElement | null {
  if (losses.length === 0) return null;
  const rest = losses.slice(room);
  return (
    <div
      className={`branch ${losses.every(({ intended }) => intended) ? 'muted' : 'loss'}`}
      style={{ '--room': room } as CSSProperties}
    >
      {losses.slice(0, room).map((loss) => (
        <LossButton key={loss.name} loss={loss} />
      ))}
      {rest.length > 0 && (
        <Popover isMenu label="More losses" trigger={<button className="branch-more">+{rest.length} more</button>}>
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

function StageCard({ lane, figures, index }: { lane: LaneFrame; figures: StageFigure[]; index: number }): ReactElement {
  const { stage, title, summary } = STAGES[index];
  const { held, passed, losses } = figures[index];
  const isChosen = useLab((state) => state.stage === stage);
  const followedPlace = FOLLOWED_PLACES[lane.tables.rows(FOLLOWED)[0]?.place];
  const share = passed / Math.max(1, figures[0].entered);
  const hasRoomBeside = figures[index + 1]?.losses.length === 0;
  return (
    <li className="stage" style={{ '--share': share } as CSSProperties}>
      <button className="stage-card" aria-pressed={isChosen} onClick={() => chooseStage(stage)}>
        <strong>
          {title}
          {FOLLOWED_STAGES[followedPlace] === stage && (
            <span className="followed-pin" role="img" aria-label="holds the followed record" />
          )}
        </strong>
        <span className="mono">
          {HELD_WORDS[stage] ? `${formatCount(held)} ${HELD_WORDS[stage]}` : formatCount(passed)}
        </span>
        <span className="stage-summary">{summary(lane.info.scenario)}</span>
      </button>
      <Branch losses={losses} room={hasRoomBeside ? 2 : 1} />
    </li>
  );
}

export function LossTotal({ lane }: { lane: LaneFrame }): ReactElement {
  const { produced, lost, shed, unusable, duplicates } = lane.tables.row(LEDGER);
  const { one, many } = contentOf(lane.info.scenario.buffer.kind).recordNoun;
  const beside = Object.entries({ 'dropped on purpose': shed, unusable, repeated: duplicates }).filter(
    ([, count]) => count > 0,
  );
  return (
    <div className="loss-total">
      <strong className={lost > 0 ? 'loss' : undefined}>
        {lost > 0 ? `${formatShare(lost / produced)} lost` : 'None lost'}
      </strong>
      <span className="muted">
        {lost > 0 && formatCount(lost)} of {formatCountOf(produced, one, many)}
      </span>
      <span className="muted">{beside.map(([label, count]) => `${formatCount(count)} ${label}`).join(' · ')}</span>
    </div>
  );
}

export function PipelineStrip(): ReactElement {
  const lane = useActiveLane('summary');
  const showsFlow = useLab((state) => state.showsFlow);
  const figures = lane && stageFiguresOf(lane);
  const scale = lane?.info.scenario.scale ?? 1;
  return (
    <section className="panel pipeline" aria-label="Pipeline" data-part="pipeline">
      <ol className="stages">
        {figures?.map(
          ({ stage }, index) => lane && <StageCard key={stage} lane={lane} figures={figures} index={index} />,
        )}
      </ol>
      <div className="pipeline-tools">
        <button
          className="button small"
          aria-pressed={showsFlow}
          title="Where did the records go? (F)"
          onClick={toggleFlow}
        >
          <Split />
          Flow
        </button>
        {scale !== 1 && (
          <span
            className="scale-badge"
            title="The scene and settings are those of a smaller model. Counts are in real units."
          >
            1:{Number(scale.toPrecision(3))} scale model
          </span>
        )}
      </div>
      {lane && <LossTotal lane={lane} />}
    </section>
  );
}
