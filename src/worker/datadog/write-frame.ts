import { accountForLoss } from '../../buffers/datadog/loss-accounting';
import type { Payload } from '../../buffers/datadog/payload';
import { TraceField } from '../../buffers/datadog/trace-table';
import { isFlushMarker } from '../../buffers/datadog/trace-worker';
import { NONE } from '../../pipeline/events/vocabulary';
import type { FrameWriter } from '../frame/frame-writer';
import type { RecordId, SceneRequest } from '../protocol';
import { type DatadogRun, findTrace, recordOfTrace } from './find-trace';
import * as tables from './tables';

/** How much of the scene there must be for each cell of a queue, in square pixels. */
const SCENE_AREA_PER_CELL = 170;
const MAX_CELLS = 1024;
const MAX_SLICES = 48;

function recordOfItem(run: DatadogRun, item: number | undefined): RecordId {
  return item === undefined || isFlushMarker(item) ? { writer: NONE, number: NONE } : recordOfTrace(run, item);
}

function writeTracer(frame: FrameWriter, run: DatadogRun): void {
  const { adapter } = run;
  const { agent, reports } = adapter;
  const { state, queues, worker, dispatcher } = adapter.tracer.writer;
  const { flushIntervalNs } = worker.options;
  const held = recordOfItem(run, worker.held);
  frame.add(tables.TRACER, {
    writerState: tables.WRITER_STATES.indexOf(state),
    isDropping: queues.isDropping,
    workerActivity: tables.WORKER_ACTIVITIES.indexOf(worker.activity),
    heldWriter: held.writer,
    heldNumber: held.number,
    flushDueNs: flushIntervalNs > 0 && state !== 'closed' ? worker.lastTimedFlushNs + flushIntervalNs : NaN,
    agentState: tables.AGENT_STATES.indexOf(agent.state),
    sendDeadlineNs: dispatcher.isSending ? agent.deadlineNs : NaN,
    lastStatus: reports.lastStatus ?? NaN,
  });
}

function writeThreads(frame: FrameWriter, { adapter, roster }: DatadogRun): void {
  const rows = roster.rows.map(() => ({ blocked: 0, backlog: 0 }));
  adapter.threads.all.forEach(({ blockedOn, backlog }, writer) => {
    const row = rows[roster.writers[writer].row];
    row.blocked += Number(blockedOn !== undefined);
    row.backlog += backlog.length;
  });
  for (const row of rows) frame.add(tables.THREADS, row);
}

function writeQueues(frame: FrameWriter, run: DatadogRun, { widthPx, heightPx }: SceneRequest): void {
  const { queues } = run.adapter.tracer.writer;
  const { capacity } = queues;
  const cellsThatFit = 2 ** Math.floor(Math.log2(Math.max(1, (widthPx * heightPx) / SCENE_AREA_PER_CELL)));
  const cellCount = Math.min(capacity, cellsThatFit, MAX_CELLS);
  const slotsPerCell = capacity / cellCount;
  tables.QUEUE_NAMES.forEach((name, queue) => {
    const items = queues[name];
    frame.add(tables.QUEUES, { length: items.length, capacity, cellCount });
    for (let cell = 0; cell * slotsPerCell < items.length; cell++) {
      frame.add(tables.QUEUE_CELLS, { queue, cell, ...recordOfItem(run, items.at(cell * slotsPerCell)) });
    }
  });
}

function writePayload(frame: FrameWriter, run: DatadogRun, payload: Payload, isInFlight: boolean): void {
  const { books } = run.adapter.tracer;
  const { traces, contentBytes } = payload;
  const { droppedTraces } = isInFlight ? payload : books;
  frame.add(tables.PAYLOADS, { traceCount: traces.length, contentBytes, droppedTraces });
  // A power of two, so that the sample holds still while the payload grows.
  const stride = 2 ** Math.ceil(Math.log2(Math.max(1, traces.length / MAX_SLICES)));
  for (let index = 0; index < traces.length; index += stride) {
    const trace = traces.at(index);
    const share =
      stride === 1
        ? books.table.get(trace, TraceField.sizeBytes) / contentBytes
        : Math.min(stride, traces.length - index) / traces.length;
    frame.add(tables.PAYLOAD_SLICES, { isInFlight, ...recordOfTrace(run, trace), share });
  }
}

function writeMarked(frame: FrameWriter, run: DatadogRun, { followed, selection }: SceneRequest): void {
  const selected =
    selection?.type === 'record' ? { writer: Number(selection.writer), number: Number(selection.number) } : undefined;
  for (const record of [followed, selected].filter((each) => each !== undefined)) {
    const found = findTrace(run, record);
    if (found) frame.add(tables.MARKED, { ...record, place: tables.PLACES.indexOf(found.place), index: found.index });
  }
}

function writeAccounting(frame: FrameWriter, { adapter, scenario }: DatadogRun): void {
  const { total, accepted, lost, success, lossRate, samplingRate, sendSuccessRate, breakdown } = accountForLoss(
    adapter.tracer,
  );
  const counts = { total, accepted, lost, success, ...breakdown };
  const real = Object.entries(counts).map(([name, count]) => [name, Math.round(count * scenario.scale)]);
  frame.add(tables.ACCOUNTING, {
    ...(Object.fromEntries(real) as typeof counts),
    lossRate,
    samplingRate,
    sendSuccessRate,
  });
}

export function writeFrame(frame: FrameWriter, run: DatadogRun, request: SceneRequest): void {
  const { buffer, inFlight } = run.adapter.tracer.writer.dispatcher;
  writeTracer(frame, run);
  writeThreads(frame, run);
  writeQueues(frame, run, request);
  writePayload(frame, run, buffer, false);
  writePayload(frame, run, inFlight, true);
  writeMarked(frame, run, request);
  writeAccounting(frame, run);
}
