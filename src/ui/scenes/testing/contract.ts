import { formatCount, formatNs, formatShare } from '../../../content/words/format';
import { boxAround, contains, inset } from '../../canvas/geometry';
import { middleOfShape, polar } from '../../canvas/shapes';
import { boundsOf, PATTERNS } from '../../canvas/testing/recording';
import { legendFor } from '../kit/legend';
import { listedTargets, targetAt } from '../kit/targets';

/**
 * What holds for every picture. Each rule yields its faults in words. The truth comes from the simulation itself, not
 * from the frame, so a frame that lies is caught as well as a drawing that does.
 */

export function* expectSame(what, actual, expected) {
  if (![expected].flat().includes(actual)) yield `${what} is ${actual}, not ${[expected].flat().join(' or ')}`;
}

export const hueOf = ({ roster }, writer, tone = 'hue') => `${tone}${roster.writers[writer].row}`;
export const realCount = ({ scenario }, count) => formatCount(count * scenario.scale);
export const isLost = (fate) => typeof fate === 'object';

export function boundsOfShape(shape) {
  if ('width' in shape) return shape;
  if ('radius' in shape) return boxAround(shape, 2 * shape.radius, 2 * shape.radius);
  const angles = Array.from({ length: 33 }, (_, step) => shape.from + ((shape.to - shape.from) * step) / 32);
  return boundsOf(
    angles.flatMap((angle) => [shape.innerRadius, shape.outerRadius].map((at) => polar(shape.centre, angle, at))),
  );
}

/** The middle, and then ever nearer to the corners, since what lies in a part is hit before the part. */
function* pointsIn(shape) {
  yield middleOfShape(shape);
  const { x, y, width, height } = boundsOfShape(shape);
  for (const down of [0.5, 0.01, 0.99])
    for (const across of [0.01, 0.5, 0.99]) yield { x: x + across * width, y: y + down * height };
}

/** Enough of the targets to find a fault of their kind. */
function sampleOf(targets) {
  const stride = Math.ceil(targets.length / 40);
  return targets.filter(
    ({ subject }, index) => index % stride === 0 || subject.type !== targets[index - 1].subject.type,
  );
}

function* targetFaults({ targets, input, session }, kind) {
  const canvas = inset({ x: 0, y: 0, width: input.widthPx, height: input.heightPx }, -1);
  for (const target of sampleOf(targets)) {
    const { shapes, label } = target;
    if (/NaN|undefined/.test(label)) yield `a target is called “${label}”`;
    if (shapes.some((shape) => !contains(canvas, middleOfShape(shape)))) yield `“${label}” is off the canvas`;
    const isHit = (shape) => [...pointsIn(shape)].some((point) => targetAt(targets, point) === target);
    if (shapes.length > 0 && !shapes.some(isHit)) yield `“${label}” is not hit where it is`;
  }
  const listed = listedTargets(targets);
  for (const { subject, label } of listed.filter(
    (each, index) => each.subject.type !== listed[index - 1]?.subject.type,
  )) {
    if (subject.type !== 'record' && !session.inspect(0, kind, subject)) yield `“${label}” cannot be inspected`;
  }
  const types = (list) => [...new Set(list.map(({ subject }) => subject.type))].join();
  yield* expectSame('the list of types', types(listed), types(targets));
}

/** A record is hatched if the ledger has lost it, in its writer's hue if not, and pale only once it has left. */
function* recordFaults({ drawn, targets, simulation }, checked) {
  for (const { subject, shapes, label } of sampleOf(targets)) {
    if (subject.type !== 'record' || shapes.length === 0 || !checked.test(label)) continue;
    const fate = simulation.ledger.fateOf(subject.writer, subject.number);
    if (label.endsWith('Why?') || label.startsWith('A gap')) {
      if (!isLost(fate) && fate !== 'unknown') yield `“${label}” leads to a record that is ${fate}`;
      if (label.endsWith('Why?')) continue;
    }
    if (fate === 'unknown') continue;
    const [hue, tint] = [hueOf(simulation, subject.writer), hueOf(simulation, subject.writer, 'tint')];
    const looks = {
      inBuffer: /reserved/.test(label) ? [undefined, tint] : hue,
      inLink: [hue, tint],
      delivered: [hue, tint],
    };
    const expected = /unusable/.test(label) ? 'mesh' : isLost(fate) ? 'hatch' : looks[fate];
    yield* expectSame(`the look of “${label}”`, drawn.lookAt(middleOfShape(shapes[0])), expected);
  }
}

/** In the column of what was delivered, a gap comes before each stretch that follows a loss. */
function* gapFaults({ targets, simulation: { ledger } }) {
  for (const [index, { subject, label }] of targets.entries()) {
    if (!/, from number/.test(label) || !/, from number|^A gap/.test(targets[index - 1]?.label)) continue;
    const before = ledger.fateOf(subject.writer, subject.number - 1);
    if (isLost(before) && !before.intended && !targets[index - 1].label.startsWith('A gap'))
      yield `no gap comes before “${label}”`;
  }
}

function* lossFaults({ drawn, simulation }, { showsLoss, isDamaged }) {
  const { lostByAccident, losses, unusable, lostOnPurpose } = simulation.ledger;
  const isPainted = (paint) => drawn.marks.some((mark) => mark.paint === paint);
  const lostInBuffer = losses.some(({ cause, count }) => count > 0 && cause.stage === 'buffer' && !cause.intended);
  if (lostByAccident === 0 && !isDamaged && (isPainted('hatch') || isPainted('loss')))
    yield 'it shows loss, and there is none';
  if (lostInBuffer && showsLoss && !isPainted('hatch')) yield 'it does not show what the buffer has lost';
  if (unusable === 0 && isPainted('mesh')) yield 'it shows unusable records, and there are none';
  if (lostOnPurpose === 0 && isPainted('stripes')) yield 'it shows records left out on purpose, and there are none';
}

function* legendFaults({ drawn, input }, picture) {
  const legend = legendFor(picture.legend(input.view, input.info.scenario), input).map(({ look }) => look);
  const used = PATTERNS.filter((pattern) => drawn.fills.some(({ paint }) => paint === pattern));
  if (drawn.strokes.some(({ isDashed }) => isDashed)) used.push('dashed');
  for (const look of used) if (!legend.includes(look)) yield `the legend lacks ${look}`;
}

function* outcomeFaults({ drawn, simulation }, { showsOutcome }) {
  const { produced, lostByAccident, unusable } = simulation.ledger;
  const hasCard = drawn.says(/^(The run is over|Of [\d,]+ \w+:|In the end)/);
  yield* expectSame('whether it shows the outcome', hasCard, simulation.isEnded && produced > 0 && showsOutcome);
  if (!hasCard) return;
  const worst = lostByAccident > 0 ? [lostByAccident, 'lost'] : [unusable, 'unusable'];
  let verdict = worst[0] > 0 ? `${formatShare(worst[0] / produced)} ${worst[1]}` : 'None lost';
  const kept = simulation.ledger.flightResults().map(({ usableNs }) => usableNs);
  if (kept.length > 0) verdict = `${formatNs(Math.min(...kept))} kept`;
  if (!drawn.texts.some(({ text }) => text.startsWith(verdict))) yield `the outcome does not say “${verdict}”`;
}

/** The counts beside hatched swatches, which together must be what the ledger has. */
export function talliedCount({ drawn }) {
  const swatches = drawn.fills.filter(
    ({ paint, box }) => paint === 'hatch' && box.width < 15 && Math.abs(box.width - box.height) < 0.1,
  );
  const isTally = ({ text, paint, box }) =>
    paint === 'loss' &&
    /^[\d,]+( |$)/.test(text) &&
    swatches.some((swatch) => contains(inset(swatch.box, -7), { x: box.x, y: box.y + box.height / 2 }));
  const tallies = drawn.texts.filter(isTally);
  const isRounded = drawn.texts.some(({ text, paint }) => paint === 'loss' && /^[\d.]+[kMG]( |$)/.test(text));
  return isRounded ? undefined : tallies.reduce((sum, { text }) => sum + parseInt(text.replaceAll(',', '')), 0);
}

export function* tallyFaults(still) {
  const { ledger, scenario, isEnded } = still.simulation;
  const inBuffer = ledger.losses.filter(({ cause }) => cause.stage === 'buffer' && !cause.intended);
  const lost = inBuffer.reduce((sum, { count }) => sum + Math.round(count * scenario.scale), 0);
  if (!isEnded) yield* expectSame('the sum of the tallies', talliedCount(still) ?? lost, lost);
}

/** `expected` is the scene's own `testing/expected.ts`. */
export function* pictureFaults(still, kind, picture, expected) {
  const traits = { showsLoss: true, showsOutcome: true, isDamaged: false, ...expected.traitsOf?.(still) };
  yield* still.drawn.textFaults(still.input.widthPx, still.input.heightPx);
  if (/NaN|undefined/.test(picture.describe(still.input)))
    yield `its description is “${picture.describe(still.input)}”`;
  yield* targetFaults(still, kind);
  yield* lossFaults(still, traits);
  yield* legendFaults(still, picture);
  yield* outcomeFaults(still, traits);
  yield* gapFaults(still);
  // The outcome's card lies over the rest, but for the column of what was delivered.
  yield* recordFaults(still, still.simulation.isEnded ? /, from number|^A gap/ : /./);
  if (still.simulation.isEnded) return;
  yield* expected.faultsOf(still);
}

/** Choosing a target puts a line round it, heavy if it is selected and light under the pointer. */
export function* outlineFaults(plain, redraw, turn) {
  const placed = plain.targets.filter(({ shapes }) => shapes.length > 0);
  if (placed.length === 0) return;
  const { subject, shapes, label } = placed[(turn * 7) % placed.length];
  const around = boundsOfShape(shapes[0]);
  const fits = ({ box }) => Object.keys(box).every((key) => Math.abs(box[key] - around[key]) < 5);
  const widthsAround = ({ drawn }) =>
    drawn.strokes.filter((mark) => mark.paint === 'ink' && fits(mark)).map(({ lineWidth }) => lineWidth);
  const [before, selected, hovered] = [plain, redraw({ selection: subject }), redraw({ hovered: subject })].map(
    widthsAround,
  );
  if (selected.length <= before.length) yield `“${label}” gets no outline when selected`;
  else if (!(hovered.length > before.length && hovered.at(-1) < selected.at(-1)))
    yield `“${label}” gets no lighter outline under the pointer`;
}
