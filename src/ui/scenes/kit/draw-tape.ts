import { TAPE } from '../../../worker/frame/core-tables';
import type { Row } from '../../../worker/frame/table';
import { type Box, inset, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { formatRecords, hueOf, recordsNoun, type RunFrame } from './records';
import type { SceneInput } from './scene';
import { type Target } from './targets';

type TapeInput = RunFrame & Pick<SceneInput, 'followed'>;

const PITCH_PX = 11;

/** One bar for each stretch of records, and a hatched one before a stretch that follows a loss. Newest at the bottom. */
function barsOf({ tables }: TapeInput, area: Box): { box: Box; entry: Row<typeof TAPE>; isGap: boolean }[] {
  return tables
    .rows(TAPE)
    .flatMap((entry) => (entry.afterGap ? [true, false] : [false]).map((isGap) => ({ entry, isGap })))
    .slice(-Math.max(1, Math.floor(area.height / PITCH_PX)))
    .map((bar, index) => ({ ...bar, box: { ...area, y: area.y + index * PITCH_PX, height: PITCH_PX - 2.5 } }));
}

/** Draws the end of the output as a column, and returns where the next stretch will land. */
export function drawTape(painter: Painter, input: TapeInput, area: Box): Point {
  const { palette, patterns } = painter;
  const bars = barsOf(input, area);
  painter.box(inset(area, -4), { fill: palette.well, stroke: palette.line }, 6);
  if (bars.length === 0 && area.width >= 30) {
    painter.text(
      'empty',
      { x: area.x + area.width / 2, y: area.y + 12 },
      { size: 11, colour: palette.muted, align: 'center' },
    );
  }
  for (const { box, entry, isGap } of bars) {
    const fill = isGap ? patterns.hatch : entry.isUsable ? hueOf(painter, input, entry.writer) : patterns.mesh;
    painter.box(box, { fill, stroke: isGap || entry.isUsable ? undefined : hueOf(painter, input, entry.writer) }, 2);
  }
  return { x: area.x + area.width / 2, y: (bars.at(-1)?.box.y ?? area.y) + PITCH_PX / 2 };
}

export function tapeTargets(input: TapeInput, area: Box): Target[] {
  const { followed, info } = input;
  return barsOf(input, area).map(({ box, entry, isGap }) => {
    const { writer, firstRecord, lastRecord, count, isUsable } = entry;
    const { letter } = info.roster.writers[writer];
    const delivered = `${formatRecords(input, count)} of ${letter}, from number ${firstRecord}${isUsable ? '' : ', unusable'}`;
    return {
      subject: { type: 'record', writer, number: isGap ? firstRecord - 1 : firstRecord },
      label: isGap ? `A gap: ${recordsNoun(input)} of ${letter} were lost here` : delivered,
      shapes: [inset(box, -1)],
      holdsFollowed:
        !isGap && followed?.writer === writer && firstRecord <= followed.number && followed.number <= lastRecord,
    };
  });
}
