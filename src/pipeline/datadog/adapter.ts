import type { StatCounters } from '../../buffers/buffer-stats';
import { acceptedTracesBalance, enqueuedTracesBalance } from '../../buffers/datadog/loss-accounting';
import { HTTP_OK } from '../../buffers/datadog/payload';
import { TraceField } from '../../buffers/datadog/trace-table';
import { Tracer } from '../../buffers/datadog/tracer';
import { TRACKING_POINTS, type TrackingPoint } from '../../buffers/datadog/tracking-points';
import { msToNs } from '../../units';
import type { BufferAdapter, BufferHost } from '../adapters/buffer-adapter';
import type { Tally } from '../run/checks';
import type { Actor } from '../run/clock';
import { hashPair } from '../run/random';
import type { Intervention } from '../scenario/scenario';
import { type Cause, CORE_CAUSES } from '../events/vocabulary';
import type { OfferedRecord } from '../stages/offered-record';
import { traceIdHalf } from '../stages/workload';
import { Agent } from './agent';
import { ApplicationThreads } from './application-threads';
import { type DatadogIntervention, type DatadogSettings, MAX_BACKLOG_TRACES } from './settings';
import { TraceReporter, Verdict } from './trace-reporter';
import {
  ACCEPTED_BALANCES,
  DATADOG_COUNTERS,
  type DatadogCounter,
  ENQUEUED_BALANCES,
  DATADOG_EVENTS as EVENTS,
  POINT_CHECKS,
} from './vocabulary';

/** The workload gives only a size, so a trace has one span for each of these. */
const SPAN_BYTES = 256;
/** A queue's slot holds a compressed Java reference. The traces themselves are on the application's heap. */
const SLOT_BYTES = 4;

const Wake = { timer: 0, catchUp: 1 };
const Counter = Object.fromEntries(DATADOG_COUNTERS.map((name, at) => [name, at])) as Record<DatadogCounter, number>;

/** Runs dd-trace-java's tracer in the pipeline: each record is a trace, and each writer an application thread. */
export class DatadogAdapter implements BufferAdapter, Actor {
  readonly tracer: Tracer;
  readonly agent: Agent;
  readonly threads: ApplicationThreads;
  readonly reports: TraceReporter;
  readonly stats: readonly StatCounters[];
  readonly counters = new Float64Array(DATADOG_COUNTERS.length);
  readonly memoryBytes: number;
  /** In the order of TRACKING_POINTS, as are their tallies. */
  readonly points: readonly TrackingPoint[];
  private readonly pointTallies: Tally[];
  private readonly acceptedBalances: Tally;
  private readonly enqueuedBalances: Tally;
  /** The times of the timers on the clock, soonest last. A timer cannot be cancelled, so none is set behind another. */
  private readonly timersNs: number[] = [];
  private isStopping = false;

  constructor(private readonly host: BufferHost<DatadogSettings>) {
    const settings = host.scenario.buffer;
    this.reports = new TraceReporter(host, this);
    this.tracer = new Tracer(
      {
        ...settings,
        ruleLimitPerSecond: settings.ruleLimitPerSecond === 0 ? Infinity : settings.ruleLimitPerSecond,
        flushIntervalNs: msToNs(settings.flushIntervalMs),
        encodeNs: msToNs(settings.encodeMs),
      },
      this.reports,
    );
    this.agent = new Agent(host);
    this.threads = new ApplicationThreads(host.roster.writers.length);
    this.stats = [this.reports.stats];
    this.memoryBytes = settings.payloadBytes + 2 * this.tracer.writer.queues.capacity * SLOT_BYTES;
    this.points = TRACKING_POINTS.map((name) => this.tracer.books.points[name]);
    this.acceptedBalances = host.checks.declare(ACCEPTED_BALANCES);
    this.enqueuedBalances = host.checks.declare(ENQUEUED_BALANCES);
    this.pointTallies = POINT_CHECKS.map((check) => host.checks.declare(check));
    this.setTimer();
  }

  /** Of the fuller queue. */
  utilisation(): number {
    const { primary, secondary, capacity } = this.tracer.writer.queues;
    return Math.max(primary.length, secondary.length) / capacity;
  }

  syncCounters(): void {
    const { counters, points } = this;
    const { books, writer } = this.tracer;
    for (let index = 0; index < points.length; index++) counters[index] = points[index].hitCount;
    counters[Counter.traces_in_sent_payloads] = books.points.traces_sent_successfully.traceCount;
    counters[Counter.traces_in_failed_payloads] = books.points.traces_failed_to_send.traceCount;
    counters[Counter.oversize_traces] = books.lost.oversize;
    counters[Counter.abandoned_traces] = books.lost.abandoned;
    counters[Counter.drop_counts_reported] = writer.dispatcher.dropsReported;
    counters[Counter.drop_counts_vanished] = writer.dispatcher.dropsVanished;
    counters[Counter.primary_queue_length] = writer.queues.primary.length;
    counters[Counter.secondary_queue_length] = writer.queues.secondary.length;
    counters[Counter.blocked_threads] = writer.blockedTraceCount;
  }

  offer(record: OfferedRecord): void {
    this.finishTrace(record, Verdict.kept);
  }

  offerUnsampled(record: OfferedRecord, cause: Cause): void {
    this.finishTrace(record, cause === CORE_CAUSES.rate_limited ? Verdict.rateLimited : Verdict.sampledOut);
  }

  intervene(intervention: Intervention): void {
    this.apply(intervention as DatadogIntervention);
    this.settle();
  }

  onLinkRoom(): void {
    this.setTimer();
  }

  /** The JVM's shutdown hook closes the writer, once the application's threads have finished. */
  stop(): void {
    this.isStopping = true;
    this.settle();
  }

  catchUpLater(thread: number): void {
    if (this.threads.all[thread].backlog.length > 0) this.host.clock.after(0, this, Wake.catchUp, thread);
  }

  wake(code: number, thread: number): void {
    if (code === Wake.timer) this.runTimers();
    else this.catchUp(thread);
    this.settle();
  }

  private finishTrace(record: OfferedRecord, verdict: number): void {
    const trace = this.createTrace(record, verdict);
    const thread = this.threads.all[record.writer];
    if (!thread.isBehind) {
      this.write(trace);
    } else if (this.isStuck(record.writer) || this.threads.backlogCount === MAX_BACKLOG_TRACES) {
      this.reports.neverWritten(trace);
    } else {
      this.threads.holdUp(record.writer, trace);
      this.reports.emitFor(EVENTS.trace_held_up, trace, thread.backlog.length);
    }
    this.settle();
  }

  private isStuck(thread: number): boolean {
    return this.tracer.writer.state === 'closed' && this.threads.all[thread].blockedOn !== undefined;
  }

  private createTrace({ writer, number, atNs, sizeBytes }: OfferedRecord, verdict: number): number {
    const { table } = this.tracer.books;
    const { seed } = this.host.scenario;
    const trace = table.allocate();
    table.set(trace, TraceField.sizeBytes, sizeBytes);
    table.set(trace, TraceField.spanCount, Math.ceil(sizeBytes / SPAN_BYTES));
    table.set(trace, TraceField.idHigh32, traceIdHalf(seed, writer, number, 'high'));
    table.set(trace, TraceField.idLow32, traceIdHalf(seed, writer, number, 'low'));
    table.set(trace, TraceField.thread, writer);
    table.set(trace, TraceField.sequence, number);
    table.set(trace, TraceField.finishedAtNs, atNs);
    table.set(trace, TraceField.verdict, verdict);
    return trace;
  }

  private write(trace: number): void {
    const { table } = this.tracer.books;
    const { sampler, buffer } = this.host.scenario;
    if (buffer.forceKeepShare > 0 && this.tracer.writer.queues.isDropping) {
      const chance = hashPair(table.get(trace, TraceField.idLow32), table.get(trace, TraceField.idHigh32)) / 2 ** 32;
      table.set(trace, TraceField.forceKeep, Number(chance < buffer.forceKeepShare));
    }
    const ruleVerdict = table.get(trace, TraceField.verdict) === Verdict.kept ? 'keep' : 'drop';
    this.tracer.write(trace, sampler.kind === 'all' ? 'noRule' : ruleVerdict, this.host.clock.nowNs);
  }

  private catchUp(index: number): void {
    const thread = this.threads.all[index];
    if (thread.blockedOn !== undefined || thread.backlog.length === 0) return;
    this.write(this.threads.takeOldest(index));
    if (thread.blockedOn === undefined) this.catchUpLater(index);
  }

  private runTimers(): void {
    const { nowNs } = this.host.clock;
    const { writer, agentSampler } = this.tracer;
    const { sampler, buffer } = this.host.scenario;
    this.timersNs.pop();
    const status = this.agent.poll();
    if (status === undefined) return writer.advance(nowNs);
    writer.finishSend(status, nowNs);
    if (status !== HTTP_OK || agentSampler.rate === buffer.agentRate) return;
    agentSampler.setRate(buffer.agentRate);
    if (sampler.kind === 'all') this.reports.emit(EVENTS.agent_rate_applied, buffer.agentRate);
  }

  private apply(intervention: DatadogIntervention): void {
    const { agent, reports } = this;
    const { writer } = this.tracer;
    const durationNs = 'durationMs' in intervention ? msToNs(intervention.durationMs) : 0;
    switch (intervention.action) {
      case 'slow-agent':
        agent.slowFor(durationNs, msToNs(intervention.responseMs));
        return reports.emit(EVENTS.agent_slowed, durationNs, agent.slowResponseNs);
      case 'stall-reader':
        agent.stallFor(durationNs);
        return reports.emit(EVENTS.agent_stalled, durationNs);
      case 'fail-agent':
        agent.failFor(durationNs, intervention.status);
        return reports.emit(EVENTS.agent_failing, durationNs, intervention.status);
      case 'hang-agent':
        agent.hangFor(durationNs);
        return reports.emit(EVENTS.agent_hanging, durationNs);
      case 'switch-policy':
        writer.queues.isDropping = intervention.active ?? !writer.queues.isDropping;
        return reports.emit(EVENTS.policy_switched, Number(writer.queues.isDropping));
      case 'flush':
        reports.emit(EVENTS.flush_requested, Number(writer.state === 'closed'));
        return writer.flush(this.host.clock.nowNs);
      case 'close-writer':
        return this.close();
    }
  }

  private close(): void {
    const { writer } = this.tracer;
    this.reports.emit(EVENTS.close_requested, Number(writer.state !== 'open'), Number(this.isStopping));
    writer.close(this.host.clock.nowNs);
  }

  /** Follows everything that may have changed the tracer. */
  private settle(): void {
    if (this.isStopping) this.windDown();
    const { points, pointTallies } = this;
    for (let index = 0; index < points.length; index++) {
      while (pointTallies[index].trueCount < points[index].hitCount) pointTallies[index].evaluate();
    }
    this.acceptedBalances.evaluate(acceptedTracesBalance(this.tracer));
    this.enqueuedBalances.evaluate(enqueuedTracesBalance(this.tracer));
    this.setTimer();
  }

  private windDown(): void {
    const { writer } = this.tracer;
    if (this.threads.backlogCount > 0) return;
    if (writer.state === 'open' && writer.blockedTraceCount === 0) this.close();
    if (writer.state === 'closed' && !writer.dispatcher.isSending) this.host.bufferFinished();
  }

  private setTimer(): void {
    const { clock } = this.host;
    const atNs = Math.max(clock.nowNs, Math.min(this.tracer.writer.wakeAtNs, this.agent.wakeAtNs));
    if (atNs >= (this.timersNs.at(-1) ?? Infinity)) return;
    this.timersNs.push(atNs);
    clock.at(atNs, this, Wake.timer);
  }
}
