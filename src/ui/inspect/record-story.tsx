import { Crosshair } from 'lucide-react';
import type { ReactElement } from 'react';
import { causeTextOf } from '../../content/words/causes';
import type { RecordId } from '../../worker/protocol';
import type { LaneFrame } from '../engine/lab-frame';
import { useReplay } from '../engine/use-query';
import { useLab } from '../state/store';
import { follow } from '../state/view';
import { Moment, ReplayProgress } from './moment';
import { storySteps } from './story-steps';

/** "Why?": a record's way from its writer to its fate, found by replaying the run. */
export function RecordStoryView({
  lane: { index, info },
  record,
}: {
  lane: LaneFrame;
  record: RecordId;
}): ReactElement {
  const story = useReplay([index, record], (session) => session.story(index, record));
  const isFollowed = useLab(({ followed }) => followed?.writer === record.writer && followed.number === record.number);
  const cause = story?.lost && causeTextOf(info.scenario.buffer.kind, story.lost.cause.name);
  const isMissing = story !== undefined && story.progress === undefined && story.written === undefined;
  return (
    <>
      {cause && (
        <div className={story?.lost?.cause.intended ? 'verdict' : 'verdict lost'}>
          <p>
            <b>Why it is {story?.lost?.cause.intended ? 'dropped' : 'lost'}.</b> {cause.explanation}
          </p>
          <p>
            <b>What to do.</b> {cause.remedy}
          </p>
        </div>
      )}
      <div className="row">
        <h4 className="heading spacer">Its history and fate</h4>
        <button
          className="button small"
          aria-pressed={isFollowed}
          onClick={() => follow(isFollowed ? undefined : record)}
        >
          <Crosshair />
          Follow this record
        </button>
      </div>
      {isMissing && <p className="muted">This run never writes such a record.</p>}
      <ol>{story && storySteps(story, record, info).map((step, at) => <Moment key={at} info={info} {...step} />)}</ol>
      <ReplayProgress progress={story?.progress} />
    </>
  );
}
