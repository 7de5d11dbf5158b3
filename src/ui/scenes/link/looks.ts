import { BOTTLENECKS, DOINGS, LINK } from '../../../worker/link/tables';
import type { Painter, ShapeStyle } from '../../canvas/painter';
import type { LinkInput } from './layout';

export type DoingName = (typeof DOINGS)[number];

export function bottleneckOf({ tables }: LinkInput): (typeof BOTTLENECKS)[number] {
  return BOTTLENECKS[tables.row(LINK).bottleneck];
}

export function isSync({ info }: LinkInput): boolean {
  return info.scenario.link.mode === 'sync';
}

/** Hues are for writers, so time is told in greys and a pattern. Returning is as dark as the credits it sends. */
export function styleOfDoing({ palette, patterns }: Painter, doing: DoingName): ShapeStyle {
  return {
    fill: { idle: palette.well, working: palette.lineStrong, waiting: patterns.bars, returning: palette.ink }[doing],
  };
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
