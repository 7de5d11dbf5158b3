import { formatCountOf } from '../../../content/words/format';
import { TAPE } from '../../../worker/frame/core-tables';
import type { Row } from '../../../worker/frame/table';
import { type Box, contains, inset, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import type { SceneInput, Target } from './scene';

type TapeInput = Pick<SceneInput<unknown>, 'tables' | 'info' | 'followed'>;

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
  const { palette } = painter;
  const { followed, info } = input;
  const bars = barsOf(input, area);
  painter.box(inset(area, -4), { fill: palette.well, stroke: palette.line }, 6);
  if (bars.length === 0) {
    painter.text(
      'empty',
      { x: area.x + area.width / 2, y: area.y + 12 },
      { size: 11, colour: palette.muted, align: 'center' },
    );
  }
  for (const { box, entry, isGap } of bars) {
    const { row } = info.roster.writers[entry.writer];
    const usable = { fill: palette.hues[row] };
    const unusable = { fill: palette.panel, stroke: palette.hues[row], dash: [2, 2] };
    painter.box(box, isGap ? { fill: painter.hatch } : entry.isUsable ? usable : unusable, 2);
    const isFollowed =
      followed?.writer === entry.writer && entry.firstRecord <= followed.number && followed.number <= entry.lastRecord;
    if (isFollowed && !isGap) painter.box(inset(box, -1.5), { stroke: palette.ink, lineWidth: 2 });
  }
  return { x: area.x + area.width / 2, y: (bars.at(-1)?.box.y ?? area.y) + PITCH_PX / 2 };
}

export function hitTestTape(input: TapeInput, area: Box, point: Point): Target | undefined {
  const bar = barsOf(input, area).find(({ box }) => contains(inset(box, -1.25), point));
  if (bar === undefined) return undefined;
  const { writer, firstRecord, count, isUsable } = bar.entry;
  const { letter } = input.info.roster.writers[writer];
  const delivered = `${formatCountOf(count, 'record')} of ${letter}, from number ${firstRecord}${isUsable ? '' : ', unusable'}`;
  return {
    subject: { type: 'record', writer, number: bar.isGap ? firstRecord - 1 : firstRecord },
    label: bar.isGap ? `A gap: records of ${letter} were lost here` : delivered,
  };
}
