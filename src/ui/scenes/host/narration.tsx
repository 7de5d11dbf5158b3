import { type ReactElement, useEffect, useState } from 'react';
import { glossaryOf, splitOnTerms } from '../../../content/words/glossary';
import { sentenceOf } from '../../../content/words/telling';
import { Term } from '../../controls/popover';
import { engine } from '../../engine/engine';
import { useFrameStore } from '../../engine/frame-store';
import type { LabFrame } from '../../engine/lab-frame';
import { useLab } from '../../state/store';

const BEFORE_ANY_EVENT = 'Nothing has happened yet.';
/** How often a screen reader is told something during play. */
const ANNOUNCE_EVERY_MS = 6000;

export function narrationText(frame: LabFrame | undefined, lane: number, which: 'now' | 'before'): string | undefined {
  const laneFrame = frame?.lanes[lane];
  const event = laneFrame?.narration[which];
  return laneFrame && event && sentenceOf(event, laneFrame.info);
}

/** Text in which the first use of each glossary term explains itself. */
function Glossed({
  text,
  kind,
  onOpenChange,
}: {
  text: string;
  kind: string;
  onOpenChange?(isOpen: boolean): void;
}): ReactElement {
  return (
    <>
      {splitOnTerms(text, glossaryOf(kind)).map(({ words, meaning }, index) =>
        meaning === undefined ? (
          words
        ) : (
          <Term key={index} word={words} onOpenChange={onOpenChange}>
            {meaning}
          </Term>
        ),
      )}
    </>
  );
}

/** One sentence on what just happened, and under it the one before. */
export function Narration({ lane, isBrief }: { lane: number; isBrief?: boolean }): ReactElement {
  const now = useFrameStore(({ frame }) => narrationText(frame, lane, 'now')) ?? BEFORE_ANY_EVENT;
  const before = useFrameStore(({ frame }) => narrationText(frame, lane, 'before'));
  const kind = useFrameStore(({ frame }) => frame?.lanes[lane]?.info.scenario.buffer.kind);
  // A sentence stays put while one of its terms is being read.
  const [held, setHeld] = useState<string>();
  return (
    <div className={isBrief ? 'narration brief' : 'narration'}>
      <p className="narration-now">
        {kind && (
          <Glossed text={held ?? now} kind={kind} onOpenChange={(isOpen) => setHeld(isOpen ? now : undefined)} />
        )}
      </p>
      {!isBrief && <p className="narration-before">{before && `Before: ${before}`}</p>}
    </div>
  );
}

/** Reads the sentence out: at once when paused, and now and then during play. */
export function Announcer(): ReactElement {
  const isPlaying = useLab((state) => state.isPlaying);
  const lane = useLab((state) => state.activeLane);
  const still = useFrameStore(({ frame }) => (isPlaying ? undefined : narrationText(frame, lane, 'now')));
  const [sampled, setSampled] = useState<string>();
  useEffect(() => {
    if (!isPlaying) return;
    const timer = setInterval(() => setSampled(narrationText(engine.latest, lane, 'now')), ANNOUNCE_EVERY_MS);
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
