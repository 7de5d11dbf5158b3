import { formatCount, formatCountOf, formatNs } from '../../../content/words/format';
import { RETURNS } from '../../../worker/link/tables';
import { lerp } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawTag, firstThatFits } from '../kit/labels';
import { progressOf } from './batch-places';
import { type RouteLayout, type Layout, type LinkInput, middleOf } from './layout';
import { bottleneckOf, isSync } from './looks';

/** The stretch at the receiver's end along which held credits creep. */
const HOLD_SHARE = 0.3;
/** With more messages under way than this, each is a plain dot. */
const MOST_TAGGED = 3;

function isTrackNamed(input: LinkInput): boolean {
  return ['window', 'roundTrip'].includes(bottleneckOf(input));
}

function drawTrack(painter: Painter, input: LinkInput, { sender, receiver, backY }: RouteLayout): void {
  const { palette, context } = painter;
  const isNamed = isTrackNamed(input);
  const [fromX, toX, endY] = [middleOf(receiver), middleOf(sender), sender.y + sender.height];
  const radius = Math.min(10, backY - endY);
  context.beginPath();
  context.moveTo(fromX, endY);
  context.arcTo(fromX, backY, toX, backY, radius);
  context.arcTo(toX, backY, toX, endY, radius);
  context.lineTo(toX, endY);
  painter.finish({ stroke: isNamed ? palette.ink : palette.lineStrong, lineWidth: isNamed ? 2 : 1.25 });
  const x = (fromX + toX) / 2;
  painter.line(
    [
      { x: x + 3, y: backY - 4 },
      { x: x - 3, y: backY },
      { x: x + 3, y: backY + 4 },
    ],
    {
      stroke: isNamed ? palette.ink : palette.lineStrong,
      lineWidth: 1.5,
    },
  );
}

function drawMessages(
  painter: Painter,
  input: LinkInput,
  { hasCaptions }: Layout,
  at: RouteLayout,
  marginPx: number,
): void {
  const { tables, nowNs, info } = input;
  const { holdNs, delayNs, creditsPerReturn } = info.scenario.link;
  const [fromX, toX] = [middleOf(at.receiver) - marginPx, middleOf(at.sender) + marginPx];
  const releaseX = holdNs > 0 ? lerp(fromX, toX, HOLD_SHARE) : fromX;
  const messages = tables.rows(RETURNS).filter(({ route }) => route === at.route.route);
  const text = isSync(input) ? 'reply' : `+${formatCount(creditsPerReturn)}`;
  for (const { sentNs } of messages) {
    const releasedNs = sentNs + holdNs;
    const x =
      nowNs < releasedNs
        ? lerp(fromX, releaseX, progressOf(nowNs, sentNs, releasedNs))
        : lerp(releaseX, toX, progressOf(nowNs, releasedNs, releasedNs + delayNs));
    const isTagged = hasCaptions && messages.length <= MOST_TAGGED && holdNs === 0;
    if (isTagged) drawTag(painter, text, { x, y: at.backY }, 10, 'strong');
    else
      painter.circle({ x, y: at.backY }, hasCaptions ? 4.5 : 3.5, {
        fill: painter.palette.ink,
        stroke: painter.palette.panel,
      });
  }
  if (holdNs === 0 || !hasCaptions) return;
  painter.rule(releaseX, at.backY - 7, releaseX, at.backY + 7, { stroke: painter.palette.muted, lineWidth: 1.5 });
}

/** Says what the track is for, over the stretch that has room above it. */
function drawTrackLabel(painter: Painter, input: LinkInput, { columns }: Layout, { backY }: RouteLayout): void {
  const { holdNs } = input.info.scenario.link;
  const what = isSync(input) ? 'replies' : 'credits';
  const held = `held ${formatNs(holdNs)}`;
  const texts = holdNs > 0 ? [`${what}, first ${held}`, held] : [`${what} go back`, what];
  const size = input.isCompact ? 10 : 11;
  const isNamed = isTrackNamed(input);
  painter.text(
    firstThatFits(painter, texts, columns.flight.width - 10, { size, weight: 600 }),
    { x: middleOf(columns.flight), y: backY - 15 },
    {
      size,
      weight: isNamed ? 700 : 500,
      colour: isNamed ? painter.palette.ink : painter.palette.muted,
      align: 'center',
    },
  );
}

/** The way back: credits or replies under way, the sender's credits at one end and those owed at the other. */
export function drawReturns(painter: Painter, input: LinkInput, layout: Layout, at: RouteLayout): void {
  const { route, sender, receiver, backY: y, area } = at;
  const { hasCaptions } = layout;
  drawTrack(painter, input, at);
  if (hasCaptions) drawTrackLabel(painter, input, layout, at);
  if (isSync(input)) return drawMessages(painter, input, layout, at, 26);
  const size = hasCaptions && !input.isCompact ? 11 : Math.min(9.5, (area.height - sender.height - 2) / 1.6);
  drawMessages(painter, input, layout, at, size * (hasCaptions ? 4.6 : 4));
  drawTag(painter, formatCountOf(route.credits, 'credit'), { x: middleOf(sender), y }, size, 'plain');
  if (route.owed > 0) drawTag(painter, `owes ${formatCount(route.owed)}`, { x: middleOf(receiver), y }, size, 'plain');
}
