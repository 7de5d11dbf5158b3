import { hasTrigger } from '../../../content/flight/controls';
import type { Scenario } from '../../../pipeline/scenario/scenario';
import type { SketchSettings } from '../../../pipeline/sketch/settings';
import type { SKETCH_EVENTS } from '../../../pipeline/sketch/vocabulary';
import { boxAround, centreOf, clamp, inset } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { definePicture } from '../kit/define-picture';
import { writeFirstThatFits } from '../kit/labels';
import { drawTally } from '../kit/losses';
import type { LegendItem, Picture } from '../kit/scene';
import { RingTrack } from '../kit/track';
import { drawCrowd } from './draw-crowd';
import { drawCursorKey, drawCursors } from './draw-cursors';
import { drawReader, drawWayOut } from './draw-reader';
import { drawRing } from './draw-ring';
import { drawWays, drawWriters } from './draw-writers';
import { type Input, layOut, type Layout, type RingRow } from './layout';
import { talliesOf, targets } from './targets';
import { captions, describe, endingOf, fillWords } from './wording';

/** Only what this design can show. */
function legend(_view: string, scenario: Scenario<SketchSettings>): LegendItem[] {
  const { blockSize, readMs, freeAt, onTrigger } = scenario.buffer;
  const items: (LegendItem | false)[] = [
    {
      look: 'solid',
      label: 'unread',
      help: 'A record in its writer’s colour. Where records are too many to draw, each colour takes about its share of the ring’s width.',
    },
    hasTrigger(scenario) &&
      onTrigger === 'snapshot' && {
        look: 'pale',
        label: 'copied',
        help: 'Still in the ring, and saved by a snapshot.',
      },
    readMs > 0 &&
      freeAt === 'end' && { look: 'grey', label: 'being read', help: 'This room is not free until the read ends.' },
    blockSize > 0 && { look: 'dashed', label: 'open block', help: 'New records join it until one does not fit.' },
    blockSize > 0 && {
      look: 'dots',
      label: 'no record',
      help: 'A block’s header, or the room left over when it closed.',
    },
    { look: 'hatch', label: 'lost', help: 'Records that will never be delivered.' },
  ];
  return items.filter((item) => item !== false);
}

function drawMiddle(painter: Painter, input: Input, { centre, innerRadius }: RingTrack, ring: RingRow): void {
  const [figure, rest] = fillWords(input, ring);
  const size = clamp(innerRadius / 4, 15, 30);
  const small = { size: clamp(size / 2, 11, 14), colour: painter.palette.muted, align: 'center' } as const;
  const large = {
    size: Math.min(size, (size * innerRadius * 1.6) / painter.measure(figure, { size, weight: 700 })),
    weight: 700,
    align: 'center',
  } as const;
  painter.text(endingOf(input) ?? '', { x: centre.x, y: centre.y - size * 1.6 }, { ...small, weight: 700 });
  painter.text(figure, { x: centre.x, y: centre.y - size * 0.5 }, large);
  writeFirstThatFits(
    painter,
    [rest, rest.replace(' in use', ''), 'in use'],
    { x: centre.x, y: centre.y + size * 0.45 },
    innerRadius * 1.85,
    small,
  );
}

function draw(painter: Painter, input: Input, layout: Layout): void {
  const { places, caption, crowd, pills } = layout;
  const [{ track, ring, labelArea }] = places;
  drawWays(painter, layout);
  const hasOutput = !input.hides.includes('output');
  if (hasOutput) drawWayOut(painter, layout);
  for (const place of places) drawRing(painter, input, place);
  if (track instanceof RingTrack) drawMiddle(painter, input, track, ring);
  if (caption !== undefined) {
    const roomPx = caption.width - (labelArea === undefined ? drawCursorKey(painter, input, caption) : 0);
    const style = { weight: 600, colour: painter.palette.muted };
    writeFirstThatFits(painter, captions(input, layout), { x: caption.x, y: centreOf(caption).y - 1 }, roomPx, style);
  } else if (pills.length > 0) {
    painter.heading('Writers', { x: centreOf(pills[0].box).x, y: Math.max(9, pills[0].box.y - 16) }, 'center');
  }
  if (crowd !== undefined) drawCrowd(painter, input, crowd);
  drawWriters(painter, input, layout);
  for (const place of places) drawCursors(painter, input, place);
  for (const tally of talliesOf(input, layout)) drawTally(painter, tally);
  if (hasOutput) drawReader(painter, input, layout);
}

export const picture: Picture<SketchSettings, typeof SKETCH_EVENTS> = definePicture({
  leastWidthPx: 260,
  drawnViews: [{ id: 'ring', label: 'Ring' }],
  layOut,
  draw,
  targets,
  landmarks: ({ heightPx }, { pills, status, tape }) => ({
    writers: pills.map(({ box }) => box),
    output: tape ? [{ x: status.x + 2, y: 0, width: status.width - 4, height: heightPx }] : [],
  }),
  outcomeArea: (_, { area, places: [{ track }] }) =>
    track instanceof RingTrack ? boxAround(track.centre, 2 * track.radius + 90, 2 * track.radius) : inset(area, 4),
  describe,
  legend,
});
