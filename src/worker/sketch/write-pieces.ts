import { Field, type Ring } from '../../buffers/sketch/ring';
import type { Roster } from '../../pipeline/stages/roster';
import type { FrameWriter } from '../frame/frame-writer';
import { PIECES } from './tables';

/** Where records would be narrower than this, they are sent in stretches of about `STRETCH_PX`. */
const LEAST_RECORD_PX = 2;
const STRETCH_PX = 10;
const MAX_SAMPLES = 64;
/** Steps of this share never fall in with writers who take turns. */
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** For each hue among some records: one record that has it, and its share of them. Many records are only sampled. */
function sharesOf({ records }: Ring, roster: Roster, start: number, end: number): { serial: number; share: number }[] {
  const count = end - start;
  const samples = Math.min(count, MAX_SAMPLES);
  const byRow: ({ serial: number; share: number } | undefined)[] = [];
  for (let sample = 0; sample < samples; sample++) {
    const serial = start + (samples === count ? sample : Math.floor(((sample * GOLDEN_SHARE) % 1) * count));
    (byRow[roster.writers[records.get(serial, Field.writer)].row] ??= { serial, share: 0 }).share += 1 / samples;
  }
  return byRow.filter((each) => each !== undefined);
}

/** Stretches start at fixed places, so that they stay still as the ring fills. */
export function writePieces(frame: FrameWriter, ring: Ring, roster: Roster, unitsPerPx: number): void {
  const { records } = ring;
  const positionOf = (serial: number): number => records.get(serial, Field.position);
  const isCrowded = ring.writeAt - ring.readAt < records.length * unitsPerPx * LEAST_RECORD_PX;
  const stretch = isCrowded ? Math.ceil(unitsPerPx * STRETCH_PX) : 1;
  for (let start = records.head, end: number; start < records.tail; start = end) {
    const position = positionOf(start);
    end = Math.max(start + 1, ring.serialFrom((Math.floor(position / stretch) + 1) * stretch));
    if (start < ring.copiedUpTo) end = Math.min(end, ring.copiedUpTo);
    const cost = positionOf(end - 1) + ring.costOf(records.get(end - 1, Field.sizeBytes)) - position;
    let inner = 0;
    for (const { serial, share } of sharesOf(ring, roster, start, end)) {
      const [writer, number] = [records.get(serial, Field.writer), records.get(serial, Field.number)];
      const isCopied = start < ring.copiedUpTo;
      const outer = inner + share;
      frame.add(PIECES, {
        ring: ring.index,
        position,
        cost,
        inner,
        outer,
        writer,
        number,
        count: end - start,
        isCopied,
      });
      inner = outer;
    }
  }
}
