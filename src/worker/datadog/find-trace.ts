import { TraceField } from '../../buffers/datadog/trace-table';
import { isFlushMarker } from '../../buffers/datadog/trace-worker';
import type { DatadogAdapter } from '../../pipeline/datadog/adapter';
import type { RecordId } from '../protocol';
import type { SimulationOf } from '../view';
import { type Place, PLACES } from './tables';

export type DatadogRun = SimulationOf<DatadogAdapter>;

export interface Items {
  readonly length: number;
  at(index: number): number | undefined;
}

export interface FoundTrace {
  trace: number;
  place: Place;
  index: number;
}

export function recordOfTrace({ adapter }: DatadogRun, trace: number): RecordId {
  const { table } = adapter.tracer.books;
  return { writer: table.get(trace, TraceField.thread), number: table.get(trace, TraceField.sequence) };
}

/** Where a trace is now, if the tracer or its thread still has it. */
export function findTrace(run: DatadogRun, { writer, number }: RecordId): FoundTrace | undefined {
  const thread = run.adapter.threads.all.at(writer);
  if (thread === undefined || run.ledger.fateOf(writer, number) !== 'inBuffer') return undefined;
  const { table } = run.adapter.tracer.books;
  const { queues, worker, dispatcher } = run.adapter.tracer.writer;
  const itemsByPlace: Record<Place, Items> = {
    thread: {
      length: thread.backlog.length + 1,
      at: (index) => (index === 0 ? thread.blockedOn : thread.backlog.at(index - 1)),
    },
    primary: queues.primary,
    secondary: queues.secondary,
    worker: [worker.held].filter((item) => item !== undefined),
    buffer: dispatcher.buffer.traces,
    inFlight: dispatcher.inFlight.traces,
  };
  for (const place of PLACES) {
    const items = itemsByPlace[place];
    for (let index = 0; index < items.length; index++) {
      const trace = items.at(index);
      if (trace === undefined || isFlushMarker(trace) || table.get(trace, TraceField.sequence) !== number) continue;
      if (table.get(trace, TraceField.thread) === writer) return { trace, place, index };
    }
  }
  return undefined;
}
