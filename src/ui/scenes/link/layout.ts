import type { Row } from '../../../worker/frame/table';
import { ROUTES, LINK } from '../../../worker/link/tables';
import { type Box, clamp } from '../../canvas/geometry';
import type { SceneInput } from '../kit/scene';

export type LinkInput = SceneInput;

export interface Column {
  x: number;
  width: number;
}

/** Left to right. The reader and the sink have no width in a small scene. */
type Columns = Record<'reader' | 'queue' | 'sender' | 'wire' | 'flight' | 'receiver' | 'sink', Column>;

export interface RouteLayout {
  route: Row<typeof ROUTES>;
  area: Box;
  queue: Box;
  sender: Box;
  receiver: Box;
  /** Where batches travel out, and where credits or replies travel back. */
  outY: number;
  backY: number;
}

export interface Layout {
  verdict: Box;
  headingY: number;
  columns: Columns;
  routes: RouteLayout[];
  /** From the top of the first route's parts to the bottom of the last's. */
  span: { y: number; height: number };
  /** Routes are tall enough for words in and around their parts. */
  hasCaptions: boolean;
  batch: { width: number; height: number };
  trace: Box | undefined;
  ceilings: Box | undefined;
}

const CAPTIONED_ROUTE_PX = 92;
const TALLEST_ROUTE_PX = 280;
const HEADINGS_PX = 24;
const NOTE_PX = 16;

export function rightOf({ x, width }: Column): number {
  return x + width;
}

export function middleOf({ x, width }: Column): number {
  return x + width / 2;
}

function columnsOf({ widthPx, isCompact }: LinkInput, batchWidth: number): Columns {
  const share = (part: number, min: number, max: number): number => Math.round(clamp(widthPx * part, min, max));
  const endWidth = isCompact ? share(0.18, 54, 96) : share(0.135, 84, 150);
  const reader = { x: 2, width: isCompact ? 0 : share(0.075, 54, 80) };
  const queue = {
    x: rightOf(reader) + (isCompact ? 0 : share(0.06, 44, 70)),
    width: share(isCompact ? 0.14 : 0.1, 42, 120),
  };
  const sender = { x: rightOf(queue) + (isCompact ? 8 : 16), width: endWidth };
  const wire = { x: rightOf(sender) + batchWidth + 10, width: share(0.09, 33, 110) };
  const sink = isCompact ? { x: widthPx - 3, width: 0 } : { x: widthPx - 38, width: 32 };
  const receiver = { x: sink.x - (isCompact ? 0 : 26) - endWidth, width: endWidth };
  const flight = { x: rightOf(wire), width: receiver.x - rightOf(wire) };
  return { reader, queue, sender, wire, flight, receiver, sink };
}

function routeLayoutOf(route: Row<typeof ROUTES>, area: Box, columns: Columns, hasCaptions: boolean): RouteLayout {
  const height = Math.round(hasCaptions ? Math.min(area.height - 36, area.height * 0.7) : area.height * 0.62);
  const boxIn = (column: Column): Box => ({ ...column, y: area.y, height });
  return {
    route,
    area,
    queue: boxIn(columns.queue),
    sender: boxIn(columns.sender),
    receiver: boxIn(columns.receiver),
    outY: area.y + (height - (hasCaptions ? 28 : 6)) / 2 + 1,
    backY: area.y + height + (area.height - height) * (hasCaptions ? 0.55 : 0.46),
  };
}

/** The routes come first. The trace and the ceilings get what they leave, if that is enough. */
export function layOut(input: LinkInput): Layout {
  const { tables, widthPx, heightPx, isCompact, info } = input;
  const rows = tables.rows(ROUTES);
  const verdict = { x: 2, y: 2, width: widthPx - 4, height: isCompact ? 38 : 48 };
  const top = verdict.y + verdict.height + HEADINGS_PX + (isCompact ? 2 : clamp((heightPx - 310) / 12, 4, 20));
  const roomPx = heightPx - top - (tables.row(LINK).hiddenRoutes > 0 ? NOTE_PX : 0);
  const detailPx = isCompact ? 64 : clamp(heightPx * 0.29, 92, 150);
  // On a projector, the ceilings give way, and in a comparison the trace does too.
  const hasCeilings = !isCompact && !input.isPresented && !input.hides.includes('ceilings');
  const hasDetail =
    !(isCompact && input.isPresented) &&
    roomPx - detailPx >= rows.length * (rows.length <= 2 ? CAPTIONED_ROUTE_PX : 52);
  const routePx = Math.min(TALLEST_ROUTE_PX, (roomPx - (hasDetail ? detailPx : 0)) / rows.length);
  const hasCaptions = routePx >= CAPTIONED_ROUTE_PX;
  const batchWidth = Math.round(clamp(widthPx * 0.036, 12, 36));
  const columns = columnsOf(input, batchWidth);
  const routes = rows.map((route, index) => {
    const area = {
      x: columns.queue.x,
      y: Math.round(top + index * routePx),
      width: rightOf(columns.receiver) - columns.queue.x,
      height: routePx,
    };
    return routeLayoutOf(route, area, columns, hasCaptions);
  });
  const partPx = routes[0].sender.height;
  const batch =
    info.scenario.link.batchSize === 1
      ? { width: Math.min(batchWidth * 0.7, partPx - 10), height: Math.min(batchWidth * 0.7, partPx - 10) }
      : { width: batchWidth, height: clamp(hasCaptions ? Math.min(partPx - 42, partPx * 0.46) : partPx - 12, 6, 80) };
  const detail = { x: 2, y: top + rows.length * routePx + 4, width: widthPx - 4, height: detailPx - 6 };
  const ceilingsPx = clamp(widthPx * 0.34, 230, 380);
  return {
    verdict,
    headingY: top - HEADINGS_PX / 2 - 2,
    columns,
    routes,
    span: { y: top, height: (rows.length - 1) * routePx + partPx },
    hasCaptions,
    batch,
    trace: hasDetail ? { ...detail, width: detail.width - (hasCeilings ? ceilingsPx + 24 : 0) } : undefined,
    ceilings: hasDetail && hasCeilings ? { ...detail, x: widthPx - 2 - ceilingsPx, width: ceilingsPx } : undefined,
  };
}

export function tapeBoxOf({ columns, span }: Layout): Box {
  return { ...columns.sink, y: span.y + 4, height: span.height - 6 };
}
