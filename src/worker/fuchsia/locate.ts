import { Area } from '../../buffers/fuchsia/layout';
import type { FuchsiaAdapter } from '../../pipeline/fuchsia/adapter';
import type { BufferContents } from '../../pipeline/fuchsia/buffer-contents';
import type { SceneRequest, Subject } from '../protocol';

/** A record in a provider's latest buffer. `slot` indexes the adapter's processes. */
export interface Place {
  slot: number;
  contents: BufferContents;
  area: number;
  index: number;
}

/** The process whose buffer is on view. */
export function shownSlot({ processes }: FuchsiaAdapter, options: SceneRequest['options']): number {
  const slot = options.buffer ?? 0;
  return slot in processes ? slot : 0;
}

export function findEvent(adapter: FuchsiaAdapter, writer: number, number: number): Place | undefined {
  const slot = adapter.processes.findIndex(({ threads }) => threads.has(writer));
  const contents = adapter.processes[slot]?.contents;
  if (contents === undefined) return undefined;
  for (const area of [Area.half0, Area.half1]) {
    const index = contents.areas[area].find(writer, number);
    if (index >= 0) return { slot, contents, area, index };
  }
  return undefined;
}

/** Finds a `record` by its writer and number, or a `definition` by its slot and its offset in the buffer. */
export function findRecord(adapter: FuchsiaAdapter, subject: Subject | undefined): Place | undefined {
  if (subject?.type === 'record') return findEvent(adapter, Number(subject.writer), Number(subject.number));
  if (subject?.type !== 'definition') return undefined;
  const [slot, offset] = [Number(subject.slot), Number(subject.offset)];
  const contents = adapter.processes[slot]?.contents;
  const area = contents?.areas.findIndex(({ start, end }) => offset >= start && offset < end) ?? -1;
  if (contents === undefined || area < 0) return undefined;
  return { slot, contents, area, index: contents.areas[area].indexAt(offset) };
}

export function subjectAt({ slot, contents, area, index }: Place): Subject {
  const records = contents.areas[area];
  const writer = records.writerAt(index);
  if (writer < 0) return { type: 'definition', slot, offset: records.offsetAt(index) };
  return { type: 'record', writer, number: records.numberAt(index) };
}
