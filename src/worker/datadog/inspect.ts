import { priorityName } from '../../buffers/datadog/priority';
import { formatTraceId, TraceField } from '../../buffers/datadog/trace-table';
import { isFlushMarker } from '../../buffers/datadog/trace-worker';
import type { Deque } from '../../buffers/deque';
import { glossary } from '../../content/datadog/explanations';
import { AGENT_STATE_LABELS, formatStatus } from '../../content/datadog/states';
import { formatBytes, formatClock, formatCount, formatCountOf, formatShare, UNSET } from '../../content/words/format';
import { DATADOG_CAUSES } from '../../pipeline/datadog/vocabulary';
import type { Fact, Inspection, InspectionSection, RecordId, Subject } from '../protocol';
import { type DatadogRun, findTrace, type FoundTrace, recordOfTrace } from './find-trace';
import { inspectPoint, inspectPoints } from './inspect-points';
import { QUEUE_NAMES } from './tables';

const LISTED_TRACES = 24;

function nameOf({ roster }: DatadogRun, { writer, number }: RecordId): string {
  return `${roster.writers[writer].letter}·${number}`;
}

function listTraces(run: DatadogRun, items: Deque<number>): InspectionSection[] {
  const { table } = run.adapter.tracer.books;
  const rows = Array.from({ length: Math.min(items.length, LISTED_TRACES) }, (_, index) => {
    const trace = items.at(index);
    if (isFlushMarker(trace)) return { cells: ['flush marker', UNSET, UNSET] };
    const record = recordOfTrace(run, trace);
    const priority = String(table.get(trace, TraceField.priority));
    const cells = [nameOf(run, record), priority, formatBytes(table.get(trace, TraceField.sizeBytes))];
    return { cells, opens: { type: 'record', ...record } as const };
  });
  const title = items.length > LISTED_TRACES ? `The oldest ${LISTED_TRACES}` : 'Oldest first';
  return rows.length === 0 ? [] : [{ title, columns: ['Trace', 'Priority', 'Size'], rows }];
}

function whereabouts({ place, index }: FoundTrace): Omit<Fact, 'label'> {
  switch (place) {
    case 'thread':
      return { value: index === 0 ? 'With its thread, which spins for room' : 'Held up behind a blocked trace' };
    case 'primary':
    case 'secondary':
      return {
        value: `In ${place}, with ${formatCount(index)} ahead`,
        opens: { type: 'queue', queue: QUEUE_NAMES.indexOf(place) } as const,
      };
    case 'worker':
      return { value: 'With the worker', opens: { type: 'worker' } as const };
    case 'buffer':
      return { value: 'In the payload buffer', opens: { type: 'payload', isInFlight: 0 } as const };
    case 'inFlight':
      return { value: 'In the payload being sent', opens: { type: 'payload', isInFlight: 1 } as const };
  }
}

function inspectTrace(run: DatadogRun, record: RecordId): Inspection | undefined {
  const found = findTrace(run, record);
  if (found === undefined) return undefined;
  const read = (field: number): number => run.adapter.tracer.books.table.get(found.trace, field);
  const priority = read(TraceField.priority);
  const isWritten = found.place !== 'thread' || found.index === 0;
  const facts = [
    { label: 'Where', ...whereabouts(found) },
    { label: 'trace_id', value: formatTraceId(read(TraceField.idHigh32), read(TraceField.idLow32)) },
    { label: 'Priority', value: isWritten ? `${priority} (${priorityName(priority)})` : 'not set yet' },
    { label: 'Force-keep', value: read(TraceField.forceKeep) ? 'yes' : 'no' },
    { label: 'Spans', value: formatCount(read(TraceField.spanCount)) },
    { label: 'Encoded size', value: formatBytes(read(TraceField.sizeBytes)) },
  ];
  return {
    title: `Trace ${nameOf(run, record)}`,
    writer: record.writer,
    sections: [{ title: 'In the tracer', facts }],
  };
}

function inspectQueue(run: DatadogRun, isPrimary: boolean): Inspection {
  const { writer } = run.adapter.tracer;
  const name = isPrimary ? 'primary' : 'secondary';
  const items = writer.queues[name];
  const overflow = isPrimary ? DATADOG_CAUSES.queue_overflow : DATADOG_CAUSES.secondary_overflow;
  const overflowed = run.ledger.losses.find(({ cause }) => cause === overflow)?.count ?? 0;
  const blocks = isPrimary && writer.queues.strategy === 'ENSURE_TRACE';
  const facts: Fact[] = [
    { label: 'Slots in use', value: `${formatCount(items.length)} of ${formatCount(writer.queues.capacity)}` },
    { label: 'When full', value: blocks ? 'Blocks the thread' : 'Refuses the new trace' },
    blocks
      ? { label: 'Blocked threads', value: formatCount(writer.blockedTraceCount) }
      : {
          label: 'Overflowed',
          value: formatCountOf(overflowed, 'trace'),
          isLoss: overflowed > 0,
          opens: { type: 'point', name: 'trace_dropped_buffer_overflow' } as const,
        },
  ];
  return {
    title: isPrimary ? 'Primary queue' : 'Secondary queue',
    sections: [
      { title: 'What it is', text: glossary[`${name} queue`] },
      { title: 'Now', facts },
      ...listTraces(run, items),
    ],
  };
}

function inspectPayload(run: DatadogRun, isInFlight: boolean): Inspection {
  const { agent, tracer } = run.adapter;
  const { dispatcher } = tracer.writer;
  const payload = isInFlight ? dispatcher.inFlight : dispatcher.buffer;
  const { droppedTraces, droppedSpans } = isInFlight ? payload : tracer.books;
  const title = isInFlight ? 'Payload in flight' : 'Payload buffer';
  if (isInFlight && !dispatcher.isSending)
    return { title, sections: [{ title: 'Now', text: 'No send is in progress.' }] };
  const facts = isInFlight
    ? [
        { label: 'Request', value: 'PUT /v0.4/traces' },
        { label: 'Size', value: formatCountOf(payload.sizeBytes, 'byte') },
        { label: 'Began at', value: formatClock(agent.sendStartedNs, run.durationNs) },
        { label: 'Times out at', value: formatClock(agent.deadlineNs, run.durationNs) },
      ]
    : [{ label: 'Used', value: `${formatBytes(payload.contentBytes)} of ${formatBytes(dispatcher.capacityBytes)}` }];
  const headers = [
    `X-Datadog-Trace-Count: ${payload.traces.length}`,
    `Datadog-Client-Dropped-P0-Traces: ${droppedTraces}`,
    `Datadog-Client-Dropped-P0-Spans: ${droppedSpans}`,
  ];
  const headerRows = headers.map((header) => ({ cells: [header] }));
  return {
    title,
    sections: [
      { title: 'Now', facts },
      { title: isInFlight ? 'It carries' : 'If sent now, it would carry', columns: ['Header'], rows: headerRows },
      ...listTraces(run, payload.traces),
    ],
  };
}

function inspectWorker(run: DatadogRun): Inspection {
  const { worker, state, queues } = run.adapter.tracer.writer;
  const facts: Fact[] = [
    { label: 'Worker', value: worker.activity },
    { label: 'RemoteWriter', value: state },
    { label: 'Strategy', value: queues.strategy },
    { label: 'Dropping policy', value: queues.isDropping ? 'active' : 'inactive' },
    { label: 'Interval began at', value: formatClock(worker.lastTimedFlushNs, run.durationNs) },
  ];
  if (worker.held !== undefined && !isFlushMarker(worker.held)) {
    const record = recordOfTrace(run, worker.held);
    facts.push({ label: 'In hand', value: nameOf(run, record), opens: { type: 'record', ...record } as const });
  }
  const text =
    'It waits up to 100 ms for primary and drains it, drains secondary, and sends if the flush interval has passed. It drains nothing while it sends.';
  return {
    title: 'RemoteWriter and its worker',
    sections: [
      { title: "The worker's cycle", text },
      { title: 'Now', facts },
    ],
  };
}

function inspectAgent({ adapter: { agent, reports, tracer } }: DatadogRun): Inspection {
  const { dropsReported, dropsVanished } = tracer.writer.dispatcher;
  const facts = [
    { label: 'State', value: AGENT_STATE_LABELS[agent.state] },
    { label: 'Latest answer', value: reports.lastStatus === undefined ? UNSET : formatStatus(reports.lastStatus) },
    { label: 'Traces received', value: formatCount(tracer.books.points.traces_sent_successfully.traceCount) },
    { label: 'Drops it was told of', value: formatCount(dropsReported) },
    { label: 'Drops it will never hear of', value: formatCount(dropsVanished) },
    { label: 'Sample rate it has set', value: formatShare(tracer.agentSampler.rate) },
  ];
  return {
    title: 'Datadog Agent',
    sections: [
      { title: 'What it is', text: glossary.Agent },
      { title: 'Now', facts },
    ],
  };
}

export function inspect(run: DatadogRun, subject: Subject): Inspection | undefined {
  switch (subject.type) {
    case 'record':
      return inspectTrace(run, { writer: Number(subject.writer), number: Number(subject.number) });
    case 'queue':
      return inspectQueue(run, subject.queue === 0);
    case 'payload':
      return inspectPayload(run, subject.isInFlight === 1);
    case 'worker':
      return inspectWorker(run);
    case 'agent':
      return inspectAgent(run);
    case 'point':
      return inspectPoint(run, String(subject.name));
    case 'points':
      return inspectPoints(run);
    default:
      return undefined;
  }
}
