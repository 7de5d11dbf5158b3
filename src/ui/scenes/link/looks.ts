import type { Subject } from '../../../worker/protocol';
import { BOTTLENECKS, DOINGS, LINK } from '../../../worker/link/tables';
import { type Box, boxAround, inset, type Point } from '../../canvas/geometry';
import type { Painter, ShapeStyle } from '../../canvas/painter';
import type { LinkInput } from './layout';

export type DoingName = (typeof DOINGS)[number];

export function bottleneckOf({ tables }: LinkInput): (typeof BOTTLENECKS)[number] {
  return BOTTLENECKS[tables.row(LINK).bottleneck];
}

export function isSync({ info }: LinkInput): boolean {
  return info.scenario.link.mode === 'sync';
}

export function hueOf({ palette }: Painter, { info }: LinkInput, writer: number): string {
  return palette.hues[info.roster.writers[writer].row];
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

export function firstThatFits(painter: Painter, texts: readonly string[], widthPx: number, size: number): string {
  return texts.find((text) => painter.measure(text, { size, weight: 600 }) <= widthPx) ?? '';
}

/** A label in a rounded tag: dark if it is strong, and outlined otherwise. */
export function drawTag(painter: Painter, text: string, at: Point, size: number, isStrong: boolean): Box {
  const { palette } = painter;
  const box = boxAround(at, painter.measure(text, { size, weight: 600 }) + size, size * 1.6);
  painter.box(
    box,
    isStrong ? { fill: palette.ink } : { fill: palette.panel, stroke: palette.lineStrong },
    box.height / 2,
  );
  painter.text(
    text,
    { x: at.x, y: at.y + 0.5 },
    { size, weight: 600, align: 'center', colour: isStrong ? palette.onInk : palette.ink },
  );
  return box;
}

export function outlineIfChosen(painter: Painter, { selection, hovered }: LinkInput, subject: Subject, box: Box): void {
  const matches = (other: Subject | undefined): boolean =>
    Object.entries(subject).every(([key, value]) => other?.[key] === value);
  const { ink, muted } = painter.palette;
  if (matches(selection)) painter.box(inset(box, -3), { stroke: ink, lineWidth: 1.5, dash: [4, 3] }, 6);
  else if (matches(hovered)) painter.box(inset(box, -3), { stroke: muted, dash: [4, 3] }, 6);
}
