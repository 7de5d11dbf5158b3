import { formatBytes, formatCountOf, formatShare } from '../../../content/words/format';
import { REGION_ERROR_TEXTS } from '../../../content/spsc/codes';
import { PIECE_KINDS, PIECES, RING_SET, RINGS } from '../../../worker/spsc/tables';
import { inset, type Box } from '../../canvas/geometry';
import type { Shape } from '../../canvas/shapes';
import { tapeTargets } from '../kit/draw-tape';
import { realCount } from '../kit/records';
import { type Target } from '../kit/targets';
import { type Track } from '../kit/track';
import { spanShapes } from './draw-storage';
import { type Input, isManual, type Ring, writerOf } from './input';
import { gaugeBox, type Layout } from './layout';
import { type Piece, piecesOf, subjectOf } from './pieces';
import { type Entry, RegionShape } from './region-shape';
import { captionOf, notesOf, readerStatus } from './wording';

const MAX_DESCRIBED = 4;

type Named = Pick<Target, 'subject' | 'label'>;

function ringTarget(input: Input, ring: Ring): Named {
  const { capacityBytes } = input.tables.row(RING_SET);
  const { letter, name } = writerOf(input, ring.ring);
  const facts = [
    capacityBytes === 0 ? 'not initialised' : `${formatBytes(ring.usedBytes)} of ${formatBytes(capacityBytes)} unread`,
    ...notesOf(ring, capacityBytes).slice(0, 1),
    ...(ring.tally > 0 ? [`${formatCountOf(realCount(input, ring.tally), 'drop')} to report`] : []),
  ];
  const title = letter === '' ? 'The ring' : `Ring of ${letter} ${name}`;
  return { subject: { type: 'ring', ring: ring.ring }, label: `${title}: ${facts.join('; ')}` };
}

function pieceTarget(input: Input, track: Track, piece: Piece): Target {
  const title = {
    record: `Record ${writerOf(input, piece.ring).letter}·${piece.number}`,
    summary: `Drop summary of ${formatCountOf(piece.number, 'record')}`,
    metadata: 'Magic, tick rate and fixed strings',
  }[PIECE_KINDS[piece.kind]];
  const state = piece.isReserved ? 'reserved and hidden from the reader' : 'unread';
  return {
    subject: subjectOf(piece),
    label: `${title}: ${formatBytes(piece.sizeBytes)}, ${state}`,
    shapes: spanShapes(track, piece.offset, piece.sizeBytes),
  };
}

function entryTarget(shape: RegionShape, entry: Entry): Target {
  const name = entry.error < 0 ? `“${shape.nameOf(entry)}”` : REGION_ERROR_TEXTS[entry.error][0];
  return {
    subject: { type: 'entry', id: entry.id },
    label: `Blob ID ${entry.id}: ${name}`,
    shapes: [shape.entryBox(entry), shape.blobBox(entry) ?? []].flat(),
  };
}

function regionTargets(input: Input, region: Box | undefined): Target[] {
  const whole: Named = { subject: { type: 'region' }, label: 'The name region: list its names' };
  if (region === undefined) return [{ ...whole, shapes: [] }];
  const shape = new RegionShape(input, region);
  return [{ ...whole, shapes: [inset(region, -4)] }, ...shape.entries.map((entry) => entryTarget(shape, entry))];
}

export function landmarks(_: Input, { cells, region }: Layout): Record<string, Shape[]> {
  return {
    pointers: cells.flatMap(({ ring, track }) =>
      [...new Set([ring.readOffset, ring.writeOffset])].map((offset) => ({
        ...track.pointAt(offset, 0.5),
        radius: track.thicknessPx / 2 + 17,
      })),
    ),
    // With its heading and its caption.
    names: region ? [{ x: region.x - 5, y: 1, width: region.width + 10, height: region.y + region.height + 34 }] : [],
  };
}

export function targets(input: Input, { cells, crowd, output, reader, region }: Layout): Target[] {
  const rings = input.tables.rows(RINGS).map((ring): Target => {
    const own = cells.filter((cell) => cell.ring === ring).map(({ box }) => inset(box, 3));
    return { ...ringTarget(input, ring), shapes: crowd ? [...own, gaugeBox(crowd, ring.ring)] : own };
  });
  const pieces = cells.flatMap(({ ring, track }) =>
    piecesOf(input.tables.rows(PIECES), ring.ring).map((piece) => pieceTarget(input, track, piece)),
  );
  return [
    ...regionTargets(input, region),
    ...rings,
    ...pieces,
    ...(output && reader ? tapeTargets(input, output) : []),
  ];
}

export function describe(input: Input): string {
  const rings = input.tables.rows(RINGS);
  const { capacityBytes } = input.tables.row(RING_SET);
  const fullest = Math.max(...rings.map(({ usedBytes }) => usedBytes)) / capacityBytes;
  const dropping = rings.filter(({ tally }) => tally > 0).length;
  const sentences = [
    ...(rings.length <= MAX_DESCRIBED
      ? rings.map((ring) => ringTarget(input, ring).label)
      : [
          `${formatCountOf(rings.length, 'ring')}, the fullest ${formatShare(fullest)} unread and ${dropping} with drops to report`,
        ]),
    ...(isManual(input) ? [] : [readerStatus(input).text]),
    `Name region: ${captionOf(input).join(', ')}`,
  ];
  return `${sentences.join('. ')}.`;
}
