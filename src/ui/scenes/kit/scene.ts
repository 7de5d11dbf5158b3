import type { ComponentType } from 'react';
import type { EventOf } from '../../../content/types';
import type { BufferSettings, Scenario } from '../../../pipeline/scenario/scenario';
import type { EventKind } from '../../../pipeline/events/vocabulary';
import type { FrameReader } from '../../../worker/frame/frame-reader';
import type { RecordId, RunInfo, SceneRequest, Subject } from '../../../worker/protocol';
import type { Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { type Patterns } from '../../canvas/patterns';
import type { Shape } from '../../canvas/shapes';
import type { LaneFrame } from '../../engine/lab-frame';
import { type Target } from './targets';

type AnyEvents = Record<string, EventKind>;

/** An event, with how far its animation has got: 0 as it happens, 1 once it is over or if motion is off. */
export interface Cue<Event> {
  event: Event;
  progress: number;
}

/** All that a scene draws from. `Events` is the type of the adapter's table of events. */
export interface SceneInput<Buffer = BufferSettings, Events = AnyEvents> {
  info: RunInfo<Buffer>;
  tables: FrameReader;
  view: string;
  options: SceneRequest['options'];
  widthPx: number;
  heightPx: number;
  /** There is room for the main picture only, as in a lane of a comparison. */
  isCompact: boolean;
  /** It is on a projector, so detail should give way to size. */
  isPresented: boolean;
  /** The playhead. */
  nowNs: number;
  /** How many of the viewer's milliseconds have passed, for motion that has no event. Undefined if there is none. */
  motionMs: number | undefined;
  selection: Subject | undefined;
  hovered: Subject | undefined;
  followed: RecordId | undefined;
  /** Parts to leave out, such as `output`. */
  hides: readonly string[];
  /** Events of these kinds that are still being acted out, oldest first. An animation lasts 1500 ms at most. */
  moving<Name extends keyof Events>(names: Name[], durationMs: number): Cue<EventOf<Events[Name]>>[];
  /** As `moving`, plus those of the latest beat and of the sentence on show: the marks that stay when paused. */
  showing<Name extends keyof Events>(names: Name[], durationMs: number): Cue<EventOf<Events[Name]>>[];
  /** Recent events of these kinds, oldest first. The latest of each kind is among them, however old. */
  recent<Name extends keyof Events>(names: Name[]): EventOf<Events[Name]>[];
}

export interface LegendItem {
  look:
    | keyof Patterns
    | 'solid'
    | 'pale'
    | 'struck'
    | 'grey'
    | 'dashed'
    | 'outline'
    | 'diamond'
    | 'paused'
    | 'hollow-arrow';
  label: string;
  help: string;
}

export interface ScenePanelProps<Buffer = BufferSettings> {
  /** A copy that React may keep. It changes a few times a second. */
  lane: LaneFrame<Buffer>;
  isCompact: boolean;
}

export interface SceneView<Buffer = BufferSettings> {
  id: string;
  label: string;
  /** For a view that is text and not a drawing. `BytesView` is the annotated hex that every scene can use. */
  Panel?: ComponentType<ScenePanelProps<Buffer>>;
}

/** The drawn part of a scene, which needs no page. `src/ui/scenes/KIND/picture.ts` exports it, from `definePicture`. */
export interface Picture<Buffer = BufferSettings, Events = AnyEvents> {
  /** The first is the default, and what a lane of a comparison shows. */
  drawnViews: readonly SceneView<Buffer>[];
  draw(painter: Painter, input: SceneInput<Buffer, Events>): void;
  /** Everything that can be inspected, from back to front. */
  targets(input: SceneInput<Buffer, Events>): Target[];
  /** Parts that a lesson may point at, though they cannot be inspected. */
  landmarks(input: SceneInput<Buffer, Events>): Record<string, Shape[] | undefined>;
  /** The picture in a few sentences, for screen readers. */
  describe(input: SceneInput<Buffer, Events>): string;
  legend(view: string, scenario: Scenario<Buffer>): LegendItem[];
  /** The changes to the options when the wheel turns over a point, if that zooms. */
  zoom(input: SceneInput<Buffer, Events>, point: Point, factor: number): SceneRequest['options'] | undefined;
}

/** What `src/ui/scenes/KIND/register.ts` exports as `scene`. */
export interface Scene<Buffer = BufferSettings, Events = AnyEvents> extends Picture<Buffer, Events> {
  /** A buffer's kind, or `link`. */
  kind: string;
  /** The drawn views, then those that are text. */
  views: readonly SceneView<Buffer>[];
  /** A strip of controls under the drawing. Lanes of a comparison leave it out. */
  Controls?: ComponentType<ScenePanelProps<Buffer>>;
}
