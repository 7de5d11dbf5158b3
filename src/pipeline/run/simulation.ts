import { NS_PER_SECOND, msToNs } from '../../units';
import type { BufferAdapter, BufferDefinition, BufferHost, InterventionOf } from '../adapters/buffer-adapter';
import { findBuffer } from '../adapters/buffer-registry';
import { Checks, type Tally } from './checks';
import { type Actor, Clock } from './clock';
import { CostMeter } from './cost-meter';
import { flightOf } from '../flight/flight-of';
import { History } from './history';
import { LossHistory } from './loss-history';
import { Ledger } from '../ledger/ledger';
import { LINK_EVENTS } from '../link/vocabulary';
import { createLink } from '../link/create-link';
import type { Link } from '../link/link';
import { Reporter } from '../events/reporter';
import { buildRoster, type Roster } from '../stages/roster';
import { Sampler } from '../stages/sampler';
import type { Scenario } from '../scenario/scenario';
import { CORE_INTERVENTIONS } from '../scenario/stage-settings';
import { Sink } from '../stages/sink';
import { type Position } from './position';
import { type Cause, CORE_CAUSES, CORE_EVENTS, defineCheck, type EventKind, NONE } from '../events/vocabulary';
import type { OfferedRecord } from '../stages/offered-record';
import { Workload } from '../stages/workload';

export const LEDGER_BALANCES = defineCheck('always', 'Produced equals delivered plus held plus lost');
export const RECORDS_INTACT = defineCheck('alwaysOrUnreachable', 'What comes out is what was written');
export const NOTHING_UNEXPLAINED = defineCheck(
  'alwaysOrUnreachable',
  'The buffer accounts for every record it was given',
);

/** Winding down may outlast the workload, but not without end. */
const MIN_DRAIN_LIMIT_NS = 600 * NS_PER_SECOND;
const DRAIN_LIMIT_DURATIONS = 10;

const Wake = { intervene: 0, endWorkload: 1, giveUp: 2, end: 3, capture: 4 };

/** One run of one scenario: workload → sampler → buffer → link → sink, with the ledger watching. */
export class Simulation implements BufferHost, Actor {
  readonly seed: number;
  readonly durationNs: number;
  readonly definition: BufferDefinition;
  readonly roster: Roster;
  readonly eventKinds: readonly EventKind[];
  readonly clock = new Clock();
  readonly reporter = new Reporter(this.clock);
  readonly checks = new Checks(this.reporter);
  readonly costs: CostMeter;
  readonly ledger: Ledger;
  readonly sink: Sink;
  readonly link: Link;
  readonly adapter: BufferAdapter;
  readonly history: History;
  readonly lossHistory = new LossHistory(this);
  isEnded = false;
  private readonly workload: Workload;
  private readonly sampler: Sampler;
  private readonly balances: Tally;
  private readonly intact: Tally;
  private readonly explained: Tally;
  private readonly isLinkFree: boolean;
  private offeredCount = 0;
  private isBufferFinished = false;
  private isAtBeat = true;

  /** The scenario must come from `parseScenario`. Tests may bring a buffer of their own. */
  constructor(
    readonly scenario: Scenario,
    definition = findBuffer(scenario.buffer.kind),
  ) {
    if (definition === undefined) throw new Error(`No buffer is registered as ${scenario.buffer.kind}`);
    this.definition = definition;
    this.seed = scenario.seed;
    this.durationNs = msToNs(scenario.durationMs);
    this.roster = buildRoster(scenario.workload.groups);
    this.costs = new CostMeter(this.clock, this.roster.writers.length);
    const eventTables: Record<string, EventKind>[] = [CORE_EVENTS, LINK_EVENTS, definition.events];
    this.eventKinds = Object.freeze(eventTables.flatMap((table) => Object.values(table)));
    this.balances = this.checks.declare(LEDGER_BALANCES);
    this.intact = this.checks.declare(RECORDS_INTACT);
    this.explained = this.checks.declare(NOTHING_UNEXPLAINED);
    const causes: Cause[] = [...Object.values(CORE_CAUSES), ...Object.values(definition.causes)];
    const flight = flightOf(scenario, definition);
    this.ledger = new Ledger(Object.freeze(causes), this.roster, this.durationNs, this.reporter, this.checks, flight);
    this.sink = new Sink(this);
    this.link = createLink(scenario.link, this);
    this.isLinkFree = scenario.link.mode === 'free';
    this.sampler = new Sampler(scenario.sampler, scenario.seed);
    this.adapter = definition.createAdapter(this);
    this.history = new History(this);
    this.workload = new Workload(this);
    scenario.interventions.forEach(({ atMs }, index) => {
      if (msToNs(atMs) < this.durationNs) this.clock.at(msToNs(atMs), this, Wake.intervene, index);
    });
    flight?.triggers.forEach(({ captureNs }, turn) => this.clock.at(captureNs, this, Wake.capture, turn));
    this.clock.at(this.durationNs, this, Wake.endWorkload);
  }

  get linkHasRoom(): boolean {
    return this.link.hasRoom;
  }

  /** The earliest position that this state can be run on to. */
  get position(): Position {
    return this.isAtBeat ? { ...this.reporter.lastBeat } : this.reporter.positionAfterTask();
  }

  /** Runs the next task, or piece of a long one, and says whether that completed a beat. The run must not have ended. */
  step(): boolean {
    this.clock.runNextTask();
    this.isAtBeat = !this.clock.isMidTask && this.reporter.closeTask();
    if (!this.isAtBeat) return false;
    this.history.noteBeat(this.reporter.beatCount);
    this.lossHistory.noteBeat();
    const { held, lostByAccident, lostOnPurpose } = this.ledger;
    // Each term is kept by a different stage.
    this.balances.evaluate(this.offeredCount === this.sink.receivedCount + held + lostByAccident + lostOnPurpose);
    return true;
  }

  /** Whether the next task belongs at or before a position. */
  isShortOf({ atNs, beat }: Position): boolean {
    if (this.clock.isMidTask) return true;
    const dueNs = this.clock.nextDueNs;
    return !this.isEnded && (dueNs < atNs || (dueNs === atNs && this.reporter.beatsAt(atNs) < beat));
  }

  runTo(position: Position): this {
    while (this.isShortOf(position)) this.step();
    return this;
  }

  runToEnd(): this {
    while (!this.isEnded) this.step();
    return this;
  }

  offer(record: OfferedRecord): void {
    this.offeredCount++;
    this.reporter.observer?.onProduced?.(record);
    const cause = this.sampler.verdict(record);
    if (cause === undefined) this.adapter.offer(record);
    else if (this.adapter.offerUnsampled) this.adapter.offerUnsampled(record, cause);
    else this.ledger.lose(record.writer, record.number, record.number, cause);
  }

  deliver(writer: number, number: number, sizeBytes: number, producedNs: number, isUsable: boolean): void {
    const { ledger, sink } = this;
    // Over a free link to a sound sink nothing can come between the buffer and delivery, so they are one step.
    const isDirect =
      this.isLinkFree && this.clock.nowNs >= sink.sureFromNs && this.reporter.observer?.onHandedOver === undefined;
    if (isDirect && ledger.deliverFromBuffer(writer, number, isUsable))
      sink.accept(writer, number, sizeBytes, producedNs, isUsable);
    else if (ledger.handOver(writer, number)) this.link.send(writer, number, sizeBytes, producedNs, isUsable);
  }

  verified(isIntact: boolean): void {
    this.intact.evaluate(isIntact);
  }

  onLinkRoom(): void {
    this.adapter.onLinkRoom();
  }

  /** The link calls this whenever it has passed on all that it holds. */
  onLinkEmpty(): void {
    if (this.isBufferFinished) this.clock.after(0, this, Wake.end);
  }

  bufferFinished(): void {
    if (this.isBufferFinished) return;
    this.isBufferFinished = true;
    this.explained.evaluate(this.ledger.held === this.ledger.inLink);
    if (this.ledger.inLink === 0) this.onLinkEmpty();
  }

  wake(code: number, index: number): void {
    if (code === Wake.intervene) return this.intervene(index);
    if (code === Wake.capture) return this.capture(index);
    if (code !== Wake.endWorkload) return this.end();
    this.reporter.emit(CORE_EVENTS.workload_ended, NONE, NONE, NONE);
    this.clock.after(Math.max(MIN_DRAIN_LIMIT_NS, this.durationNs * DRAIN_LIMIT_DURATIONS), this, Wake.giveUp);
    this.adapter.stop();
  }

  private end(): void {
    this.ledger.loseAll(CORE_CAUSES.undrained);
    this.reporter.emit(CORE_EVENTS.run_ended, NONE, NONE, NONE, this.ledger.produced, this.ledger.delivered);
    this.isEnded = true;
  }

  private intervene(index: number): void {
    const intervention = this.scenario.interventions[index];
    const { action, writer } = intervention;
    const hasTarget = typeof writer !== 'number' || writer < this.roster.writers.length;
    const { flight } = this.ledger;
    const turn = flight?.triggers.findIndex((trigger) => trigger.index === index) ?? -1;
    if (flight !== undefined && turn >= 0) {
      flight.triggered(turn);
      this.reporter.emit(CORE_EVENTS.triggered, NONE, NONE, NONE, flight.triggers[turn].captureNs - this.clock.nowNs);
    } else if (hasTarget && action !== 'trigger' && Object.hasOwn(CORE_INTERVENTIONS, action)) {
      this.interveneInCore(intervention as InterventionOf<typeof CORE_INTERVENTIONS>);
    } else if (hasTarget && Object.hasOwn(this.definition.interventions, action)) {
      this.adapter.intervene(intervention);
    } else {
      this.reporter.emit(CORE_EVENTS.intervention_ignored, NONE, NONE, NONE, index);
    }
  }

  private capture(turn: number): void {
    this.ledger.flight?.captureBegan(turn);
    this.adapter.capture?.();
  }

  private interveneInCore(intervention: InterventionOf<typeof CORE_INTERVENTIONS>): void {
    switch (intervention.action) {
      case 'burst':
        return this.workload.burst(intervention.writer, intervention.factor, msToNs(intervention.durationMs));
      case 'huge-record':
        return this.workload.hugeRecord(intervention.writer, intervention.sizeBytes);
      case 'fail-sink':
        return this.sink.failFor(msToNs(intervention.durationMs));
    }
  }
}
