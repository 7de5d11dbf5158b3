import { Deque } from '../deque';

/** The status of a send that got no response. */
export const IO_ERROR = 0;
export const HTTP_OK = 200;

/** A batch of encoded traces: first the payload buffer, and then the body of one PUT. */
export class Payload {
  readonly traces = new Deque<number>();
  contentBytes = 0;
  /** The drop counters, as they stood when the payload was built. */
  droppedTraces = 0;
  droppedSpans = 0;

  /** The content, and the MessagePack array header that protocol v0.4 puts before it. */
  get sizeBytes(): number {
    const count = this.traces.length;
    return this.contentBytes + (count < 16 ? 1 : count < 65_536 ? 3 : 5);
  }

  append(trace: number, sizeBytes: number): void {
    this.traces.push(trace);
    this.contentBytes += sizeBytes;
  }

  /** Empties a payload whose traces have been taken. */
  reset(): void {
    this.contentBytes = this.droppedTraces = this.droppedSpans = 0;
  }
}
