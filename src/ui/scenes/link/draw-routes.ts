import { formatCount, formatCountOf, formatNs } from '../../../content/words/format';
import { DOINGS, LINK } from '../../../worker/link/tables';
import type { Box } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawTape } from '../kit/draw-tape';
import { drawTag, firstThatFits, writeFirstThatFits } from '../kit/labels';
import { drawBatches } from './draw-batches';
import { drawRouteWriters, drawQueue, drawReader } from './draw-queues';
import { drawReturns } from './draw-returns';
import { type Column, type RouteLayout, type Layout, type LinkInput, middleOf, rightOf, tapeBoxOf } from './layout';
import { bottleneckOf, type DoingName, styleOfDoing, wordsFor } from './looks';

type Shares = [DoingName, number][];

/** How a part spent its time lately, left to right. What stays empty was idle. */
function drawTimeBar(painter: Painter, bar: Box, shares: Shares): void {
  painter.box(bar, { fill: painter.palette.well }, 2);
  let { x } = bar;
  for (const [doing, share] of shares) {
    painter.box({ ...bar, x, width: bar.width * share }, styleOfDoing(painter, doing), 1);
    x += bar.width * share;
  }
  painter.box(bar, { stroke: painter.palette.line }, 2);
}

function drawBusyShare(painter: Painter, { isCompact }: LinkInput, box: Box, y: number, share: number): void {
  const busy = `${Math.round(share * 100)}%`;
  const style = { size: isCompact ? 10 : 11, colour: painter.palette.muted, align: 'center' } as const;
  writeFirstThatFits(painter, [`busy ${busy}`, busy], { x: middleOf(box), y }, box.width - 4, style);
}

function drawEnd(
  painter: Painter,
  input: LinkInput,
  layout: Layout,
  at: RouteLayout,
  part: 'sender' | 'receiver',
): void {
  const { palette } = painter;
  const { route, [part]: box } = at;
  const doing = DOINGS[part === 'sender' ? route.senderDoing : route.receiverDoing];
  const shares: Shares =
    part === 'sender'
      ? [
          ['working', route.senderWorking],
          ['waiting', route.senderWaiting],
        ]
      : [
          ['working', route.receiverWorking],
          ['returning', route.receiverReturning],
        ];
  const busyShare = shares.reduce((sum, [name, share]) => sum + (name === 'waiting' ? 0 : share), 0);
  const isNamed = bottleneckOf(input) === `${part}s` && busyShare >= input.tables.row(LINK).share * 0.95;
  painter.box(
    box,
    { fill: palette.panel, stroke: isNamed ? palette.ink : palette.lineStrong, lineWidth: isNamed ? 2 : 1 },
    7,
  );
  const bottom = box.y + box.height;
  const barPx = layout.hasCaptions ? 7 : 4;
  const barY = bottom - barPx - (layout.hasCaptions ? 6 : 2.5);
  drawTimeBar(painter, { x: box.x + 6, y: barY, width: box.width - 12, height: barPx }, shares);
  const style = { size: input.isCompact ? 10 : 11, colour: palette.muted, align: 'center' } as const;
  if (layout.hasCaptions) drawBusyShare(painter, input, box, barY - 9, busyShare);
  if (doing === 'working' || box.height < 18) return;
  const words = firstThatFits(painter, wordsFor(input, part, doing), box.width - 4, { size: style.size, weight: 600 });
  const colour = doing === 'idle' ? palette.muted : palette.ink;
  painter.text(words, { x: middleOf(box), y: at.outY }, { ...style, colour, weight: doing === 'idle' ? 500 : 600 });
}

/** One band across all the routes, since they share it. */
function drawWire(painter: Painter, input: LinkInput, { columns, span, hasCaptions }: Layout): void {
  const { palette } = painter;
  const isNamed = bottleneckOf(input) === 'wire';
  const { wireBusy } = input.tables.row(LINK);
  const box = { ...columns.wire, ...span };
  painter.box(box, { fill: palette.well, stroke: isNamed ? palette.ink : palette.line, lineWidth: isNamed ? 2 : 1 }, 7);
  if (!hasCaptions) return;
  const bar = { x: box.x + 5, y: box.y + box.height - 13, width: box.width - 10, height: 7 };
  drawTimeBar(painter, bar, [['working', wireBusy]]);
  drawBusyShare(painter, input, box, bar.y - 9, wireBusy);
}

function drawTracks(painter: Painter, { columns }: Layout, { outY: y, queue, sender, receiver }: RouteLayout): void {
  const style = { stroke: painter.palette.lineStrong, lineWidth: 1.25 };
  painter.rule(rightOf(queue), y, sender.x, y, style);
  painter.rule(rightOf(sender), y, rightOf(columns.wire), y, style);
  painter.arrow({ x: rightOf(columns.wire), y }, { x: receiver.x - 2, y }, style);
  if (columns.sink.width > 0) painter.arrow({ x: rightOf(receiver), y }, { x: columns.sink.x - 6, y }, style);
}

/** The bottleneck's heading is a dark tag. */
function drawHeadings(painter: Painter, input: LinkInput, { columns, headingY: y }: Layout): void {
  const { link } = input.info.scenario;
  const size = input.isCompact ? 10.5 : 12;
  const plural = link.lanes > 1 ? 's' : '';

  const delay = formatNs(link.delayNs);
  const headings: [Column, string[], string?][] = [
    [columns.reader, ['Reader'], 'offered'],
    [columns.queue, [`Queue${plural}`]],
    [columns.sender, [`Sender${plural}`], 'senders'],
    [columns.wire, ['Wire'], 'wire'],
    [{ x: columns.flight.x + 12, width: columns.flight.width - 24 }, [`In flight for ${delay}`, 'In flight']],
    [columns.receiver, [`Receiver${plural}`], 'receivers'],
    [columns.sink, ['Sink']],
  ];
  for (const [column, texts, limit] of headings.filter(([{ width }]) => width > 0)) {
    const text = firstThatFits(painter, texts, column.width + 8, { size, weight: 600 });
    const at = { x: middleOf(column), y };
    if (limit === bottleneckOf(input)) drawTag(painter, text, at, size, 'strong');
    else painter.text(text, at, { size, weight: 600, colour: painter.palette.muted, align: 'center' });
  }
}

function drawRouteNumbers(painter: Painter, { routes, columns }: Layout): void {
  const x = (rightOf(columns.reader) + columns.queue.x) / 2 - 2;
  for (const { route, outY } of routes) {
    painter.text(
      `route ${formatCount(route.route + 1)}`,
      { x, y: outY - 9 },
      { size: 10, colour: painter.palette.muted, align: 'center' },
    );
  }
}

export function drawRoutes(painter: Painter, input: LinkInput, layout: Layout): void {
  const hasSeveralRoutes = input.info.scenario.link.lanes > 1;
  drawHeadings(painter, input, layout);
  drawWire(painter, input, layout);
  if (!input.isCompact) {
    drawReader(painter, input, layout);
    drawTape(painter, input, tapeBoxOf(layout));
    if (hasSeveralRoutes) drawRouteNumbers(painter, layout);
  }
  for (const at of layout.routes) {
    drawTracks(painter, layout, at);
    drawQueue(painter, input, layout, at);
    if (hasSeveralRoutes) drawRouteWriters(painter, input, at);
    drawEnd(painter, input, layout, at, 'sender');
    drawEnd(painter, input, layout, at, 'receiver');
    drawReturns(painter, input, layout, at);
    drawBatches(painter, input, layout, at);
  }
  const { hiddenRoutes } = input.tables.row(LINK);
  if (hiddenRoutes === 0) return;
  const note = `${formatCountOf(hiddenRoutes, 'more route')} not drawn`;
  painter.text(note, { x: layout.columns.queue.x, y: input.heightPx - 8 }, { size: 11, colour: painter.palette.muted });
}
