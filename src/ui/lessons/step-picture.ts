import type { Remote } from 'comlink';
import type { StepRun } from '../../content/lessons/reading';
import { placesOf } from '../../content/lessons/script';
import type { Focus, Step } from '../../content/lessons/types';
import type { Scenario } from '../../pipeline/scenario/scenario';
import type { LabApi } from '../../worker/lab.worker';
import type { Box } from '../canvas/geometry';
import type { Painter } from '../canvas/painter';
import type { LabFrame } from '../engine/lab-frame';
import { END } from '../engine/positions';
import { newPicture } from '../export/picture';
import { Camera } from '../film/camera';
import { stillInputOf } from '../scenes/host/scene-canvas';
import { loadScene, sceneKindOf } from '../scenes/host/use-scene';
import type { LegendItem, Scene } from '../scenes/kit/scene';
import { drawRunChart } from '../timeline/draw-run-chart';
import { drawTimeline, plotArea } from '../timeline/draw-timeline';
import { drawPointer } from './draw-pointer';
import { stepLegend } from './step-legend';

const WIDTH_PX = 820;
const MARGIN_PX = 8;
const GAP_PX = 16;
const TITLE_PX = 24;
const CHART_PX = 68;
const TIMELINE_PX = 88;

export interface StepPicture {
  url: string;
  /** What it shows, for those who cannot see it. */
  description: string;
  legend: LegendItem[];
}

/** Where each lane's scene goes. Its title is above that, and its chart and timeline are below. */
function sceneBoxes(laneCount: number, { isStacked, stage }: Focus): Box[] {
  const titlePx = laneCount > 1 ? TITLE_PX : 0;
  const width = isStacked ? WIDTH_PX : (WIDTH_PX + GAP_PX) / laneCount - GAP_PX;
  // Four routes need this much to show how busy they are.
  const height = isStacked ? 235 : stage === 'link' && laneCount > 1 ? 440 : 290;
  return Array.from({ length: laneCount }, (_, lane) => ({
    x: MARGIN_PX + (isStacked ? 0 : lane * (width + GAP_PX)),
    y: MARGIN_PX + titlePx + (isStacked ? lane * (height + titlePx) : 0),
    width,
    height,
  }));
}

function footPx({ charted, hides = [] }: Focus): number {
  return hides.includes('timeline') ? 0 : MARGIN_PX + TIMELINE_PX + (charted ? CHART_PX : 0);
}

function drawFoot(painter: Painter, frame: LabFrame, index: number, box: Box, { charted }: Focus): void {
  const [{ context }, lane] = [painter, frame.lanes[index]];
  context.translate(0, box.height + MARGIN_PX);
  if (charted) {
    drawRunChart(
      painter,
      lane,
      { charted, wantsRates: false, buffer: 0, nowNs: frame.position.atNs },
      box.width,
      CHART_PX,
    );
    context.translate(0, CHART_PX);
  }
  drawTimeline(painter, lane, plotArea(lane, box.width, TIMELINE_PX, 'timeline'), 'timeline');
}

async function sceneOf(scenario: Scenario, { stage = 'buffer' }: Focus): Promise<Scene> {
  const scene = await loadScene(sceneKindOf(scenario, stage));
  if (scene === undefined) throw new Error(`the buffer ${scenario.buffer.kind} has no scene`);
  return scene;
}

/** A step as it is when its question has been answered. `view` is its focus, less what its lesson hides. */
export async function takeStepPicture(
  session: Remote<LabApi>,
  step: Step,
  view: Focus,
  run: StepRun,
): Promise<StepPicture> {
  const lanes = step.setup.map(({ title }, index) => ({ title, scenario: run.lanes[index].scenario }));
  const scenes = await Promise.all(lanes.map(({ scenario }) => sceneOf(scenario, view)));
  const boxes = sceneBoxes(lanes.length, view);
  const requests = scenes.map(({ kind, drawnViews }, index) => ({
    kind,
    view: view.view ?? drawnViews[0].id,
    widthPx: boxes[index].width,
    heightPx: boxes[index].height,
    options: {},
    selection: undefined,
    followed: undefined,
    hides: view.hides,
  }));
  const frame = await new Camera(session, lanes, requests).start(
    step.until === 'end' ? END : run.now.snapshot.position,
  );
  const last = boxes[boxes.length - 1];
  const painter = newPicture(WIDTH_PX + 2 * MARGIN_PX, last.y + last.height + footPx(view) + MARGIN_PX);
  const origin = painter.context.getTransform();
  const descriptions = scenes.map((scene, index) => {
    const input = stillInputOf(scene, frame, index);
    if (input === undefined) throw new Error('the worker sent no scene');
    painter.context.translate(boxes[index].x, boxes[index].y);
    if (lanes.length > 1) painter.text(lanes[index].title, { x: 0, y: -TITLE_PX / 2 }, { size: 14, weight: 700 });
    scene.draw(painter, input);
    drawPointer(painter, scene, input, { places: placesOf(view, run), tag: view.tag });
    if (footPx(view) > 0) drawFoot(painter, frame, index, boxes[index], view);
    painter.context.setTransform(origin);
    return `${lanes[index].title}: ${scene.describe(input)}`;
  });
  const legend = stepLegend(scenes[0], requests[0].view, frame.lanes[0], view);
  return { legend, url: painter.context.canvas.toDataURL(), description: descriptions.join(' ') };
}
