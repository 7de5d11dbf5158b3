import { format } from 'd3-format';
import { isFlushMarker } from '../../../../buffers/datadog/trace-worker';
import { recordOfTrace } from '../../../../worker/datadog/find-trace';
import { centreOf } from '../../../canvas/geometry';
import { expectSame, hueOf, realCount } from '../../testing/contract';
import { slotsOf } from '../draw-queues';
import { layOut } from '../layout';
import { QUEUES } from '../../../../worker/datadog/tables';

/** Which bin, by its words, has each cause. */
const BINS = {
  'never written': ['thread_blocked'],
  'sampled out': ['sampled_out', 'rate_limited'],
  'tracer closed': ['writer_closed'],
  'dropping policy': ['dropped_by_policy'],
  'queue overflow': ['queue_overflow', 'secondary_overflow'],
  'left at close': ['abandoned_at_close'],
  oversize: ['oversize'],
  'send failed': ['send_failed', 'send_timed_out'],
};

function* binFaults({ drawn, simulation }, { exit, box }) {
  const losses = simulation.ledger.losses.filter(({ cause }) => BINS[exit.label].includes(cause.name));
  const count = losses.reduce((sum, loss) => sum + loss.count, 0);
  const counts = [realCount(simulation, count), format('.3~s')(count * simulation.scenario.scale)];
  yield* expectSame(
    `the count of “${exit.label}”`,
    drawn.textsIn(box).find((text) => /^\d/.test(text)),
    counts,
  );
  const look = count === 0 ? undefined : losses[0].cause.intended ? 'stripes' : 'hatch';
  yield* expectSame(`the look of “${exit.label}”`, drawn.lookAt({ x: box.x + 5, y: box.y + 3 }), look);
}

/** A queue fills from its head, and each slot has the hue of the trace that is in it. */
function* queueFaults({ drawn, input, simulation }, box, name, queue) {
  const { queues } = simulation.adapter.tracer.writer;
  const wired = layOut(input).writer.y;
  yield* expectSame(
    `whether ${name} is in line with the writer`,
    box.y < wired && wired < box.y + box.height,
    name === 'primary',
  );
  const slots = slotsOf(box, input.tables.rows(QUEUES)[queue].cellCount);
  for (let slot = 0; slot < slots.length; slot += Math.ceil(slots.length / 24)) {
    const index = (slot * queues.capacity) / slots.length;
    const item = index < queues[name].length ? queues[name].at(index) : undefined;
    const look =
      item === undefined || isFlushMarker(item) ? undefined : hueOf(simulation, recordOfTrace(simulation, item).writer);
    yield* expectSame(`slot ${slot} of ${name}`, drawn.lookAt(centreOf(slots[slot])), look);
  }
}

export function* faultsOf(still) {
  if (still.isShrunk) return;
  const { drawn, simulation } = still;
  const { bins, queues, payload, send, threads, worker } = layOut(still.input);
  const {
    dispatcher,
    worker: { activity },
  } = simulation.adapter.tracer.writer;
  for (const bin of bins) yield* binFaults(still, bin);
  for (const [queue, name] of ['primary', 'secondary'].entries()) yield* queueFaults(still, queues[queue], name, queue);
  const hasHueIn = ({ x, y, width, height }) =>
    drawn.fills.some(
      ({ paint, box }) =>
        paint.startsWith('hue') &&
        box.x > x &&
        box.y > y &&
        box.x + box.width < x + width &&
        box.y + box.height < y + height,
    );
  yield* expectSame('whether the payload holds traces', hasHueIn(payload), dispatcher.buffer.traces.length > 0);
  const aroundSend = {
    x: send.x - send.radius,
    y: send.y - send.radius,
    width: 2 * send.radius,
    height: 2 * send.radius,
  };
  yield* expectSame('whether a payload is in flight', hasHueIn(aroundSend), dispatcher.inFlight.traces.length > 0);
  if (!drawn.textsIn({ ...worker, width: 1, height: worker.radius + 10 }).includes(activity))
    yield `the worker is not called ${activity}`;
  for (const [row, box] of threads.entries()) {
    const isBlocked = simulation.adapter.threads.all.some(
      ({ blockedOn }, writer) => blockedOn !== undefined && simulation.roster.writers[writer].row === row,
    );
    yield* expectSame(
      `thread ${row}`,
      drawn.fillsAt({ x: box.x + box.width / 2, y: box.y + 2 }).at(-1).paint,
      isBlocked ? 'panel' : `tint${row}`,
    );
  }
}
