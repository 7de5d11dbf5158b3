import type { Scenario } from '../../pipeline/scenario/scenario';
import type { SketchSettings } from '../../pipeline/sketch/settings';
import { hasTrigger } from '../flight/controls';
import type { Blank, SettingsProse } from '../types';
import { formatMs } from '../words/format';
import { formatBatchLimit, formatRoom, formatWatermark } from './amounts';
import { fieldsOf } from './settings-form';
import { checkedText, systemLike } from './systems';

function timerText({ timerMs, timerKind }: SketchSettings): string {
  if (timerMs === 0) return 'never';
  return timerKind === 'periodic' ? `every ${formatMs(timerMs)}` : `after ${formatMs(timerMs)}`;
}

export function prose(scenario: Scenario<SketchSettings>): SettingsProse {
  const { buffer } = scenario;
  const { capacity, blockSize, blockHeader, watermark, batchLimit, readMs } = buffer;
  const fields = fieldsOf(buffer);
  const blank = (text: string, ...opened: Blank['fields']): Blank => ({ text, fields: opened });
  const chosen = (setting: 'rings' | 'whenFull' | 'keepReading' | 'freeAt' | 'onTrigger' | 'atStop'): Blank =>
    blank(fields[setting].options.find(({ value }) => value === buffer[setting])?.label ?? '', fields[setting]);
  const blocks = blank(blockSize > 0 ? `blocks of ${formatRoom(buffer, blockSize)}` : 'no blocks', fields.blockSize);
  const header = blank(
    blockHeader > 0 ? `a header of ${formatRoom(buffer, blockHeader)}` : 'no header',
    fields.blockHeader,
  );
  const batch = blank(batchLimit > 0 ? `at most ${formatBatchLimit(buffer)}` : 'all there is', fields.batchLimit);
  const lasts = blank(readMs > 0 ? formatMs(readMs) : 'no time', fields.readMs);
  const system = systemLike(buffer);
  return {
    sentences: [
      {
        parts: [
          'Write to ',
          chosen('rings'),
          buffer.rings === 'shared' ? ' of ' : ', each of ',
          blank(formatRoom(buffer, capacity), fields.capacity, fields.unit),
          '.',
        ],
      },
      { parts: ['When it is full, ', chosen('whenFull'), '.'] },
      { parts: ['A timer wakes the reader ', blank(timerText(buffer), fields.timerMs, fields.timerKind), '.'] },
      {
        parts: [
          'A watermark wakes it ',
          blank(watermark > 0 ? `at ${formatWatermark(buffer)}` : 'never', fields.watermark),
          '.',
        ],
      },
      {
        parts: ['A read takes ', batch, ...(batchLimit > 0 ? [', and ', chosen('keepReading')] : []), '.'],
        advanced: true,
      },
      {
        parts: ['A read lasts ', lasts, ...(readMs > 0 ? [', and frees room ', chosen('freeAt')] : []), '.'],
        advanced: true,
      },
      { parts: ['A ring has ', blocks, ...(blockSize > 0 ? [', each with ', header] : []), '.'], advanced: true },
      {
        parts: ['On a trigger, ', chosen('onTrigger'), '.'],
        advanced: !hasTrigger(scenario),
      },
      { parts: ['At the stop, ', chosen('atStop'), '.'], advanced: true },
    ],
    note: system && {
      text: `Like ${system.title}. ${checkedText(system)}`,
      moreLabel: 'What is approximate',
      more: system.approximate,
    },
  };
}
