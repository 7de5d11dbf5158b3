import { isUnsampled } from './priority';
import { AgentRateSampler, passesGate, RuleSampler, type SamplingEffect } from './priority-samplers';
import { RemoteWriter, type WriterOptions } from './remote-writer';
import { TraceBooks } from './trace-books';
import { TraceField } from './trace-table';
import type { WriterListener } from './writer-listener';

export interface TracerOptions extends WriterOptions {
  sampling: SamplingEffect;
  /** How many traces a rule may keep in a second. */
  ruleLimitPerSecond: number;
}

/** What a sampling rule said of a trace. With no rule, the Agent's rate decides. */
export type RuleVerdict = 'keep' | 'drop' | 'noRule';

/** CoreTracer.write and all that lies behind it: priority, gate, queues, worker, payload. */
export class Tracer {
  readonly books: TraceBooks;
  readonly writer: RemoteWriter;
  readonly agentSampler = new AgentRateSampler();
  private readonly ruleSampler: RuleSampler;

  constructor(
    readonly options: TracerOptions,
    listener: WriterListener,
  ) {
    this.books = new TraceBooks(listener);
    this.writer = new RemoteWriter(options, this.books);
    this.ruleSampler = new RuleSampler(options.ruleLimitPerSecond);
  }

  /** Takes a finished trace: a row of `books.table` with everything but its priority filled in. */
  write(trace: number, verdict: RuleVerdict, nowNs: number): void {
    const { table, points } = this.books;
    const priority =
      verdict === 'noRule'
        ? this.agentSampler.priorityOf(table.get(trace, TraceField.idHigh32), table.get(trace, TraceField.idLow32))
        : this.ruleSampler.priorityOf(verdict === 'keep', nowNs);
    table.set(trace, TraceField.priority, priority);
    if (passesGate(this.options.sampling, !isUnsampled(priority), table.get(trace, TraceField.forceKeep) !== 0)) {
      points.trace_accepted_by_sampling.hitByTrace(table, trace, nowNs);
      this.writer.write(trace, nowNs);
    } else {
      this.books.refuse(trace, 'sampling', nowNs);
    }
  }
}
