import { PROVIDER_STATE_NAMES, REQUEST_NAMES } from '../../../content/fuchsia/names';
import { type Box, boxAround, centreOf, inset, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { HEADING_PX, type Input, type Shown } from './layout';
import { providerName, providerState } from './wording';

type State = (typeof PROVIDER_STATE_NAMES)[number];

interface Edge {
  from: State;
  to: State;
  ends: [Point, Point];
  label: string;
  labelAt: Point;
  align?: CanvasTextAlign;
}

const NODE_HEIGHT_PX = 20;

/**
 *     idle  ⇄  stopped
 *           ↗     ↓
 *     stopping ← started
 */
function nodesIn(box: Box): Record<State, Box> {
  const width = box.width > 220 ? 70 : 56;
  const [left, right] = [box.x + width / 2 + 1, box.x + box.width - width / 2 - 1];
  const [top, bottom] = [box.y + HEADING_PX + NODE_HEIGHT_PX / 2 + 6, box.y + box.height - NODE_HEIGHT_PX / 2 - 4];
  const node = (x: number, y: number): Box => boxAround({ x, y }, width, NODE_HEIGHT_PX);
  return {
    idle: node(left, top),
    stopped: node(right, top),
    stopping: node(left, bottom),
    started: node(right, bottom),
  };
}

function edgesBetween({ idle, stopped, stopping, started }: Record<State, Box>): Edge[] {
  const [left, right] = [idle.x + idle.width + 2, stopped.x - 2];
  const middle = (left + right) / 2;
  const [top, bottom] = [centreOf(idle).y, centreOf(started).y];
  const [under, over] = [stopped.y + stopped.height + 1, started.y - 1];
  const across = (from: State, to: State, y: number, label: string, labelY: number): Edge => {
    const [start, end] = from === 'idle' ? [left, right] : [right, left];
    return {
      from,
      to,
      ends: [
        { x: start, y },
        { x: end, y },
      ],
      label,
      labelAt: { x: middle, y: labelY },
    };
  };
  const downX = centreOf(stopped).x + 16;
  const midway = (under + over) / 2;
  return [
    across('idle', 'stopped', top - 4, 'Initialize', top - 13),
    // In a low box its label keeps to the left, clear of the diagonal.
    {
      ...across('stopped', 'idle', top + 4, 'Terminate', 0),
      labelAt: { x: over - under > 50 ? middle : left + 22, y: top + 14 },
    },
    across('started', 'stopping', bottom + 3, 'Stop', bottom - 5),
    {
      from: 'stopped',
      to: 'started',
      ends: [
        { x: downX, y: under },
        { x: downX, y: over },
      ],
      label: 'Start',
      labelAt: { x: downX - 6, y: midway + 2 },
      align: 'right',
    },
    {
      from: 'stopping',
      to: 'stopped',
      ends: [
        { x: left, y: over + 3 },
        { x: right + 24, y: under },
      ],
      label: 'writes end',
      labelAt: { x: stopping.x + 2, y: over - 8 },
      align: 'left',
    },
  ];
}

/** A word on what is unusual about the provider just now. */
function remarkOn(input: Input, { provider }: Shown): string {
  if (provider.hasCrashed || provider.id === 0) return providerState(provider);
  const latest = input
    .recent(['request_ignored', 'state_changed'])
    .findLast(({ args }) => args.provider === provider.id);
  if (provider.isHung) return 'loop hung';
  if (provider.heldWriters > 0) return 'a write is held';
  return latest !== undefined && 'request' in latest.args ? `ignored ${REQUEST_NAMES[latest.args.request]}` : '';
}

/** The provider's state machine. The state that it is in is filled, and the way that it came is bold. */
export function drawStates(painter: Painter, input: Input, shown: Shown, box: Box): void {
  const { palette } = painter;
  const nodes = nodesIn(box);
  const change = input
    .showing(['state_changed'], 600)
    .findLast(({ event }) => event.args.provider === shown.provider.id);
  const latest = input.recent(['state_changed']).findLast(({ args }) => args.provider === shown.provider.id)?.args;
  painter.heading(shown.provider.id === 0 ? 'Provider' : providerName(shown.provider), { x: box.x + 1, y: box.y + 9 });
  painter.text(
    remarkOn(input, shown),
    { x: box.x + box.width, y: box.y + 9 },
    { size: 11, weight: 700, align: 'right' },
  );
  for (const { from, to, ends, label, labelAt, align = 'center' } of edgesBetween(nodes)) {
    const isTaken =
      latest !== undefined && PROVIDER_STATE_NAMES[latest.from] === from && PROVIDER_STATE_NAMES[latest.to] === to;
    const isBold = isTaken && !shown.provider.hasCrashed;
    painter.arrow(ends[0], ends[1], { stroke: isBold ? palette.ink : palette.lineStrong, lineWidth: isBold ? 1.5 : 1 });
    painter.text(label, labelAt, {
      size: 10,
      weight: isBold ? 700 : 500,
      colour: isBold ? palette.ink : palette.muted,
      align,
    });
  }
  for (const state of PROVIDER_STATE_NAMES) {
    const isCurrent = providerState(shown.provider) === state;
    const node = nodes[state];
    if (isCurrent && change !== undefined && change.progress < 1) {
      painter.box(
        inset(node, -7 * change.progress),
        { stroke: palette.ink, lineWidth: 2, alpha: 1 - change.progress },
        17,
      );
    }
    painter.box(node, isCurrent ? { fill: palette.ink } : { fill: palette.panel, stroke: palette.lineStrong }, 10);
    const colour = isCurrent ? palette.onInk : palette.muted;
    painter.text(state, centreOf(node), { size: 10.5, weight: isCurrent ? 700 : 500, colour, align: 'center' });
  }
}
