import { EVENTS } from '../../worker/frame/core-tables';
import { FrameReader } from '../../worker/frame/frame-reader';
import type { Frame, FrameRequest, RunInfo } from '../../worker/protocol';
import { EventFeed } from './event-feed';
import type { LabFrame } from './lab-frame';
import { Narrator } from './narrator';

export function isStill({ arrival, progress }: Frame, { play }: FrameRequest): boolean {
  return play === undefined || arrival !== undefined || progress !== undefined;
}

/** Turns the frames of one set of runs into what is drawn. It remembers each lane's events from frame to frame. */
export class FrameDecoder {
  private readonly lanes: { info: RunInfo; feed: EventFeed; narrator: Narrator }[];

  constructor(infos: readonly RunInfo[]) {
    this.lanes = infos.map((info) => ({ info, feed: new EventFeed(info.eventKinds), narrator: new Narrator() }));
  }

  /** `nowMs` is the viewer's time. */
  decode(frame: Frame, request: FrameRequest, nowMs: number): LabFrame {
    const { buffer, laneEnds, ...status } = frame;
    const numbers = new Float64Array(buffer);
    const still = isStill(frame, request) ? status : undefined;
    const lanes = this.lanes.map(({ info, feed, narrator }, index) => {
      const tables = new FrameReader(numbers.subarray(laneEnds[index - 1] ?? 0, laneEnds[index]));
      feed.update(tables.numbers(EVENTS), status, nowMs);
      const { events, haste } = feed;
      const narration = narrator.update(events, still, request.scenes[index]?.kind === 'link', nowMs);
      return { index, info, tables, request: request.scenes[index], events, haste, narration };
    });
    return { ...status, lanes };
  }
}
