import { type Remote, transfer } from 'comlink';
import type { Playback } from '../../content/types';
import type { Position } from '../../pipeline/run/position';
import type { Frame, FrameRequest, LoadResult, Move, SceneRequest } from '../../worker/protocol';
import type { LabApi } from '../../worker/lab.worker';
import LabWorker from '../../worker/lab.worker?worker';
import { type Outcome, Workers } from '../jobs/workers';
import { FrameDecoder, isStill } from './frame-decoder';
import { publishToAll, publishToNext, TURN_EVERY_MS } from './frame-store';
import type { LabFrame } from './lab-frame';
import { type Paint, type PaintPriority, PaintQueue } from './paint-queue';
import { START } from './positions';
import { Standby } from './standby';

export type Ask<Result> = (session: Remote<LabApi>) => Promise<Result>;

/** Every call is a slice of some milliseconds, so one that takes this long will never return. */
const SILENCE_LIMIT_MS = 20_000;
const MAX_FRAMES_IN_FLIGHT = 2;
/** After a hiccup or a hidden tab, play goes on from where it was instead of catching up. */
const MAX_ELAPSED_MS = 100;
/** Showing every slice of a long move would take processor time from the move itself. */
const PROGRESS_EVERY_MS = 100;
const LONGEST_ANIMATION_MS = 1500;

/** The one animation loop. It asks the worker for frames, never waits for one, and stops when nothing is moving. */
class Engine {
  /** The newest frame. Its plain numbers are valid only until the next arrives. */
  latest: LabFrame | undefined;
  /** Goes up as fonts arrive, which changes the width of text. */
  fontGeneration = 0;
  onFailure: (reason: string) => void = () => undefined;
  onEnd: () => void = () => undefined;
  private playback: Playback | undefined;
  private readonly workers = new Workers<LabApi>(LabWorker, {
    silenceLimitMs: SILENCE_LIMIT_MS,
    onFailure: (reason) => {
      this.decoder = undefined;
      this.settleArrivals(Infinity, undefined);
      this.onFailure(reason);
    },
  });
  readonly standby = new Standby(this.workers);
  /** Undefined until the worker has runs. */
  private decoder: FrameDecoder | undefined;
  private readonly sceneRequests: (SceneRequest | undefined)[] = [];
  private readonly painters = new PaintQueue();
  private readonly spareBuffers: ArrayBuffer[] = [];
  private shownBuffer: ArrayBuffer | undefined;
  private arrivals: { afterFrame: number; resolve: (frame: LabFrame | undefined) => void }[] = [];
  private loading: Promise<unknown> | undefined;
  private framesAsked = 0;
  private framesInFlight = 0;
  private isPreparing = false;
  private needsFrame = false;
  private needsPublish = false;
  /** Something other than time has changed, so nothing may wait its turn. */
  private isAllStale = false;
  private paintUntilMs = 0;
  private playedAtMs = 0;
  private publishedAtMs = 0;
  private isScheduled = false;

  constructor() {
    document.fonts.addEventListener('loadingdone', () => {
      this.fontGeneration++;
      this.repaint();
    });
    addEventListener('resize', () => this.repaint());
  }

  get position(): Position {
    return this.latest?.position ?? START;
  }

  /** Plays at this pace, or pauses. */
  play(playback: Playback | undefined): void {
    if (playback === this.playback) return;
    this.playback = playback;
    this.refresh();
  }

  /** Asks the worker about the user's input, which it may refuse. Resolves to undefined if the worker fails. */
  attempt<Result>(ask: Ask<Result>): Promise<Outcome<Result> | undefined> {
    return this.workers.call(({ worker }) => ask(worker(this.standby.shownWorker)));
  }

  /** Asks the worker something that it has no reason to refuse. Resolves to undefined if the worker fails. */
  async call<Result>(ask: Ask<Result>): Promise<Result | undefined> {
    const outcome = await this.attempt(ask);
    if (outcome === undefined || 'result' in outcome) return outcome?.result;
    this.workers.fail(outcome.refusal);
  }

  async load(scenarios: unknown[], at?: Position): Promise<LoadResult | undefined> {
    this.standby.stepInFor(scenarios, at, this.position);
    const result = await (this.loading = this.call<LoadResult>((session) => session.open(scenarios, at)));
    if (result?.ok) {
      this.decoder = new FrameDecoder(result.infos);
      this.refresh();
    }
    return result;
  }

  /** Resolves to the frame in which the playhead has come to rest. */
  async move(move: Move): Promise<LabFrame | undefined> {
    // A worker that is starting, or restarting, has nothing to move yet.
    if (this.decoder === undefined) await this.loading;
    if (this.decoder === undefined) return undefined;
    void this.call((session) => session.move(move));
    return this.settled();
  }

  /** Resolves to the first frame that shows all that has been asked so far. */
  settled(): Promise<LabFrame | undefined> {
    this.refresh();
    return new Promise((resolve) => this.arrivals.push({ afterFrame: this.framesAsked, resolve }));
  }

  setSceneRequest(lane: number, request: SceneRequest | undefined): void {
    this.sceneRequests[lane] = request;
    this.refresh();
  }

  onPaint(paint: Paint, priority: PaintPriority = 'always'): () => void {
    this.repaint();
    return this.painters.add(paint, priority);
  }

  repaint(): void {
    this.paintUntilMs = Math.max(this.paintUntilMs, 1);
    this.schedule();
  }

  private refresh(): void {
    this.needsFrame = true;
    this.schedule();
  }

  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    requestAnimationFrame(() => {
      this.isScheduled = false;
      this.tick(performance.now());
    });
  }

  private tick(nowMs: number): void {
    const isRunning = this.playback !== undefined && this.decoder !== undefined;
    const wantsFrame = isRunning || (this.needsFrame && this.decoder !== undefined);
    if (wantsFrame && this.framesInFlight < MAX_FRAMES_IN_FLIGHT) void this.fetchFrame(nowMs);
    if (this.latest?.isPreparing && this.latest.progress === undefined && !this.isPreparing) void this.prepare();
    if (this.latest !== undefined) this.show(this.latest, isRunning, nowMs);
    if (wantsFrame || this.needsPublish || (this.paintUntilMs > 0 && this.latest !== undefined)) this.schedule();
  }

  private show(frame: LabFrame, isRunning: boolean, nowMs: number): void {
    const takesTurns = isRunning && !this.isAllStale;
    const publishes = this.needsPublish && (!takesTurns || nowMs - this.publishedAtMs >= TURN_EVERY_MS);
    this.isAllStale = false;
    if (publishes) {
      // A turn reaches one part only, so the rest are still owed this frame if play stops here.
      this.needsPublish = takesTurns;
      this.publishedAtMs = nowMs;
      (takesTurns ? publishToNext : publishToAll)(frame);
    }
    if (this.paintUntilMs === 0) return;
    if (takesTurns) return this.painters.paintInPlay(frame, nowMs);
    if (nowMs > this.paintUntilMs) this.paintUntilMs = 0;
    this.painters.paintAll(frame, nowMs);
  }

  /** One slice for each animation frame, so that a hidden tab does none. */
  private async prepare(): Promise<void> {
    this.isPreparing = true;
    const hasMore = await this.call((session) => session.prepare());
    this.isPreparing = false;
    if (hasMore) this.schedule();
    else if (this.latest !== undefined) this.latest.isPreparing = false;
  }

  private async fetchFrame(nowMs: number): Promise<void> {
    const elapsedMs = Math.min(MAX_ELAPSED_MS, nowMs - this.playedAtMs);
    const request = { play: this.playback && { ...this.playback, elapsedMs }, scenes: [...this.sceneRequests] };
    this.playedAtMs = nowMs;
    const number = ++this.framesAsked;
    const spare = this.spareBuffers.pop();
    this.needsFrame = false;
    this.framesInFlight++;
    const { shownWorker } = this.standby;
    const frame = await this.call((session) => session.transferFrame(request, spare && transfer(spare, [spare])));
    this.framesInFlight--;
    if (frame === undefined || shownWorker !== this.standby.shownWorker) return;
    const isProgressOnly = frame.progress !== undefined && this.latest?.progress !== undefined;
    if (isProgressOnly && performance.now() - this.publishedAtMs < PROGRESS_EVERY_MS)
      this.spareBuffers.push(frame.buffer);
    else this.receive(frame, request, performance.now());
    if (frame.progress === undefined) this.settleArrivals(number, this.latest);
    // A long move goes straight on to its next slice, except in a hidden tab, which does no work.
    else if (document.hidden) this.needsFrame = true;
    else void this.fetchFrame(performance.now());
    if (frame.isEnded && request.play !== undefined && this.arrivals.length === 0) this.onEnd();
  }

  private receive(frame: Frame, request: FrameRequest, nowMs: number): void {
    if (this.decoder === undefined) return;
    this.latest = this.decoder.decode(frame, request, nowMs);
    const newestMs = this.latest.lanes.map(({ events }) => events.at(-1)?.shownAtMs ?? 0);
    this.paintUntilMs = Math.max(this.paintUntilMs, 1, Math.max(...newestMs) + LONGEST_ANIMATION_MS);
    if (this.shownBuffer !== undefined) this.spareBuffers.push(this.shownBuffer);
    this.shownBuffer = frame.buffer;
    this.needsPublish = true;
    this.isAllStale ||= isStill(frame, request);
    this.schedule();
  }

  private settleArrivals(frameNumber: number, frame: LabFrame | undefined): void {
    const due = this.arrivals.filter(({ afterFrame }) => afterFrame < frameNumber);
    this.arrivals = this.arrivals.filter((arrival) => !due.includes(arrival));
    for (const { resolve } of due) resolve(frame);
  }
}

export const engine = new Engine();
