import { formatBytes, formatCountOf, formatShare } from '../../../content/words/format';
import { REGION_ERROR_TEXTS } from '../../../content/spsc/codes';
import { PIECE_KINDS, PIECES, RING_SET, RINGS } from '../../../worker/spsc/tables';
import { contains, inset, type Point } from '../../canvas/geometry';
import { hitTestTape } from '../kit/draw-tape';
import type { Target } from '../kit/scene';
import { realCount } from '../kit/records';
import { type Input, isManual, type Ring, writerOf } from './input';
import { type Cell, gaugeBox, layOut } from './layout';
import { type Piece, piecesOf, subjectOf } from './pieces';
import { type Entry, RegionShape } from './region-shape';
import { captionOf, notesOf, readerStatus } from './wording';

const MAX_LISTED = 32;
const MAX_DESCRIBED = 4;

const REGION_TARGET: Target = { subject: { type: 'region' }, label: 'The name region: list its names' };

function ringTarget(input: Input, ring: Ring): Target {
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

function pieceTarget(input: Input, piece: Piece): Target {
  const title = {
    record: `Record ${writerOf(input, piece.ring).letter}·${piece.number}`,
    summary: `Drop summary of ${formatCountOf(piece.number, 'record')}`,
    metadata: 'Magic, tick rate and fixed strings',
  }[PIECE_KINDS[piece.kind]];
  const state = piece.isReserved ? 'reserved and hidden from the reader' : 'unread';
  return { subject: subjectOf(piece), label: `${title}: ${formatBytes(piece.sizeBytes)}, ${state}` };
}

function entryTarget(shape: RegionShape, entry: Entry): Target {
  const name = entry.error < 0 ? `“${shape.nameOf(entry)}”` : REGION_ERROR_TEXTS[entry.error][0];
  return { subject: { type: 'entry', id: entry.id }, label: `Blob ID ${entry.id}: ${name}` };
}

function hitTestCell(input: Input, { ring, track }: Cell, point: Point): Target {
  const at = track.offsetAt(point) ?? NaN;
  const piece = piecesOf(input.tables.rows(PIECES), ring.ring).find(
    ({ offset, sizeBytes }) => (at - offset + track.capacityBytes) % track.capacityBytes < sizeBytes,
  );
  return piece === undefined ? ringTarget(input, ring) : pieceTarget(input, piece);
}

export function hitTest(input: Input, point: Point): Target | undefined {
  const { cells, crowd, output, region } = layOut(input);
  if (contains(inset(region, -4), point)) {
    const shape = new RegionShape(input, region);
    const entry = shape.entries.find((each) =>
      [shape.entryBox(each), shape.blobBox(each)].some((box) => box && contains(box, point)),
    );
    return entry === undefined ? REGION_TARGET : entryTarget(shape, entry);
  }
  const cell = cells.find(({ box }) => contains(box, point));
  if (cell !== undefined) return hitTestCell(input, cell, point);
  const gauged = crowd && input.tables.rows(RINGS).find(({ ring }) => contains(gaugeBox(crowd, ring), point));
  return gauged ? ringTarget(input, gauged) : output && hitTestTape(input, output, point);
}

export function targets(input: Input): Target[] {
  const shape = new RegionShape(input, layOut(input).region);
  const records = input.tables.rows(PIECES).filter(({ kind }) => PIECE_KINDS[kind] === 'record');
  return [
    REGION_TARGET,
    ...input.tables
      .rows(RINGS)
      .slice(0, MAX_LISTED)
      .map((ring) => ringTarget(input, ring)),
    ...records.slice(0, MAX_LISTED).map((piece) => pieceTarget(input, piece)),
    ...shape.entries.slice(0, MAX_LISTED).map((entry) => entryTarget(shape, entry)),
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
    `Name region: ${captionOf(input, new RegionShape(input, layOut(input).region)).join(', ')}`,
  ];
  return `${sentences.join('. ')}.`;
}
