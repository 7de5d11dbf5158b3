import { BOTTLENECK_TEXTS } from '../../../../content/link/bottlenecks';
import { CostedLink } from '../../../../pipeline/link/costed-link';
import { Batch } from '../../../../pipeline/link/route';
import { centreOf } from '../../../canvas/geometry';
import { expectSame } from '../../testing/contract';
import { queueCellsOf } from '../draw-queues';
import { layOut } from '../layout';

/** The link loses nothing itself, and leaves the buffer's losses to the buffer's scene. */
export function traitsOf() {
  return { showsLoss: false };
}

/** A batch is drawn in the column of the step that its times say it is at. */
function* batchFaults({ drawn, targets, input: { nowNs } }, { columns, batch }, route) {
  for (const { subject, shapes, label } of targets.filter(
    (each) => each.subject.type === 'batch' && each.subject.lane === route.index,
  )) {
    const isPast = (field) => route.batches.get(subject.batch, Batch[field]) < nowNs;
    const x = shapes[0].x + 2 + batch.width / 2;
    const isIn = (column) => x >= column.x && x <= column.x + column.width;
    if (subject.batch < route.nextDelivered) yield `“${label}” has been delivered`;
    if (isPast('receivingNs') && !isIn(columns.receiver)) yield `“${label}” is not at the receiver`;
    if (route.batches.get(subject.batch, Batch.sentNs) > nowNs && !isIn(columns.sender))
      yield `“${label}” is not at the sender`;
    if (isPast('crossedNs') && route.batches.get(subject.batch, Batch.arrivedNs) > nowNs && !isIn(columns.flight))
      yield `“${label}” is not in flight`;
    const [fromNs, toNs] = ['crossedNs', 'arrivedNs'].map((field) => route.batches.get(subject.batch, Batch[field]));
    const [flown, along] = [(nowNs - fromNs) / (toNs - fromNs), (x - columns.flight.x) / columns.flight.width];
    if (flown > 0 && flown < 1 && (flown - 0.5) * (along - 0.5) < -0.02)
      yield `“${label}” has flown ${flown} of the way, not ${along}`;
    if (!drawn.lookAt({ x, y: shapes[0].y + shapes[0].height - 3 })?.startsWith('hue'))
      yield `“${label}” shows no records`;
  }
}

export function* faultsOf(still) {
  const { drawn, input, simulation } = still;
  const { link } = simulation;
  yield* expectSame('whether it is called free', drawn.says('This link is free'), !(link instanceof CostedLink));
  if (!(link instanceof CostedLink) || still.isShrunk) return;
  const { name } = BOTTLENECK_TEXTS[link.verdict(simulation.clock.nowNs).bottleneck];
  if (!drawn.says(`Bottleneck: ${name}`) && !drawn.says(`Limit: ${name}`))
    yield `it does not name the bottleneck, ${name}`;
  const layout = layOut(input);
  for (const at of layout.routes) {
    const route = link.model.routes[at.route.route];
    const { cells, perCell } = queueCellsOf(input, layout, at.queue);
    const filled = cells.filter((cell) => drawn.lookAt(centreOf(cell))?.startsWith('hue'));
    yield* expectSame(`the cells in queue ${route.index}`, filled.length, Math.ceil(route.waitingCount / perCell));
    const credits = drawn.textsIn({ ...at.sender, y: at.backY, height: 1 }).find((text) => /credits?$/.test(text));
    if (simulation.scenario.link.mode === 'async')
      yield* expectSame('the sender’s credits', parseInt(credits.replaceAll(',', '')), route.creditsAtSender);
    for (const part of layout.hasCaptions ? ['sender', 'receiver'] : []) {
      const busy = drawn.textsIn(at[part]).flatMap((text) => /(\d+)%$/.exec(text)?.[1] ?? []);
      yield* expectSame(
        `how busy the ${part} is`,
        busy.join(),
        String(Math.round(100 * route[part].busyShareLately(simulation.clock.nowNs))),
      );
    }
    yield* batchFaults(still, layout, route);
  }
}
