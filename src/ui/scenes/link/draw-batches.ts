import { formatCount, formatCountOf } from '../../../content/words/format';
import { BATCHES, LINK, STRIPES } from '../../../worker/link/tables';
import { centreOf, inset } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawTag, firstThatFits } from '../kit/labels';
import { formatRecords, hueOf, realCount } from '../kit/records';
import { placeBatches, type PlacedBatch } from './batch-places';
import type { RouteLayout, Layout, LinkInput } from './layout';

/** A failed send stays marked for this much of the trace's length. */
const FAILURE_SHOWN_SHARE = 0.25;
const WAITING_STYLE = { size: 10.5, weight: 600, align: 'right' } as const;

function drawBatch(painter: Painter, input: LinkInput, { batch, box }: PlacedBatch): void {
  const { palette } = painter;
  const stripes = input.tables.numbers(STRIPES);
  // A part-full batch is shorter, within the outline of a full one.
  const filled = Math.max(0.2, batch.count / input.info.scenario.link.batchSize);
  const count = Math.max(1, Math.min(batch.stripeCount, Math.floor((box.height * filled) / 2.5)));
  const pitch = (box.height * filled) / count;
  painter.box(inset(box, -1.5), { fill: palette.panel, stroke: palette.muted }, 3.5);
  for (let stripe = 0; stripe < count; stripe++) {
    const fill = hueOf(painter, input, stripes[batch.firstStripe + stripe]);
    const y = box.y + box.height - (stripe + 1) * pitch;
    painter.box({ ...box, y: y + 0.3, height: pitch - 0.6 }, { fill }, count === 1 ? 2.5 : 1);
  }
}

/** The words under the pile before the receiver. Empty if there is no pile, or no room for them. */
function waitingText(painter: Painter, { hasCaptions, columns }: Layout, { route }: RouteLayout): string {
  if (!hasCaptions || route.beforeReceiver === 0) return '';
  const waiting = `${formatCount(route.beforeReceiver)} waiting`;
  const texts = [`${formatCountOf(route.beforeReceiver, 'batch', 'batches')} waiting`, waiting];
  return firstThatFits(painter, texts, columns.flight.width - 6, WAITING_STYLE);
}

/** Under the line: how many batches pile up, and then the size of each one in flight that has room for it. */
function drawCounts(painter: Painter, input: LinkInput, layout: Layout, at: RouteLayout, placed: PlacedBatch[]): void {
  const y = at.outY + layout.batch.height / 2 + 12;
  const style = { size: 10.5, colour: painter.palette.muted, align: 'center' } as const;
  const waiting = waitingText(painter, layout, at);
  painter.text(waiting, { x: at.receiver.x - 4, y }, WAITING_STYLE);
  let freeToX = at.receiver.x - 6 - painter.measure(waiting, WAITING_STYLE);
  for (const { batch, box } of placed.filter(({ step, batch }) => step === 'flight' && batch.count > 1)) {
    const { x } = centreOf(box);
    const roomPx = 2 * Math.min(freeToX - x, x - layout.columns.flight.x);
    const text = firstThatFits(painter, [formatRecords(input, batch.count), formatCount(batch.count)], roomPx, style);
    painter.text(text, { x, y }, style);
    if (text !== '') freeToX = x - painter.measure(text, style) / 2 - 6;
  }
}

function drawPileCounts(painter: Painter, layout: Layout, at: RouteLayout, placed: PlacedBatch[]): void {
  const { route } = at;
  const isCrossing = placed.some(({ step }) => step === 'wire');
  const piles = {
    beforeWire: route.beforeWire - Number(isCrossing),
    beforeReceiver: waitingText(painter, layout, at) === '' ? route.beforeReceiver : 0,
  };
  for (const [name, count] of Object.entries(piles)) {
    const front = placed.find(({ step }) => step === name);
    if (front !== undefined && count > 1) drawTag(painter, `×${formatCount(count)}`, centreOf(front.box), 9, 'plain');
  }
}

function drawFailure(painter: Painter, input: LinkInput, { route, receiver }: RouteLayout): void {
  const { tables, nowNs } = input;
  const last = tables.rows(BATCHES).find((batch) => batch.route === route.route && batch.isDelivered);
  if (!last?.hasFailed || nowNs - last.deliveredNs > tables.row(LINK).traceNs * FAILURE_SHOWN_SHARE) return;
  const { loss } = painter.palette;
  const size = 12;
  const box = { x: receiver.x + receiver.width - size - 3, y: receiver.y + 3, width: size, height: size };
  painter.box(box, { fill: painter.patterns.hatch, stroke: loss });
  const style = { size: 10.5, weight: 600, colour: loss, align: 'right', hasHalo: true } as const;
  painter.text(`${formatCount(realCount(input, last.count))} lost`, { x: box.x - 3, y: box.y + size / 2 }, style);
}

export function drawBatches(painter: Painter, input: LinkInput, layout: Layout, at: RouteLayout): void {
  const placed = placeBatches(input, layout, at);
  for (const each of placed.toReversed()) drawBatch(painter, input, each);
  if (layout.hasCaptions) drawCounts(painter, input, layout, at, placed);
  drawPileCounts(painter, layout, at, placed);
  drawFailure(painter, input, at);
}
