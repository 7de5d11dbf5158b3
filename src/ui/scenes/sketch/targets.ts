import { formatCount } from '../../../content/words/format';
import { FOLLOWED_PIECE, RINGS } from '../../../worker/sketch/tables';
import { inset } from '../../canvas/geometry';
import type { Shape } from '../../canvas/shapes';
import { tapeTargets } from '../kit/draw-tape';
import { bufferLossesOf, type Tally, tallyOf, tallyTargets } from '../kit/losses';
import { realCount, recordName, rowOf } from '../kit/records';
import type { Target } from '../kit/targets';
import { RingTrack, type RowsTrack } from '../kit/track';
import { gaugeBoxes } from './draw-crowd';
import type { Input, Layout, RingPlace, RingRow } from './layout';
import { piecesOf, shapesOfPiece, waitingTiles } from './pieces';
import { fillWords, ringName } from './wording';

export function talliesOf(input: Input, { tally, places, caption }: Layout): Tally[] {
  const losses = bufferLossesOf(input);
  if (tally !== undefined) return tallyOf(input, losses, tally, caption === undefined ? 'center' : 'left');
  return places.flatMap(({ index, ring, tally: box }) => {
    const [all] = box === undefined || ring.lost === 0 ? [] : tallyOf(input, losses, box);
    return all === undefined
      ? []
      : [{ ...all, count: realCount(input, ring.lost), latest: { writer: index, number: ring.lastLost } }];
  });
}

function ringTarget(input: Input, index: number, ring: RingRow, shape: Shape): Target {
  const label = `${ringName(input, index)}: ${fillWords(input, ring).join(' ')}`;
  return { subject: { type: 'ring', ring: index }, label, shapes: [shape] };
}

function placeTargets(input: Input, place: RingPlace): Target[] {
  const { index, ring, track } = place;
  const followed = input.tables.rows(FOLLOWED_PIECE).find((each) => each.ring === index);
  const whole =
    track instanceof RingTrack ? { ...track.centre, radius: track.radius } : inset((track as RowsTrack).area, -3);
  const pieces = piecesOf(input, place).map((piece): Target => {
    const { writer, number, count, position, cost, isCopied } = piece;
    const name = recordName(input, writer, number);
    return {
      subject: { type: 'record', writer, number },
      label: `${count > 1 ? `${name}, among ${formatCount(count)} here` : name}, ${isCopied ? 'copied by a snapshot' : 'unread'}`,
      shapes: shapesOfPiece(track, piece),
      holdsFollowed:
        followed !== undefined &&
        rowOf(input, writer) === rowOf(input, input.followed?.writer ?? 0) &&
        position <= followed.position &&
        followed.position < position + cost,
    };
  });
  const waiting = waitingTiles(input, place).map(({ box, writer, number }): Target => ({
    subject: { type: 'record', writer, number },
    label: `${recordName(input, writer, number)}, waiting for room`,
    shapes: [box],
  }));
  return [ringTarget(input, index, ring, whole), ...pieces, ...waiting];
}

export function targets(input: Input, layout: Layout): Target[] {
  const { places, crowd, tape } = layout;
  const rings = input.tables.rows(RINGS);
  const gauges = crowd === undefined ? [] : gaugeBoxes(crowd, rings.length);
  return [
    ...gauges.map((box, index) => ringTarget(input, index, rings[index], box)),
    ...places.flatMap((place) => placeTargets(input, place)),
    ...(tape === undefined ? [] : tapeTargets(input, tape)),
    ...tallyTargets(talliesOf(input, layout)),
  ];
}
