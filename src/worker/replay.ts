import { copyInSteps } from '../pipeline/run/deep-copy';
import type { RunEvent } from '../pipeline/events/journal';
import type { RunObserver } from '../pipeline/events/observer';
import { Simulation } from '../pipeline/run/simulation';
import { comparePositions, type Position } from '../pipeline/run/position';
import { type Cause, CORE_EVENTS } from '../pipeline/events/vocabulary';
import type { OfferedRecord } from '../pipeline/stages/offered-record';
import type { Copying } from './checkpoints';
import type { Deadline } from './deadline';
import type { Lane } from './lane';
import type { HistoryQuery, RecordId, RecordStory, Replayed } from './protocol';

const MAX_EVENTS = 40;
const BEAT_EVENTS_SEARCHED = 64;

/** A long wait repeats itself, so it is the middle of a long list that gives way. */
function keepEnds(events: RunEvent[], event: RunEvent): void {
  if (events.push(event) > MAX_EVENTS) events.splice(MAX_EVENTS / 2, 1);
}

/** Recovers what the ledger only totals, by running part of a scenario again with an observer. */
export abstract class Replay<Result extends Replayed> implements RunObserver {
  private running: Simulation | undefined;
  private restoring: Copying | undefined;

  constructor(
    lane: Lane,
    private readonly from: RecordId | undefined,
    protected readonly result: Result,
  ) {
    const checkpoint = lane.checkpoints.latest((simulation) => this.isEarlyEnough(simulation));
    if (checkpoint === undefined) this.running = new Simulation(lane.info.scenario);
    else this.restoring = copyInSteps(checkpoint);
  }

  advance(deadline: Deadline): Result {
    if (this.restoring !== undefined) this.running = deadline.finish(this.restoring)?.value;
    const { running } = this;
    if (running === undefined) return this.result;
    this.restoring = undefined;
    running.reporter.observer = this;
    const isComplete = (): boolean => running.isEnded || (!running.clock.isMidTask && this.isDone?.() === true);
    while (!isComplete() && !deadline.hasPassed()) {
      running.step();
      if (!running.clock.isMidTask) this.afterTask?.(running);
    }
    this.result.progress = isComplete() ? undefined : Math.min(1, running.clock.nowNs / running.durationNs);
    if (isComplete()) this.running = undefined;
    return this.result;
  }

  abstract onEvent(event: RunEvent): void;
  /** Without it, the replay goes to the end of the run. */
  protected isDone?(): boolean;
  protected afterTask?(simulation: Simulation): void;

  protected now(): Position {
    return this.running?.reporter.positionAfterTask() ?? { atNs: 0, beat: 0 };
  }

  private isEarlyEnough({ ledger }: Simulation): boolean {
    return this.from !== undefined && ledger.producedByWriter[this.from.writer] < this.from.number;
  }
}

/** The events that concern one thing in a buffer, such as a chunk. */
export class HistoryReplay extends Replay<Replayed> {
  constructor(
    lane: Lane,
    private readonly query: HistoryQuery,
  ) {
    const { writer, firstRecord: number } = query;
    super(lane, writer === undefined || number === undefined ? undefined : { writer, number }, {
      progress: 0,
      events: [],
    });
  }

  onEvent(event: RunEvent): void {
    const { writer, args, omits } = this.query;
    if ((writer !== undefined && event.writer !== writer) || omits?.includes(event.name)) return;
    if (Object.keys(args).every((name) => event.args[name] === args[name])) keepEnds(this.result.events, event);
  }
}

/** One record's way from its writer to its fate, and what else was going on if it was lost. */
export class StoryReplay extends Replay<RecordStory> {
  private isLossExplained = false;

  constructor(
    lane: Lane,
    private readonly record: RecordId,
  ) {
    super(lane, record, { progress: 0, events: [] });
  }

  onProduced({ writer, number, sizeBytes }: OfferedRecord): void {
    if (this.isIt(writer, number)) this.result.written = { at: this.now(), sizeBytes };
  }

  onHandedOver(writer: number, number: number): void {
    if (this.isIt(writer, number)) this.result.leftBuffer = this.now();
  }

  onDelivered(writer: number, number: number, _sizeBytes: number, _producedNs: number, isUsable: boolean): void {
    if (this.isIt(writer, number)) this.result.delivered = { at: this.now(), isUsable };
  }

  onLost(writer: number, number: number, cause: Cause): void {
    if (this.isIt(writer, number)) this.result.lost = { at: this.now(), cause, alongside: [] };
  }

  onEvent(event: RunEvent): void {
    const { lost, events } = this.result;
    if (lost !== undefined && this.isLossExplained) {
      if (event.group === 'read') lost.readAfter ??= event;
    } else if (this.covers(event) && event.name !== CORE_EVENTS.records_lost.name) {
      keepEnds(events, event);
    }
  }

  protected override afterTask({ reporter: { journal } }: Simulation): void {
    const { lost } = this.result;
    if (lost === undefined || this.isLossExplained) return;
    this.isLossExplained = true;
    const isBefore = (event: RunEvent): boolean => comparePositions(event, lost.at) < 0;
    const inBeat = journal.latest(BEAT_EVENTS_SEARCHED, (kind) => kind !== CORE_EVENTS.records_lost);
    lost.alongside = inBeat.filter((event) => !isBefore(event) && !this.covers(event)).reverse();
    lost.readBefore = journal.latest(BEAT_EVENTS_SEARCHED, ({ group }) => group === 'read').find(isBefore);
    lost.controlBefore = journal
      .latest(BEAT_EVENTS_SEARCHED, ({ group, prominence }) => group === 'control' && prominence === 'major')
      .find(isBefore);
  }

  protected override isDone(): boolean {
    const { delivered, lost } = this.result;
    return delivered !== undefined || (lost !== undefined && (lost.cause.intended || lost.readAfter !== undefined));
  }

  private isIt(writer: number, number: number): boolean {
    return writer === this.record.writer && number === this.record.number;
  }

  private covers({ writer, firstRecord, lastRecord }: RunEvent): boolean {
    return writer === this.record.writer && firstRecord <= this.record.number && this.record.number <= lastRecord;
  }
}
