import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { contentOf } from '../../content/catalogue/buffers';
import { formatCount } from '../../content/words/format';
import { sentenceOf } from '../../content/words/telling';
import type { HistoryQuery, Subject } from '../../worker/protocol';
import { WriterDot } from '../controls/writer-dot';
import { useFrame } from '../engine/frame-store';
import type { LaneFrame } from '../engine/lab-frame';
import { useQuery, useReplay } from '../engine/use-query';
import { stillInputOf } from '../scenes/host/scene-canvas';
import { useActiveScene } from '../scenes/host/scene-panel';
import { sceneKindOf } from '../scenes/host/use-scene';
import { listedTargets } from '../scenes/kit/targets';
import { useActiveLane } from '../state/active-lane';
import { recordOf, select } from '../state/selection';
import { useLab } from '../state/store';
import { Section } from './inspection-section';
import { Moment, ReplayProgress } from './moment';
import { RecordStoryView } from './record-story';

function History({ lane: { index, info }, query }: { lane: LaneFrame; query: HistoryQuery }): ReactElement {
  const history = useReplay([index, query], (session) => session.history(index, query));
  return (
    <section>
      <h4 className="heading">Its history and fate</h4>
      <ol>
        {history?.events.map((event) => (
          <Moment
            key={event.serial}
            info={info}
            atNs={event.atNs}
            beat={event.beat}
            writer={event.writer}
            text={sentenceOf(event, info)}
            isLoss={event.group === 'loss'}
          />
        ))}
      </ol>
      <ReplayProgress progress={history?.progress} />
    </section>
  );
}

/** With nothing chosen, lists what could be: the way in for those without a pointer. */
function Choices({ lane }: { lane: LaneFrame }): ReactElement {
  const scene = useActiveScene();
  const frame = useFrame('side');
  const input = scene && stillInputOf(scene, frame, lane.index);
  const targets = listedTargets(input ? scene.targets(input) : []);
  return (
    <div className="inspector">
      <p className="muted">
        Choose anything in the scene, or from this list. Choose a loss anywhere to see why it happened.
      </p>
      <ul>
        {targets.map(({ subject, label }) => (
          <li key={JSON.stringify(subject)}>
            <button className="choice" onClick={() => select(subject)}>
              {label}
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Inspected({ lane, subject }: { lane: LaneFrame; subject: Subject }): ReactElement {
  const { index, info } = lane;
  const kind = useLab(({ stage }) => sceneKindOf(info.scenario, stage));
  const answer = useQuery([index, kind, subject], async (session) => ({
    inspection: await session.inspect(index, kind, subject),
  }));
  const inspection = answer?.inspection;
  const record = recordOf(subject);
  const writer = record && info.roster.writers[record.writer];
  const noun = contentOf(info.scenario.buffer.kind).recordNoun.one;
  const title = writer
    ? `${noun[0].toUpperCase()}${noun.slice(1)} ${formatCount(record.number)} of ${writer.letter}`
    : inspection?.title;
  const hue = record?.writer ?? inspection?.writer;
  return (
    <div className="inspector">
      <div className="row">
        {hue !== undefined && <WriterDot roster={info.roster} writer={hue} />}
        <h3 className="inspector-title spacer">{title}</h3>
        <button className="button icon quiet" aria-label="Clear the selection" onClick={() => select(undefined)}>
          <X />
        </button>
      </div>
      {answer && title === undefined && <p className="muted">It is not here at this moment of the run.</p>}
      {writer && <RecordStoryView lane={lane} record={record} />}
      {inspection?.sections.map((section) => (
        <Section key={section.title} section={section} />
      ))}
      {!record && inspection?.history && <History lane={lane} query={inspection.history} />}
    </div>
  );
}

export function Inspector(): ReactElement | null {
  const lane = useActiveLane('side');
  const selection = useLab((state) => state.selection);
  if (lane === undefined) return null;
  return selection === undefined ? <Choices lane={lane} /> : <Inspected lane={lane} subject={selection} />;
}
