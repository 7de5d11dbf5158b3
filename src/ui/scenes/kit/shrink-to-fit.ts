import type { Scene, SceneInput } from './scene';

const LEAST_HEIGHT_PX = 160;

/**
 * A scene that is never laid out smaller than its labels need. In less room, as in one of four lanes on a projector,
 * the whole drawing shrinks instead.
 */
export function shrinkToFit<Buffer, Events>(leastWidthPx: number, scene: Scene<Buffer, Events>): Scene<Buffer, Events> {
  type Input = SceneInput<Buffer, Events>;
  const factorOf = ({ widthPx, heightPx }: Input): number =>
    Math.min(1, widthPx / leastWidthPx, heightPx / LEAST_HEIGHT_PX);
  const enlarged = (input: Input): Input => {
    const factor = factorOf(input);
    return factor === 1 ? input : { ...input, widthPx: input.widthPx / factor, heightPx: input.heightPx / factor };
  };
  return {
    ...scene,
    draw(painter, input) {
      const factor = factorOf(input);
      painter.context.scale(factor, factor);
      scene.draw(painter, enlarged(input));
      painter.context.scale(1 / factor, 1 / factor);
    },
    hitTest: (input, { x, y }) => scene.hitTest(enlarged(input), { x: x / factorOf(input), y: y / factorOf(input) }),
    targets: (input) => scene.targets(enlarged(input)),
    describe: (input) => scene.describe(enlarged(input)),
  };
}
