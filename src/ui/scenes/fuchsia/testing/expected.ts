import { Area } from '../../../../buffers/fuchsia/layout';
import { ProviderState } from '../../../../buffers/fuchsia/provider';
import { findEvent } from '../../../../worker/fuchsia/locate';
import { centreOf, contains } from '../../../canvas/geometry';
import { targetAt } from '../../kit/targets';
import { expectSame, hueOf, isLost, tallyFaults } from '../../testing/contract';
import { layOut } from '../layout';

const RECORDS_CHECKED = 24;

export function traitsOf({ input, simulation }) {
  const isFlow = input.view === 'buffer';
  return {
    showsLoss: isFlow,
    showsOutcome: isFlow,
    isDamaged: simulation.adapter.processes[0].engine?.buffer.isHalted,
  };
}

/** Each record is where its bytes are. Beyond them is what was thrown away, what may not be used, or nothing. */
function* halfFaults({ drawn, targets, simulation }, { provider, engine, contents }, { row, grid }) {
  const records = contents.areas[row.area];
  const pointAt = (offset) => grid.pointAt(offset - records.start);
  const [first, last] = [grid.start, grid.end].map((offset) => records.indexAt(records.start + offset));
  for (let index = first + 1; index < last; index += Math.ceil((last - first) / RECORDS_CHECKED)) {
    const [writer, number] = [records.writerAt(index), records.numberAt(index)];
    const point = pointAt(records.offsetAt(index) + (records.offsetAt(index + 1) - records.offsetAt(index)) * 0.47);
    if (row.cellBytes > 0 || writer < 0 || drawn.fillsAt(point).length < 3) continue;
    const fate = simulation.ledger.fateOf(writer, number);
    const look = isLost(fate) ? 'hatch' : hueOf(simulation, writer, fate === 'inBuffer' ? 'hue' : 'tint');
    yield* expectSame(`the look of record ${index} of area ${row.area}`, drawn.lookAt(point), look);
    const { subject } = targetAt(targets, point) ?? {};
    yield* expectSame(`the target at record ${index}`, `${subject?.writer} ${subject?.number}`, `${writer} ${number}`);
  }
  const [cursor] = grid.shapesOf(records.end - records.start, records.end - records.start + 1);
  const isWritten =
    provider.tracingEngine !== undefined && engine.buffer.currentHalf === row.area && !engine.buffer.marks[row.area];
  const hasCursor = drawn.fills.some(
    ({ paint, box }) =>
      paint === 'ink' &&
      cursor &&
      Math.abs(box.x - cursor.x - 1) < 0.1 &&
      Math.abs(box.width - 7) < 0.1 &&
      contains(box, { x: box.x, y: centreOf(cursor).y }),
  );
  if (cursor && provider.state !== ProviderState.stopping)
    yield* expectSame(`whether area ${row.area} has the cursor`, hasCursor, isWritten);
  const beyond = records.end + 0.6 * grid.rowBytes;
  const isInside = (offset) => offset - records.start < grid.end - 64 && offset - records.start > grid.start;
  if (!isInside(beyond) || Math.abs(beyond - records.discardedEnd) * grid.pxPerByte < 2) return;
  const { x, width } = grid.area;
  if (Math.min(pointAt(beyond).x - x, x + width - pointAt(beyond).x) < 2) return;
  const discarded = simulation.ledger.flight ? 'stripes' : 'hatch';
  const rest = engine.buffer.marks[row.area] ? 'dots' : beyond < records.discardedEnd ? discarded : undefined;
  yield* expectSame(`the rest of area ${row.area}`, drawn.lookAt(pointAt(beyond)), rest);
}

/** A written event flies to where its record is. */
function* writeFaults({ input, simulation }) {
  for (const { writer, firstRecord, args } of input.recent(['event_written']).slice(-4)) {
    const place = findEvent(simulation.adapter, writer, firstRecord);
    if (place === undefined) continue;
    const [start, end] = [place.index, place.index + 1].map((index) =>
      place.contents.areas[place.area].offsetAt(index),
    );
    yield* expectSame(
      'the place of a write',
      `${args.area}: ${args.offset}+${args.sizeBytes}`,
      `${place.area}: ${start}+${end - start}`,
    );
  }
}

function* protocolFaults({ drawn }, { provider, engine, id, hasCrashed }, { states, headerTable }) {
  const current = drawn.texts
    .filter(({ paint, text }) => paint === 'onInk' && text in ProviderState)
    .map(({ text }) => text);
  const state = Object.keys(ProviderState).find((name) => ProviderState[name] === provider.state);
  if (states) yield* expectSame('the filled state', current.join(), id === 0 || hasCrashed ? '' : state);
  if (!headerTable || !engine) return;
  const { box } = drawn.texts.find(({ text }) => text === 'wrapped_count');
  const row = drawn.textsIn({ ...headerTable, y: centreOf(box).y, height: 1 });
  yield* expectSame('the live wrapped_count', row.at(-1), String(engine.buffer.wrappedCount));
}

export function* faultsOf(still) {
  const { input, drawn, simulation } = still;
  const [process] = simulation.adapter.processes;
  yield* writeFaults(still);
  if (input.view === 'buffer') yield* tallyFaults(still);
  if (input.view === 'buffer' && drawn.says(/^(Registry|wrapped_count|Initialize)$/))
    yield 'the Buffer view shows the protocol';
  if (still.isShrunk) return;
  const layout = layOut(input);
  yield* protocolFaults(still, process, layout);
  for (const area of process.contents ? (layout.buffer?.areas ?? []) : []) {
    if (area.row.area !== Area.durable) yield* halfFaults(still, process, area);
  }
  const isStalled = simulation.adapter.session.schedule.stalledUntilNs > input.nowNs;
  if (layout.flow?.manager) yield* expectSame('whether the manager looks stalled', drawn.says('stalled'), isStalled);
  const isDropping = process.dropReason >= 0 && process.provider.state === ProviderState.started;
  if (
    layout.flow &&
    isDropping !== drawn.says('Dropping new events') &&
    process.provider.state !== ProviderState.stopping
  ) {
    yield `it ${isDropping ? 'does not say' : 'says'} that events are being dropped`;
  }
}
