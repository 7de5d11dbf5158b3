import type { PerfettoAdapter } from '../../pipeline/perfetto/adapter';
import { paged } from '../frame/windows';
import type { BufferView } from '../view';
import { annotateBytes } from './annotate-bytes';
import { inspectChunk, inspectPacket } from './inspect-chunk';
import { inspectRange, inspectSnapshot, inspectWriter } from './inspect-session';
import { writerAt } from './lookups';
import { writeRings } from './write-rings';
import { writeSession } from './write-session';
import { situation } from './situation';

export const view: BufferView<PerfettoAdapter> = {
  kind: 'perfetto',
  situation,

  writeFrame(frame, run, request) {
    const { followed } = request;
    const isHeld = followed !== undefined && run.ledger.fateOf(followed.writer, followed.number) === 'inBuffer';
    const followedChunks = isHeld ? run.adapter.chunks.chunksOfRecord(followed.writer, followed.number) : [];
    writeRings(frame, run, request, followedChunks);
    writeSession(frame, run, followedChunks);
  },

  inspect(run, subject) {
    if (subject.type === 'range') return inspectRange(run, subject);
    if (subject.type === 'snapshot') return inspectSnapshot(run);
    const writer = 'writer' in subject ? writerAt(run, subject.writer) : undefined;
    if (writer === undefined) return undefined;
    if (subject.type === 'chunk') return inspectChunk(run, writer, Number(subject.chunkId));
    if (subject.type === 'record') return inspectPacket(run, writer, Number(subject.number));
    return subject.type === 'writer' ? inspectWriter(run, writer) : undefined;
  },

  bytes: paged(annotateBytes),
};
