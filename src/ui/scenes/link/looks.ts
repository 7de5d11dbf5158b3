import { BOTTLENECKS, DOINGS, LINK } from '../../../worker/link/tables';
import type { Subject } from '../../../worker/protocol';
import { type Box, inset } from '../../canvas/geometry';
import type { Painter, ShapeStyle } from '../../canvas/painter';
import { outlineOf } from '../kit/outline';
import type { LinkInput } from './layout';

export type DoingName = (typeof DOINGS)[number];

export function bottleneckOf({ tables }: LinkInput): (typeof BOTTLENECKS)[number] {
  return BOTTLENECKS[tables.row(LINK).bottleneck];
}

export function isSync({ info }: LinkInput): boolean {
  return info.scenario.link.mode === 'sync';
}

/** Hues are for writers, so time is told in greys and a pattern. Returning is as dark as the credits it sends. */
export function styleOfDoing({ palette, dots }: Painter, doing: DoingName): ShapeStyle {
  return { fill: { idle: palette.well, working: palette.lineStrong, waiting: dots, returning: palette.ink }[doing] };
}

/** Ways to say what a part is doing, longest first. */
export function wordsFor(input: LinkInput, part: 'sender' | 'wire' | 'receiver', doing: DoingName): string[] {
  if (doing === 'idle') return ['idle'];
  if (doing === 'working') return [{ sender: 'sending', wire: 'busy', receiver: 'receiving' }[part]];
  if (doing === 'returning') return isSync(input) ? ['replying'] : ['returning credits', 'returning'];
  return isSync(input)
    ? ['waiting for the reply', 'awaits reply', 'waiting']
    : ['waiting for credits', 'needs credits', 'waiting'];
}

/** Dashed, since a solid outline marks the bottleneck. */
export function outlineIfChosen(painter: Painter, input: LinkInput, subject: Subject, box: Box): void {
  const style = outlineOf(painter, input, subject);
  if (style !== undefined) painter.box(inset(box, -3), { ...style, dash: [4, 3] }, 6);
}
