import { MAX_LANES, MAX_LANES_BYTES } from '../content/catalogue/lane-limit';
import type { CheckResult } from '../pipeline/run/checks';
import { InputError } from '../pipeline/scenario/input-error';
import { JOURNAL_DEPTH, type RunEvent } from '../pipeline/events/journal';
import { parseScenario } from '../pipeline/scenario/parse-scenario';
import type { Scenario } from '../pipeline/scenario/scenario';
import { checkSharedWorkload } from '../pipeline/scenario/shared-workload';
import type { Position } from '../pipeline/run/position';
import type { EventGroup } from '../pipeline/events/vocabulary';
import { MIB } from '../units';
import { Deadline } from './deadline';
import { SITUATION } from './frame/core-tables';
import { FrameWriter } from './frame/frame-writer';
import { writeCoreTables } from './frame/write-core-tables';
import { Lane } from './lane';
import { Player } from './player';
import type * as protocol from './protocol';
import { HistoryReplay, type Replay, StoryReplay } from './replay';
import { readSituation } from './situation/read-situation';
import { viewOf } from './kinds';

/** For all lanes together. */
const CHECKPOINT_BUDGET_BYTES = 256 * MIB;

/** With two frames in flight, a control waits for two slices at most. */
const PLAY_SLICE_MS = 10;
const MOVE_SLICE_MS = 30;
const BACKGROUND_SLICE_MS = 5;
/** While paused, the scout may have most of each animation frame. */
const PAUSED_BACKGROUND_SLICE_MS = 12;

function parseLanes(inputs: unknown[]): Scenario[] {
  if (inputs.length < 1 || inputs.length > MAX_LANES) throw new InputError(`There must be 1 to ${MAX_LANES} lanes`);
  const scenarios = inputs.map(parseScenario);
  checkSharedWorkload(scenarios);
  return scenarios;
}

/** All that the page can ask of the worker. Every call returns within a slice, so none needs cancelling. */
export class Session {
  private player = new Player([]);
  private isPlaying = false;
  private replay: { key: string; lane: Lane; job: Replay<protocol.Replayed> } | undefined;

  /** Runs these scenarios to `at`, or to the present playhead. If one is refused, the last good runs stay. */
  load(inputs: unknown[], at?: Position): protocol.LoadResult {
    let lanes: Lane[];
    try {
      lanes = this.lanesFor(parseLanes(inputs));
    } catch (error) {
      if (error instanceof InputError) return { ok: false, message: error.message, problems: error.problems };
      throw error;
    }
    const to = at ?? this.player.position;
    this.replay = undefined;
    this.player = new Player(lanes);
    this.player.move({ type: 'seek', to });
    return { ok: true, infos: lanes.map(({ info }) => info) };
  }

  move(move: protocol.Move): void {
    this.player.move(move);
  }

  frame({ play, scenes, isUnhurried }: protocol.FrameRequest, recycled?: ArrayBuffer): protocol.Frame {
    this.isPlaying = play !== undefined;
    const sliceMs = play === undefined ? MOVE_SLICE_MS : isUnhurried ? Infinity : PLAY_SLICE_MS;
    const status = this.player.advance(play, new Deadline(sliceMs));
    const frame = new FrameWriter(recycled);
    const laneEnds = this.player.lanes.map(({ simulation, info }, index) => {
      const request = scenes.at(index);
      writeCoreTables(frame, simulation, info, request?.followed);
      const reader = viewOf(simulation, simulation.scenario.buffer.kind)?.situation;
      if (reader !== undefined) frame.addValue(SITUATION, readSituation(simulation, reader, status.position.atNs));
      if (request !== undefined) viewOf(simulation, request.kind)?.writeFrame(frame, simulation, request);
      return frame.length;
    });
    return { ...status, buffer: frame.buffer, laneEnds };
  }

  /** Does a slice of the work that makes seeking fast, and says whether there is more. */
  prepare(): boolean {
    const unprepared = this.player.lanes.find(({ checkpoints }) => checkpoints.isPreparing);
    unprepared?.checkpoints.prepare(new Deadline(this.isPlaying ? BACKGROUND_SLICE_MS : PAUSED_BACKGROUND_SLICE_MS));
    return unprepared !== undefined;
  }

  inspect(lane: number, kind: string, subject: protocol.Subject): protocol.Inspection | undefined {
    const { simulation } = this.lane(lane);
    return viewOf(simulation, kind)?.inspect(simulation, subject);
  }

  bytes(lane: number, request: protocol.BytesRequest): protocol.BytePage | undefined {
    const { simulation } = this.lane(lane);
    return viewOf(simulation, simulation.scenario.buffer.kind)?.bytes?.(simulation, request);
  }

  /** The latest events of these groups, newest first. */
  log(lane: number, groups: readonly EventGroup[], includesMinor: boolean): RunEvent[] {
    return this.lane(lane).simulation.reporter.journal.latest(
      JOURNAL_DEPTH,
      ({ group, prominence }) =>
        groups.includes(group) && (includesMinor || prominence !== 'minor' || group === 'loss'),
    );
  }

  checks(lane: number): CheckResult[] {
    return this.lane(lane).simulation.checks.results();
  }

  /** Ask again while the result has a `progress`. The same goes for `history`. */
  story(lane: number, record: protocol.RecordId): protocol.RecordStory {
    return this.advanceReplay(this.lane(lane), record, StoryReplay);
  }

  history(lane: number, query: protocol.HistoryQuery): protocol.Replayed {
    return this.advanceReplay(this.lane(lane), query, HistoryReplay);
  }

  /** A new lane's buffers are only address space until it runs, so refusing it afterwards costs nothing. */
  private lanesFor(scenarios: Scenario[]): Lane[] {
    const reusable = this.player.lanes.length === scenarios.length ? this.player.lanes : [];
    const lanes = scenarios.map((scenario, index) => {
      const isUnchanged = JSON.stringify(reusable.at(index)?.info.scenario) === JSON.stringify(scenario);
      return isUnchanged ? reusable[index] : new Lane(scenario, CHECKPOINT_BUDGET_BYTES / scenarios.length);
    });
    const totalBytes = lanes.reduce((sum, { footprintBytes }) => sum + footprintBytes, 0);
    if (totalBytes <= MAX_LANES_BYTES) return lanes;
    throw new InputError(
      `The lanes’ buffers take ${Math.ceil(totalBytes / MIB)} MiB together; the limit is ${MAX_LANES_BYTES / MIB} MiB. Make them smaller, or use a scale model`,
    );
  }

  /** A question may cross a load that took its lane away; the page drops the answer. */
  private lane(index: number): Lane {
    return this.player.lanes.at(index) ?? this.player.lanes[0];
  }

  private advanceReplay<Query>(
    lane: Lane,
    query: Query,
    Job: new (lane: Lane, query: Query) => Replay<protocol.Replayed>,
  ): protocol.Replayed {
    const key = JSON.stringify(query);
    if (this.replay?.key !== key || this.replay.lane !== lane) this.replay = { key, lane, job: new Job(lane, query) };
    return this.replay.job.advance(new Deadline(MOVE_SLICE_MS));
  }
}
