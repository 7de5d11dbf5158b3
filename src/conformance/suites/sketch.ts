import type { SketchDesign } from '../../buffers/sketch/design';
import type { Read, Refusal, SketchListener } from '../../buffers/sketch/listener';
import { Field, type Ring, type SketchRecord } from '../../buffers/sketch/ring';
import { Sketch } from '../../buffers/sketch/sketch';
import { msToNs, NS_PER_MS } from '../../units';

interface Setup {
  writers: number;
  settings: SketchDesign;
}

type Step =
  | { op: 'write'; writer: number; count: number; size: number }
  | { op: 'advance'; ms: number }
  | { op: 'endRead' | 'stall' | 'resume' | 'flush' | 'trigger' | 'look' | 'stop' };

type Run = [writer: number, first: number, last: number];

function addRuns(runs: Run[], { records }: Ring, end: number): Run[] {
  for (let serial = records.head; serial < end; serial++) {
    const [writer, number] = [records.get(serial, Field.writer), records.get(serial, Field.number)];
    const last = runs.at(-1);
    if (last?.[0] === writer && last[2] === number - 1) last[2] = number;
    else runs.push([writer, number, number]);
  }
  return runs;
}

class Bench implements SketchListener {
  private readonly sketch: Sketch;
  private readonly nextNumbers: number[];
  private reads: { ring: number; atMs: number; records: Run[] }[] = [];
  private copy: Run[] = [];
  private refusedCount = 0;
  private dropped = 0;
  private overwrittenBlocks = 0;

  constructor({ writers, settings }: Setup) {
    this.sketch = new Sketch(settings, writers, this);
    this.nextNumbers = Array<number>(writers).fill(0);
  }

  run(step: Step): object {
    this.reads = [];
    this.copy = [];
    this.refusedCount = 0;
    const result = this.act(step);
    this.settle();
    const reads = this.reads.sort((a, b) => a.ring - b.ring).map(({ atMs, records }) => ({ atMs, records }));
    return { reads, ...result };
  }

  refused(_ring: Ring, _record: SketchRecord, refusal: Refusal): void {
    this.refusedCount++;
    if (refusal !== 'stopped' && refusal !== 'frozen') this.dropped++;
  }

  overwriting(): void {
    if (this.sketch.design.blockSize > 0) this.overwrittenBlocks++;
  }

  copying(ring: Ring): void {
    addRuns(this.copy, ring, ring.records.tail);
  }

  readStarting({ ring }: Read, end: number): void {
    this.reads.push({ ring: ring.index, atMs: this.sketch.nowNs / NS_PER_MS, records: addRuns([], ring, end) });
  }

  private act(step: Step): object {
    const { sketch } = this;
    switch (step.op) {
      case 'write':
        return this.write(step.writer, step.count, step.size);
      case 'advance':
        this.advanceTo(sketch.nowNs + msToNs(step.ms));
        return {};
      case 'endRead':
      case 'flush':
        sketch[step.op]();
        return {};
      case 'stall':
      case 'resume':
        sketch.setStalled(step.op === 'stall');
        return {};
      case 'trigger':
        sketch.trigger();
        return sketch.design.onTrigger === 'snapshot' ? { copy: this.copy } : {};
      case 'look':
        return { unread: sketch.unreadCount, reading: sketch.read !== undefined };
      case 'stop':
        sketch.stop();
        for (this.settle(); sketch.read !== undefined; this.settle()) sketch.endRead();
        return { dropped: this.dropped, overwrittenBlocks: this.overwrittenBlocks };
      default:
        throw new Error(`sketch has no op "${(step as Step).op}"`);
    }
  }

  private write(writer: number, count: number, sizeBytes: number): object {
    for (let index = 0; index < count; index++) {
      this.sketch.write({ writer, number: this.nextNumbers[writer]++, sizeBytes, atNs: this.sketch.nowNs });
      this.settle();
    }
    return { refused: this.refusedCount, waiting: this.sketch.waitingCount };
  }

  private advanceTo(untilNs: number): void {
    for (; this.sketch.nextDueNs <= untilNs; this.settle()) this.sketch.nowNs = this.sketch.nextDueNs;
    this.sketch.nowNs = untilNs;
  }

  private settle(): void {
    while (this.sketch.hasStep) this.sketch.step();
  }
}

export function startCase(setup: Setup): (step: Step) => object {
  const bench = new Bench(setup);
  return (step) => bench.run(step);
}
