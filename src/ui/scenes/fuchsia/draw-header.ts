import { formatBytes, formatCount, UNSET } from '../../../content/words/format';
import { AREAS } from '../../../worker/fuchsia/tables';
import type { Box } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { realCount } from '../kit/records';
import { DURABLE, type Input, type Shown } from './layout';

interface HeaderRow {
  name: string;
  stored: number;
  live: number;
  format(value: number): string;
}

const formatEnd = (bytes: number): string => (bytes < 1e5 ? `${formatCount(bytes)} B` : formatBytes(bytes));

function headerRows(input: Input, { engine }: Shown): HeaderRow[] {
  const end = (name: string, index: number): HeaderRow => {
    const area = input.tables.rows(AREAS).find((row) => row.area === index);
    return { name, stored: area?.storedEnd ?? 0, live: area?.liveEnd ?? 0, format: formatEnd };
  };
  const count = (name: string, stored = 0, live = 0): HeaderRow => ({ name, stored, live, format: formatCount });
  const drops = (counted = 0): number => realCount(input, counted);
  return [
    count('wrapped_count', engine?.storedWrappedCount, engine?.wrappedCount),
    end('durable_data_end', DURABLE),
    end('rolling_data_end[0]', 0),
    end('rolling_data_end[1]', 1),
    count('num_records_dropped', drops(engine?.storedDroppedRecords), drops(engine?.droppedRecords)),
  ];
}

/** The header as stored, beside the engine's live values. A live value that the header lacks is bold. */
export function drawHeaderTable(painter: Painter, input: Input, shown: Shown, box: Box): void {
  const { palette } = painter;
  const rows = headerRows(input, shown);
  const pitch = Math.min(24, box.height / (rows.length + 1));
  const size = box.width > 235 ? 11 : 10;
  const liveX = box.x + box.width;
  const storedX = liveX - (box.width > 235 ? 62 : 53);
  painter.heading('Header', { x: box.x + 1, y: box.y + 9 });
  painter.heading('stored', { x: storedX, y: box.y + 9 }, 'right');
  painter.heading('live', { x: liveX, y: box.y + 9 }, 'right');
  rows.forEach(({ name, stored, live, format }, index) => {
    const top = box.y + (index + 1) * pitch + 1;
    const y = top + pitch / 2;
    const text = (value: number): string => (shown.engine === undefined ? UNSET : format(value));
    painter.rule(box.x, top, liveX, top, { stroke: palette.line });
    painter.text(name, { x: box.x + 1, y }, { size });
    painter.text(text(stored), { x: storedX, y }, { size, colour: palette.muted, align: 'right' });
    const style = stored === live ? { colour: palette.muted } : { weight: 700 };
    painter.text(text(live), { x: liveX, y }, { size, align: 'right', ...style });
  });
}
