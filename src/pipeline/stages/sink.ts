import { type Nanoseconds } from '../../units';
import type { Checks, Tally } from '../run/checks';
import type { Clock } from '../run/clock';
import { DelayHistogram } from '../ledger/delay-histogram';
import { DeliveryTape } from '../ledger/delivery-tape';
import type { Ledger } from '../ledger/ledger';
import { Random, Stream } from '../run/random';
import type { Reporter } from '../events/reporter';
import type { Roster } from './roster';
import type { Scenario } from '../scenario/scenario';
import { CORE_CAUSES, CORE_EVENTS, defineCheck, NONE } from '../events/vocabulary';

const IN_ORDER = defineCheck('alwaysOrUnreachable', 'Records of one writer arrive in order');
const DELIVERY = defineCheck('reachable', 'A record reaches the sink');

/** How far back to look for an accidental loss among records that the sampler skipped. */
const GAP_SEARCH_LIMIT = 64;

export interface SinkHost {
  readonly scenario: Scenario;
  readonly roster: Roster;
  readonly clock: Clock;
  readonly reporter: Reporter;
  readonly checks: Checks;
  readonly ledger: Ledger;
}

/** Where records end up. A send that fails loses everything it carries. */
export class Sink {
  receivedCount = 0;
  receivedBytes = 0;
  readonly delays = new DelayHistogram();
  readonly tape = new DeliveryTape();
  /** A send that begins at this time or later is sure to succeed. */
  sureFromNs: number;
  private isSendFailing = false;
  private failsUntilNs = 0;
  private readonly random: Random;
  private readonly lastRecords: Int32Array;
  private readonly inOrder: Tally;
  private readonly delivery: Tally;

  constructor(private readonly host: SinkHost) {
    this.sureFromNs = host.scenario.sink.failureShare > 0 ? Infinity : 0;
    this.random = new Random(host.scenario.seed, Stream.sink);
    this.lastRecords = new Int32Array(host.roster.writers.length);
    this.inOrder = host.checks.declare(IN_ORDER);
    this.delivery = host.checks.declare(DELIVERY);
  }

  failFor(durationNs: Nanoseconds): void {
    this.failsUntilNs = Math.max(this.failsUntilNs, this.host.clock.nowNs + durationNs);
    this.sureFromNs = Math.max(this.sureFromNs, this.failsUntilNs);
    this.host.reporter.emit(CORE_EVENTS.sink_failing, NONE, NONE, NONE, durationNs);
  }

  /** Decides the outcome of the records received from now until the next call. */
  beginSend(): void {
    const { failureShare } = this.host.scenario.sink;
    this.isSendFailing =
      this.host.clock.nowNs < this.failsUntilNs || (failureShare > 0 && this.random.fraction() < failureShare);
    if (this.isSendFailing) this.host.reporter.emit(CORE_EVENTS.send_failed, NONE, NONE, NONE);
  }

  receive(writer: number, number: number, sizeBytes: number, producedNs: number, isUsable: boolean): void {
    const { ledger } = this.host;
    if (this.isSendFailing) return ledger.loseInLink(writer, number, CORE_CAUSES.sink_failed);
    ledger.deliver(writer, number, isUsable);
    this.accept(writer, number, sizeBytes, producedNs, isUsable);
  }

  /** Takes a record that the ledger has already counted as delivered. */
  accept(writer: number, number: number, sizeBytes: number, producedNs: number, isUsable: boolean): void {
    const { reporter, clock } = this.host;
    const previous = this.lastRecords[writer];
    this.inOrder.evaluate(number > previous);
    this.delivery.evaluate();
    if (number > previous) this.lastRecords[writer] = number;
    const afterGap = number > previous + 1 && this.followsLoss(writer, previous, number);
    this.tape.add(writer, number, afterGap, isUsable, reporter.beatCount);
    this.delays.add(clock.nowNs - producedNs);
    this.receivedCount++;
    this.receivedBytes += sizeBytes;
    reporter.observer?.onDelivered?.(writer, number, sizeBytes, producedNs, isUsable);
  }

  private followsLoss(writer: number, previous: number, number: number): boolean {
    for (let skipped = number - 1; skipped > Math.max(previous, number - GAP_SEARCH_LIMIT); skipped--) {
      const fate = this.host.ledger.fateOf(writer, skipped);
      if (typeof fate === 'object' && !fate.intended) return true;
    }
    return false;
  }
}
