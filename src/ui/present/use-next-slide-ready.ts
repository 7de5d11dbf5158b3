import { useEffect } from 'react';
import { engine } from '../engine/engine';
import { usePending } from '../engine/frame-store';
import { slidesOf } from '../state/slides';
import { useLab } from '../state/store';
import { wishFor } from '../verdict/finder';

/** Simulates the next slide in a second worker, and the verdicts to come, while this slide is being talked about. */
export function useNextSlideReady(current: number): void {
  const slides = useLab(slidesOf);
  const shown = useLab(({ shownSlide }) => shownSlide.index);
  const next = slides.at((current < 0 ? shown : current) + 1);
  const isPending = usePending();
  useEffect(() => {
    if (next !== undefined && !isPending)
      void engine.standby.prepare(
        next.setup.lanes.map(({ scenario }) => scenario),
        next.at,
      );
  }, [next, isPending]);
  useEffect(() => () => engine.standby.dismiss(), []);
  useEffect(() => wishFor(slides.flatMap(({ view, setup }) => (view.showsVerdict ? setup.lanes : []))), [slides]);
}
