import { type ReactElement, useEffect, useState } from 'react';
import { glossaryOf, splitOnTerms } from '../../../content/words/glossary';
import { sentenceOf } from '../../../content/words/telling';
import { Term } from '../../controls/popover';
import { engine } from '../../engine/engine';
import { useFrameStore, usePending } from '../../engine/frame-store';
import { headlineOf } from '../../engine/headline';
import type { LaneFrame } from '../../engine/lab-frame';
import { useLab } from '../../state/store';
import './narration.css';

const WHILE_PENDING = 'Simulating…';
/** Each term is a control, and the first screen has few to spare. */
const MAX_TERMS = 2;
/** How often a screen reader may be told something during play. */
const ANNOUNCE_EVERY_MS = 6000;

function eventLineOf({ narration, info }: LaneFrame): string | undefined {
  return narration.now && sentenceOf(narration.now, info);
}

/** The headline or, while stepping, the event that the step came to. */
function leadOf(lane: LaneFrame): string {
  return (lane.narration.isStepping ? eventLineOf(lane) : undefined) ?? headlineOf(lane).text;
}

/** Something about a lane that is true for the playhead, or undefined while the run has yet to get there. */
function useLaneFact<Fact>(lane: number, read: (frame: LaneFrame) => Fact): Fact | undefined {
  const isPending = usePending();
  return useFrameStore(({ frame }) =>
    isPending || frame?.lanes[lane] === undefined ? undefined : read(frame.lanes[lane]),
  );
}

/** Text whose first glossary terms explain themselves. It stays put while one of them is being read. */
function Glossed({ text, kind }: { text: string; kind: string }): ReactElement {
  const [held, setHeld] = useState<string>();
  return (
    <>
      {splitOnTerms(held ?? text, glossaryOf(kind), MAX_TERMS).map(({ words, meaning }, index) =>
        meaning === undefined ? (
          words
        ) : (
          <Term key={index} word={words} onOpenChange={(isOpen) => setHeld(isOpen ? text : undefined)}>
            {meaning}
          </Term>
        ),
      )}
    </>
  );
}

/** A lane's headline, the figures behind it, and the latest event, which leads while stepping. */
export function Narration({ lane, isBrief }: { lane: number; isBrief?: boolean }): ReactElement {
  const headline = useLaneFact(lane, (frame) => headlineOf(frame).text) ?? WHILE_PENDING;
  const detail = useLaneFact(lane, (frame) => headlineOf(frame).detail);
  const event = useLaneFact(lane, eventLineOf);
  const kind = useLaneFact(lane, ({ info }) => info.scenario.buffer.kind);
  const isStepping = useLaneFact(lane, ({ narration }) => narration.isStepping) && event !== undefined;
  return (
    <div className={['narration', isBrief && 'brief', isStepping && 'stepping'].filter(Boolean).join(' ')}>
      <p className="narration-now">
        {kind === undefined || isStepping ? headline : <Glossed text={headline} kind={kind} />}
      </p>
      <p className="narration-detail">{detail}</p>
      <p className="narration-event">
        {isStepping && kind !== undefined ? <Glossed text={event} kind={kind} /> : event && `Latest: ${event}`}
      </p>
    </div>
  );
}

/** Reads out what leads: at once when paused, and during play when it has changed, though not too often. */
export function Announcer(): ReactElement {
  const isPlaying = useLab((state) => state.isPlaying);
  const lane = useLab((state) => state.activeLane);
  const still = useLaneFact(lane, (frame) => (isPlaying ? undefined : leadOf(frame)));
  const [sampled, setSampled] = useState<string>();
  useEffect(() => {
    if (!isPlaying) return;
    const timer = setInterval(() => {
      const { lanes = [], progress } = engine.latest ?? {};
      if (progress === undefined && lane < lanes.length) setSampled(leadOf(lanes[lane]));
    }, ANNOUNCE_EVERY_MS);
    return () => {
      clearInterval(timer);
      setSampled(undefined);
    };
  }, [isPlaying, lane]);
  return (
    <p className="visually-hidden" aria-live="polite">
      {still ?? sampled}
    </p>
  );
}
