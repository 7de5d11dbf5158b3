import { Field, type Ring } from '../../buffers/sketch/ring';
import type { Sketch } from '../../buffers/sketch/sketch';
import type { SketchAdapter } from '../../pipeline/sketch/adapter';
import type { FrameWriter } from '../frame/frame-writer';
import type { RecordId, SceneRequest, Subject } from '../protocol';
import type { SimulationOf } from '../view';
import { findRecord } from './find-record';
import * as tables from './tables';

/** A record that would be narrower than this is drawn as part of a stretch. */
const MIN_PIECE_PX = 3;
const MAX_WAITING_SHOWN = 16;

/** The ring that a subject is about. Subjects can come from a URL, so their numbers may be anything. */
export function ringAbout(sketch: Sketch, subject: Subject | undefined): Ring | undefined {
  if (subject?.type === 'ring') return sketch.rings[Number(subject.ring)];
  return subject?.type === 'record' ? sketch.ringOf(Number(subject.writer)) : undefined;
}

function fullestRing({ rings }: Sketch): Ring {
  return rings.reduce((best, ring) => (ring.writeAt - ring.freeAt > best.writeAt - best.freeAt ? ring : best));
}

/** Stretches start at fixed places, so that they stay still as the ring fills. */
function writePieces(frame: FrameWriter, ring: Ring, stretch: number): void {
  const { records } = ring;
  const positionOf = (serial: number): number => records.get(serial, Field.position);
  const costOf = (serial: number): number => ring.costOf(records.get(serial, Field.sizeBytes));
  for (let serial = records.head, end: number; serial < records.tail; serial = end) {
    const position = positionOf(serial);
    end = Math.max(serial + 1, ring.serialFrom((Math.floor(position / stretch) + 1) * stretch));
    frame.add(tables.PIECES, {
      ring: ring.index,
      position,
      cost: positionOf(end - 1) + costOf(end - 1) - position,
      writer: records.get(serial, Field.writer),
      number: records.get(serial, Field.number),
      count: end - serial,
      isCopied: end <= ring.copiedUpTo,
    });
  }
}

function writeWaiting(frame: FrameWriter, { index, waiting }: Ring): void {
  for (let serial = waiting.head; serial < Math.min(waiting.tail, waiting.head + MAX_WAITING_SHOWN); serial++) {
    const [writer, number] = [waiting.get(serial, Field.writer), waiting.get(serial, Field.number)];
    frame.add(tables.WAITING, { ring: index, writer, number });
  }
}

function writeFollowed(frame: FrameWriter, { adapter, ledger }: SimulationOf<SketchAdapter>, followed: RecordId): void {
  if (ledger.fateOf(followed.writer, followed.number) !== 'inBuffer') return;
  const ring = adapter.sketch.ringOf(followed.writer);
  const serial = findRecord(ring.records, followed);
  if (serial < 0) return;
  const position = ring.records.get(serial, Field.position);
  const cost = ring.costOf(ring.records.get(serial, Field.sizeBytes));
  frame.add(tables.FOLLOWED_PIECE, { ring: ring.index, position, cost });
}

export function writeFrame(frame: FrameWriter, simulation: SimulationOf<SketchAdapter>, request: SceneRequest): void {
  const { sketch, accounts, isStalled, stalledUntilNs, isBlocked } = simulation.adapter;
  const { rings, read, design } = sketch;
  const focus = ringAbout(sketch, request.selection) ?? fullestRing(sketch);
  frame.add(tables.READER, {
    focus: focus.index,
    readRing: read?.ring.index ?? -1,
    readRecords: read?.recordCount ?? 0,
    readEndsNs: read?.endsAtNs ?? 0,
    timerDueNs: sketch.timers.nextDueNs,
    stalledUntilNs: isStalled ? stalledUntilNs : 0,
    isBlocked,
    ending: tables.ENDINGS.indexOf(sketch.ending ?? 'running'),
  });
  for (const { index, freeAt, readAt, writeAt, records, waiting } of rings) {
    const [lost, lastLost] = [accounts.lostByRing[index], accounts.lastLostByRing[index]];
    frame.add(tables.RINGS, {
      freeAt,
      readAt,
      writeAt,
      unread: records.length,
      waiting: waiting.length,
      lost,
      lastLost,
    });
  }
  const detailed = rings.length <= tables.MAX_DETAILED_RINGS ? rings : [focus];
  const stretch = Math.ceil((design.capacity * MIN_PIECE_PX) / Math.max(100, request.widthPx));
  for (const ring of detailed) writePieces(frame, ring, stretch);
  for (const ring of detailed) writeWaiting(frame, ring);
  frame.addNumbers(tables.WAITING_BY_WRITER, accounts.waitingByWriter);
  if (request.followed !== undefined) writeFollowed(frame, simulation, request.followed);
}
