import { Stat } from '../../../../buffers/buffer-stats';
import { ChunkFlag, RecordKind, RecordView } from '../../../../buffers/perfetto/central/central-buffer';
import { PageState } from '../../../../buffers/perfetto/shared-memory';
import { centreOf, contains } from '../../../canvas/geometry';
import { middleOfShape } from '../../../canvas/shapes';
import { targetAt } from '../../kit/targets';
import { expectSame, hueOf, isLost, realCount, tallyFaults } from '../../testing/contract';
import { layOut, pageBox } from '../layout';

/** These are marked when they happen, though the ledger loses nothing until a packet is sure not to come out. */
const DAMAGE = [
  'chunk_corrupted',
  'patch_lost',
  'patch_failed',
  'abi_violation',
  'chunk_overwritten',
  'chunk_discarded',
];

export function traitsOf({ input, simulation }) {
  const isSplit = simulation.adapter.service.buffers.length > 1;
  return { isDamaged: input.showing(DAMAGE, 0).length > 0, showsLoss: !isSplit || !input.isCompact };
}

function* recordsOf(ring) {
  const record = new RecordView();
  for (let offset = 0; ring.readRecord(offset, record); offset += record.sizeBytes) yield record;
}

function* chunkFaults({ drawn, targets, simulation }, ring, track, record, showsFragments) {
  const { adapter, ledger } = simulation;
  const { offset, sizeBytes, kind, chunkId } = record;
  const middle = track.pointAt(offset + sizeBytes / 2, 0.45);
  if (kind !== RecordKind.CHUNK) return yield* expectSame(`the padding at ${offset}`, drawn.lookAt(middle), 'dots');
  const writer = adapter.writerOf(record.sequence);
  const tone = !record.unread ? 'tint' : record.complete ? 'hue' : 'half';
  yield* expectSame(`the chunk at ${offset}`, drawn.lookAt(middle), hueOf(simulation, writer, tone));
  const { subject } = targetAt(targets, middle) ?? {};
  yield* expectSame(`the target at ${offset}`, `${subject?.writer} ${subject?.chunkId}`, `${writer} ${chunkId}`);
  const name = drawn.texts.find(
    ({ box, text }) => /^[A-Z]+·\d+$/.test(text) && contains(box, track.pointAt(offset + sizeBytes / 2, 0.56)),
  );
  if (name)
    yield* expectSame(`the name at ${offset}`, name.text, `${simulation.roster.writers[writer].letter}·${chunkId}`);
  const corner = track.pointAt(offset + sizeBytes * 0.78, 0.88);
  const hasDiamond = drawn.strokes.some(
    ({ points, box }) => points.length === 6 && box.width < 8 && contains(box, corner),
  );
  if (sizeBytes * track.pxPerByte > 10 && track.shows(offset + sizeBytes)) {
    yield* expectSame(
      `whether the chunk at ${offset} awaits a patch`,
      hasDiamond,
      (record.flags & ChunkFlag.NEEDS_PATCH) !== 0,
    );
  }
  const row = adapter.chunks.find(writer, chunkId);
  for (const [index, fragment] of showsFragments ? ring.listFragments(offset).entries() : []) {
    const at = fragment.offset + fragment.lengthBytes / 2;
    if (fragment.taken || fragment.lengthBytes * track.pxPerByte < 5 || !track.shows(at)) continue;
    const isGone = isLost(ledger.fateOf(writer, adapter.chunks.recordAt(row, index)));
    yield* expectSame(
      `whether the fragment at ${fragment.offset} is hatched`,
      drawn.lookAt(track.pointAt(at, 0.2)) === 'hatch',
      isGone,
    );
  }
}

function* bandFaults({ drawn }, records, track) {
  const unreadBytes = records.reduce(
    (sum, { kind, unread, sizeBytes }) => sum + (kind === RecordKind.CHUNK && unread ? sizeBytes : 0),
    0,
  );
  const looks = Array.from({ length: 200 }, (_, step) =>
    drawn.lookAt(
      track.pointAt(track.start + ((step + 0.5) / 200) * (track.end - track.start), 0.05 + 0.9 * ((step * 0.618) % 1)),
    ),
  );
  const share = looks.filter((look) => look?.startsWith('hue')).length / looks.length;
  const trueShare = unreadBytes / (track.end - track.start);
  if (Math.abs(share - trueShare) > 0.15) yield `${share} of the bands look unread, but ${trueShare} is`;
}

function* ringFaults(still, { ring: { buffer, isBanded }, track }) {
  const { drawn, simulation } = still;
  const ring = simulation.adapter.service.buffers[buffer];
  const records = [];
  for (const record of recordsOf(ring))
    if (track.shows(record.offset + record.sizeBytes / 2)) records.push({ ...record });
  if (isBanded) yield* bandFaults(still, records, track);
  for (const record of isBanded ? [] : records) {
    if (record.sizeBytes * track.pxPerByte >= 4) yield* chunkFaults(still, ring, track, record, records.length <= 60);
  }
  const percent = (100 * ring.unreadBytes) / ring.sizeBytes;
  const said = drawn.texts.flatMap(({ text }) => /(?:^|· )<?([\d.]+)%( unread|$)/.exec(text)?.[1] ?? []);
  if (!said.some((each) => Math.abs(each - percent) <= 0.5)) yield `it says ${said}% unread, not ${percent}%`;
  const lap = drawn.texts.flatMap(({ text }) => /lap (\d+)/.exec(text)?.[1] ?? []);
  if (lap.length === 1 && simulation.adapter.stats.length === 1)
    yield* expectSame('the lap', Number(lap[0]), ring.stats[Stat.write_wrap_count] + 1);
  const tip = track.pointAt(ring.cursor, 1.02);
  const isPointedAt = drawn.fills.some(
    ({ paint, points }) => paint === 'ink' && Math.hypot(points[0].x - tip.x, points[0].y - tip.y) < 1,
  );
  if (track.shows(ring.cursor) && !isPointedAt) yield 'no arrow points at the write cursor';
}

/** A page is dashed while its writer holds it, tinted once it waits for the service, and otherwise plain. */
function* pageFaults({ drawn, simulation }, layout, { producer: { producer, pagesPerCell } }) {
  const owner = simulation.adapter.service.producers[producer];
  const { memory } = owner;
  for (let page = 0; pagesPerCell === 1 && page < memory.pageCount; page++) {
    const box = pageBox(layout, producer, page);
    const edge = drawn.strokes.find(
      (mark) =>
        mark.paint.startsWith('hue') && Math.abs(mark.box.width - box.width) < 0.1 && contains(box, centreOf(mark.box)),
    );
    const writer = memory.stateOf(page) === PageState.FREE ? undefined : owner.writerOfPage(page);
    yield* expectSame(`the edge of page ${page}`, edge?.paint, writer && hueOf(simulation, writer.index));
    if (writer?.page === page && box.height >= 40) {
      const bars = drawn.fills.filter(
        (mark) => mark.paint === edge?.paint && mark.box.width > box.width / 2 && contains(box, centreOf(mark.box)),
      );
      const share =
        (box.y + box.height - 3 - Math.min(box.y + box.height - 3, ...bars.map((bar) => bar.box.y))) /
        (box.height - 17);
      const trueShare = (writer.position - memory.payloadStart(page)) / memory.payloadBytes;
      if (Math.abs(share - trueShare) > 0.1) yield `page ${page} looks ${share} full, but is ${trueShare}`;
    }
    if (edge && box.width > 14)
      yield* expectSame(`whether page ${page} is dashed`, edge.isDashed, writer.page === page);
  }
  const free = memory.freePages === 0 ? 'no page free' : `${memory.freePages} of ${memory.pageCount} free`;
  if (layout.memories.length === 1 && owner.alive && !drawn.says(free.replace(/\d(?=\d{3} )/g, '$&,')))
    yield `it does not say “${free}”`;
}

function* sessionFaults({ drawn, input, simulation, targets }, { pills, tape }) {
  for (const { subject, shapes } of targets.filter((target) => target.subject.type === 'writer' && pills.length > 0)) {
    const threads = simulation.adapter.threads.filter(
      (_, writer) => hueOf(simulation, writer) === hueOf(simulation, subject.writer),
    );
    const under = drawn
      .textsIn({
        ...shapes[0],
        ...middleOfShape(shapes[0]),
        y: shapes[0].y + shapes[0].height + 7,
        width: 1,
        height: 2,
      })
      .join();
    const state = ['dropping', 'stalled', 'dead'].find((each) => threads.some((thread) => thread.state === each));
    yield* expectSame(`the state of writer ${subject.writer}`, /dropping|stalled|dead/.exec(under)?.[0], state);
  }
  const wait = drawn.texts.flatMap(({ text }) => /^in ([\d.]+) s$/.exec(text)?.[1] ?? []);
  const leftNs = simulation.adapter.serviceLoop.nextReadNs - input.nowNs;
  if (leftNs < Infinity && wait.some((seconds) => Math.abs(seconds - leftNs / 1e9) > 0.11))
    yield `the next read is not in ${wait} s`;
  const delivered = realCount(simulation, simulation.ledger.delivered);
  if (tape && !drawn.texts.some(({ text }) => text.startsWith(`${delivered} `) || text === delivered))
    yield `the file does not say ${delivered}`;
}

/** The latest chunk to arrive flies to where the ring has it. */
function* arrivalFaults({ input, simulation }) {
  const event = input.recent(['chunk_committed']).at(-1);
  const chunk = event && simulation.adapter.chunks.describe(event.writer, event.args.chunkId);
  const record = new RecordView();
  if (!(chunk?.offset >= 0) || input.recent(['chunk_relocated']).length > 0) return;
  simulation.adapter.service.buffers[event.args.buffer].readRecord(chunk.offset, record);
  yield* expectSame(
    'the latest arrival',
    `${event.args.offset}+${event.args.sizeBytes}`,
    `${record.offset}+${record.sizeBytes}`,
  );
}

export function* faultsOf(still) {
  const { input, simulation } = still;
  yield* arrivalFaults(still);
  if (simulation.adapter.stats.length === 1) yield* tallyFaults(still);
  if (still.isShrunk) return;
  const layout = layOut(input);
  for (const ring of layout.rings) yield* ringFaults(still, ring);
  for (const memory of layout.memories) yield* pageFaults(still, layout, memory);
  yield* sessionFaults(still, layout);
}
