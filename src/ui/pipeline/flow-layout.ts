import type { RecordId } from '../../worker/protocol';
import type { StageFigure } from './stage-figures';

/** Records that go no further than a stage: lost there, dropped there on purpose, or still held there. */
export interface Offshoot {
  key: string;
  look: 'lost' | 'shed' | 'held';
  count: number;
  label: string;
  example?: RecordId;
  /** Where it leaves the main stream, and where it ends. */
  from: { x: number; y: number };
  to: { x: number; y: number };
  thickness: number;
}

export interface FlowLayout {
  nodes: { figure: StageFigure; x: number; thickness: number; passedThickness: number }[];
  offshoots: Offshoot[];
  top: number;
}

const TOP = 48;
const LABEL_PITCH = 20;
export const NODE_WIDTH = 10;

/** One stream runs along the top, thinning as records leave it. Every thickness is a count times one scale. */
export function layOutFlow(figures: StageFigure[], width: number, height: number): FlowLayout {
  const leaving = figures.map(({ stage, held, losses }) => [
    ...(held > 0 ? [{ key: stage, look: 'held' as const, count: held, label: 'still held' }] : []),
    ...losses.map(({ name, count, label, example, intended }) => ({
      key: name,
      look: intended ? ('shed' as const) : ('lost' as const),
      count,
      label,
      example,
    })),
  ]);
  const count = leaving.flat().length;
  const pitch = Math.min(LABEL_PITCH, (height - TOP) / (count + 3));
  const perRecord =
    Math.max(8, Math.min(height * 0.55, height - TOP - (count + 1) * pitch)) / Math.max(1, figures[0].entered);
  const column = (width - 70) / (figures.length - 1);
  const nodes = figures.map((figure, index) => ({
    figure,
    x: index * column,
    thickness: figure.entered * perRecord,
    passedThickness: figure.passed * perRecord,
  }));

  // The last stage's offshoots end highest, so that no band crosses another, nor a label.
  const offshoots: Offshoot[] = [];
  let floor = TOP + nodes[nodes.length - 1].passedThickness;
  for (let index = nodes.length - 1; index >= 0; index--) {
    const { x, passedThickness } = nodes[index];
    let y = TOP + passedThickness;
    for (const part of leaving[index]) {
      const thickness = part.count * perRecord;
      const to = { x: x + NODE_WIDTH + Math.min(64, column * 0.4), y: Math.max(y, floor) + pitch };
      offshoots.push({ ...part, thickness, from: { x: x + NODE_WIDTH, y }, to });
      y += thickness;
      floor = to.y + thickness;
    }
  }
  return { nodes, offshoots, top: TOP };
}
