import { formatCount } from '../../../../content/words/format';
import { reservedBytesOf, ringsOf } from '../../../../worker/spsc/ring-contents';
import { boxAround, centreOf } from '../../../canvas/geometry';
import { expectSame, tallyFaults } from '../../testing/contract';
import { gaugeBox, layOut } from '../layout';

export function traitsOf({ input, simulation }) {
  return {
    isDamaged:
      input.recent(['entry_corrupted']).length > 0 || ringsOf(simulation.adapter).some(({ wasDrained }) => wasDrained),
  };
}

/** Unread bytes are solid from read to write, a reservation is dashed, and each badge is at its pointer. */
function* ringFaults({ drawn, simulation }, { track, ring: { ring: index }, readout }) {
  const { buffer, reservation } = ringsOf(simulation.adapter)[index];
  const { capacityBytes, readPointer, writePointer, usedBytes } = buffer;
  if (capacityBytes === 0) return;
  const hue = `hue${simulation.roster.writers[index]?.row ?? 0}`;
  const reservedBytes = reservedBytesOf(reservation);
  const shareSolid = (pointer, sizeBytes) => {
    const points = Array.from({ length: 16 }, (_, step) =>
      track.pointAt((buffer.offsetOf(pointer) + ((step + 0.43) / 16) * sizeBytes) % capacityBytes),
    );
    return (
      points.filter((point) => drawn.fillsAt(point).some(({ paint }) => [hue, 'muted', 'hatch'].includes(paint)))
        .length / 16
    );
  };
  if (usedBytes * track.pxPerByte > 30 && shareSolid(readPointer, usedBytes) < 0.6)
    yield `the unread bytes of ring ${index} are not solid`;
  const freeBytes = capacityBytes - usedBytes - reservedBytes;
  const isDrained = ringsOf(simulation.adapter)[index].wasDrained;
  if (freeBytes * track.pxPerByte > 30 && !isDrained && shareSolid(writePointer + reservedBytes, freeBytes) > 0.1)
    yield `the free bytes of ring ${index} are solid`;
  const isDashed = drawn.strokes.some((mark) => mark.isDashed && mark.paint === hue);
  if (simulation.roster.writers.length <= 8)
    yield* expectSame(`whether ring ${index} shows a reservation`, isDashed, reservedBytes > 0);
  for (const [letter, pointer, side] of [
    ['W', writePointer, 1],
    ['R', readPointer, -1],
  ]) {
    const near = track.pointBeside(buffer.offsetOf(pointer), side * (track.thicknessPx / 2 + 8));
    const isThere = drawn.texts.some(
      ({ text, box }) => text === letter && Math.hypot(centreOf(box).x - near.x, centreOf(box).y - near.y) < 3,
    );
    if (!isThere) yield `${letter} is not at its pointer in ring ${index}`;
  }
  const hole = track.centre && boxAround(track.centre, 4, track.innerRadius);
  const percent = hole && drawn.textsIn(hole).flatMap((text) => /^([\d.]+)%$/.exec(text)?.[1] ?? []);
  if (percent?.some((each) => Math.abs(each - (100 * usedBytes) / capacityBytes) > 0.51))
    yield `ring ${index} is not ${percent}% unread`;
  const values = readout && drawn.textsIn(readout).filter((text) => /^[\d,]+$/.test(text));
  if (values)
    yield* expectSame(
      `the pointers of ring ${index}`,
      values.slice(0, 2).join(' '),
      `${formatCount(writePointer)} ${formatCount(readPointer)}`,
    );
}

function* crowdFaults({ drawn, simulation }, crowd) {
  for (const [index, { lostRecords }] of ringsOf(simulation.adapter).slice(0, 40).entries()) {
    const box = gaugeBox(crowd, index);
    const isHatched = drawn.lookAt({ x: centreOf(box).x, y: box.y + box.height * 0.42 }) === 'hatch';
    yield* expectSame(`whether gauge ${index} is hatched`, isHatched, lostRecords > 0);
  }
}

export function* faultsOf(still) {
  const { input, drawn, simulation } = still;
  const { cells, crowd, region } = layOut(input);
  const { nextId } = simulation.adapter.region.allocator;
  const isAboutNames =
    input.view === 'names' ||
    simulation.scenario.buffer.mode === 'manual' ||
    simulation.scenario.interventions.some(({ action, atMs }) => action === 'flood-names' && atMs * 1e6 < input.nowNs);
  yield* expectSame('whether it shows the name region', drawn.says(/^Name(s| region)$/), isAboutNames);
  if (still.isShrunk) return;
  if (crowd) yield* crowdFaults(still, crowd);
  else yield* tallyFaults(still);
  for (const cell of cells) yield* ringFaults(still, cell);
  if (region?.width > 60 && drawn.says(/^\d+ names?$/) && !drawn.says(new RegExp(`^${nextId} names?$`)))
    yield `it does not say ${nextId} names`;
}
