import { type ReactElement, useCallback, useMemo } from 'react';
import type { LessonView } from '../../content/lessons/types';
import { counterTextOf } from '../../content/words/stat-fields';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { Canvas } from '../canvas/canvas';
import type { Painter } from '../canvas/painter';
import { Term } from '../controls/popover';
import { useSize } from '../controls/use-size';
import { useFrame } from '../engine/frame-store';
import type { LabFrame } from '../engine/lab-frame';
import { LossTotal } from '../pipeline/loss-total';
import { Legend } from '../scenes/host/legend';
import { Narration } from '../scenes/host/narration';
import { stillInputOf } from '../scenes/host/scene-canvas';
import { SceneHost, useSceneView } from '../scenes/host/scene-host';
import { sceneKindOf, useScene } from '../scenes/host/use-scene';
import type { Scene } from '../scenes/kit/scene';
import { useLab } from '../state/store';
import { formatCounter, seriesOf } from '../stats/series';
import { SurvivalTimeline } from '../timeline/survival-timeline';
import { stepLegend } from './step-legend';
import { drawPointer, type Pointer } from './draw-pointer';
import '../scenes/host/scene.css';

/** An outline may reach this far beyond the scene. */
const POINTER_MARGIN_PX = 8;

interface Props {
  index: number;
  title: string;
  scenario: Scenario;
  view: LessonView;
  pointer: Pointer | undefined;
  /** The headline would give the answer away. */
  isAsking: boolean;
  /** It has a timeline of its own, and no legend. */
  isOneOfMany: boolean;
}

function PointerLayer({ scene, index, pointer }: { scene: Scene; index: number; pointer: Pointer }): ReactElement {
  const [ref, size] = useSize<HTMLDivElement>();
  const draw = useCallback(
    (painter: Painter, frame: LabFrame) => {
      const input = stillInputOf(scene, frame, index);
      const isDrawn = scene.drawnViews.some(({ id }) => id === input?.view);
      if (input === undefined || !isDrawn) return;
      painter.context.translate(POINTER_MARGIN_PX, POINTER_MARGIN_PX);
      drawPointer(painter, scene, input, pointer);
      painter.context.translate(-POINTER_MARGIN_PX, -POINTER_MARGIN_PX);
    },
    [scene, index, pointer],
  );
  return (
    <div ref={ref} className="pointer-layer" style={{ inset: `calc(${-POINTER_MARGIN_PX / 16}rem * var(--zoom, 1))` }}>
      <Canvas size={size} priority="scene" draw={draw} aria-hidden />
    </div>
  );
}

function Counters({ index, view: { counters = [] } }: Props): ReactElement | null {
  const lane = useFrame('side')?.lanes[index];
  if (lane === undefined || counters.length === 0) return null;
  return (
    <dl className="lesson-counters result">
      {counters.map((name) => {
        const text = counterTextOf(lane.info.scenario.buffer.kind, name);
        const { value } = seriesOf(lane, name);
        return (
          text && (
            <div key={name} data-counter={name}>
              <dt className="mono">
                <Term word={name}>{text.counts}</Term>
              </dt>
              <dd className={value > 0 && text.meansLoss === 'yes' ? 'stat-value loss' : 'stat-value'}>
                {formatCounter(value, text)}
              </dd>
            </div>
          )
        );
      })}
    </dl>
  );
}

function Total({ index }: Pick<Props, 'index'>): ReactElement | undefined {
  const lane = useFrame('summary')?.lanes[index];
  return lane && <LossTotal lane={lane} />;
}

function SceneLegend({ scene, view }: { scene: Scene; view: LessonView }): ReactElement | undefined {
  const { id } = useSceneView(scene);
  const lane = useFrame('side')?.lanes[0];
  return lane && <Legend items={stepLegend(scene, id, lane, view)} />;
}

/** One lane as a lesson shows it: its scene, with what the step is about outlined, and only the step's counters. */
export function LessonLane(props: Props): ReactElement {
  const { index, title, scenario, view, pointer, isAsking, isOneOfMany } = props;
  const scene = useScene(useLab(({ stage }) => sceneKindOf(scenario, stage)));
  const hides = useMemo(() => view.hides ?? [], [view]);
  const hasTimeline = isOneOfMany && !hides.includes('timeline');
  // A headline tells of loss, even of loss that is yet to come.
  const tellsLoss = !hides.includes('lost');
  const hasHeadline = tellsLoss && !isAsking && !isOneOfMany;
  return (
    <section className="panel lesson-lane" aria-label={isOneOfMany ? `Lane ${index + 1}: ${title}` : 'Scene'}>
      <div className="row lesson-lane-head">
        {hasHeadline ? <Narration lane={index} /> : <strong className="spacer">{title}</strong>}
        {tellsLoss && !view.showsPipeline && <Total index={index} />}
      </div>
      <div className="lesson-scene">
        {scene && <SceneHost scene={scene} lane={index} hides={hides} />}
        {scene && pointer && <PointerLayer scene={scene} index={index} pointer={pointer} />}
      </div>
      {!view.isStacked && (
        <div className="row lesson-lane-foot">
          {scene && !isOneOfMany && <SceneLegend scene={scene} view={view} />}
          <Counters {...props} />
        </div>
      )}
      {hasTimeline && (
        <div className="lesson-lane-timeline" data-part="timeline">
          <SurvivalTimeline lane={index} style="timeline" />
        </div>
      )}
    </section>
  );
}
