import { Field, type Ring } from '../../buffers/sketch/ring';
import type { Sketch } from '../../buffers/sketch/sketch';
import type { SketchAdapter } from '../../pipeline/sketch/adapter';
import type { FrameWriter } from '../frame/frame-writer';
import type { RecordId, SceneRequest, Subject } from '../protocol';
import type { SimulationOf } from '../view';
import { findRecord } from './find-record';
import * as tables from './tables';
import { writePieces } from './write-pieces';

const MAX_WAITING_SHOWN = 16;

/** The ring that a subject is about. Subjects can come from a URL, so their numbers may be anything. */
export function ringAbout(sketch: Sketch, subject: Subject | undefined): Ring | undefined {
  if (subject?.type === 'ring') return sketch.rings[Number(subject.ring)];
  return subject?.type === 'record' ? sketch.ringOf(Number(subject.writer)) : undefined;
}

/** Unlike the fullest, it seldom changes, so it can be watched. */
function busiestRing({ adapter, ledger: { producedByWriter } }: SimulationOf<SketchAdapter>): Ring {
  return adapter.sketch.ringOf(Math.max(0, producedByWriter.indexOf(Math.max(...producedByWriter))));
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
  const focus = ringAbout(sketch, request.selection) ?? busiestRing(simulation);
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
  // A circle's track is about as long as its picture is wide, and a row's is shorter.
  const unitsPerPx = design.capacity / Math.max(100, request.widthPx);
  for (const ring of detailed) writePieces(frame, ring, simulation.roster, unitsPerPx);
  for (const ring of detailed) writeWaiting(frame, ring);
  frame.addNumbers(tables.WAITING_BY_WRITER, accounts.waitingByWriter);
  if (request.followed !== undefined) writeFollowed(frame, simulation, request.followed);
}
