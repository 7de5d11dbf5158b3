import { BufferingMode } from '../../buffers/fuchsia/layout';
import { FINAL_TRANSFER, type ManagerListener, TraceManager, TraceState } from '../../buffers/fuchsia/manager';
import { Disposition, type RequestName, RequestType } from '../../buffers/fuchsia/protocol';
import { DEFAULT_TRACE_CONFIG } from '../../buffers/fuchsia/trace-config';
import type { Tracee } from '../../buffers/fuchsia/tracee';
import { msToNs } from '../../units';
import type { BufferHost } from '../adapters/buffer-adapter';
import { type ArgumentsOf, type EventKind, NONE } from '../events/vocabulary';
import type { Actor } from '../run/clock';
import { ArchiveReader } from './archive-reader';
import type { BufferContents } from './buffer-contents';
import { EventEncoder } from './event-codec';
import type { FuchsiaSettings } from './settings';
import type { ProcessOwner, TracedProcess } from './traced-process';
import { TransferSchedule } from './transfer-schedule';
import {
  Counter,
  FUCHSIA_CAUSES as CAUSES,
  FUCHSIA_EVENTS as EVENTS,
  Quirk,
  DISPOSITIONS,
  PACKET_TYPES,
  placeOf,
} from './vocabulary';

const Wake = { turn: 0, timeOut: 1, windDown: 2 };

/** Runs the trace manager on the clock: carries messages both ways, fires its timers and accounts for its transfers. */
export class TraceSession implements ManagerListener, ProcessOwner, Actor {
  readonly manager: TraceManager;
  readonly schedule: TransferSchedule;
  readonly encoder: EventEncoder;
  readonly buffers = new Map<DataView, BufferContents>();
  readonly registered = new Map<number, TracedProcess>();
  /** While true, messages take no time, so that a trace which starts with the run misses nothing. */
  isSettingUp = true;
  isWorkloadOver = false;
  private readonly archive: ArchiveReader;
  /** The manager sends to a provider as it registers, before the registry has returned its id. */
  private newcomer: TracedProcess | undefined = undefined;
  private lastDisposition = 0;
  private isEnding = false;

  constructor(
    readonly host: BufferHost<FuchsiaSettings>,
    readonly counters: Float64Array,
  ) {
    const settings = host.scenario.buffer;
    const config = {
      ...DEFAULT_TRACE_CONFIG,
      mode: BufferingMode[settings.mode],
      overrideBytes: settings.sizeBytes,
      categories: settings.categories,
      startTimeoutNs: msToNs(settings.startTimeoutMs),
      stopTimeoutNs: msToNs(settings.stopTimeoutMs),
      terminateTimeoutNs: msToNs(settings.terminateTimeoutMs),
    };
    this.encoder = new EventEncoder(host.scenario.workload.groups);
    this.archive = new ArchiveReader(host, this.buffers, counters);
    this.manager = new TraceManager(Object.freeze(config), this.archive, this);
    this.schedule = new TransferSchedule(host, this.manager, this.archive);
  }

  register(process: TracedProcess, isSynchronous: boolean): void {
    const { registry } = this.manager;
    const { channel, process: info } = process.provider;
    this.newcomer = process;
    const { id, started } = isSynchronous
      ? registry.registerSynchronously(channel, info.koid, process.name)
      : { id: registry.register(channel, info.koid, process.name), started: false };
    this.newcomer = undefined;
    if (!this.isSettingUp)
      this.emit(EVENTS.provider_added, id, Number(isSynchronous), Number(started), process.writers.length);
  }

  /** Asks the manager for a step. If it refuses, the request goes to the providers anyway, to show their answer. */
  request(name: RequestName, disposition = 0, additionalCategories?: readonly string[]): void {
    const { manager } = this;
    const traceState = manager.state;
    const isAccepted =
      (name === 'Initialize' && manager.initializeTracing()) ||
      (name === 'Start' && manager.startTracing(disposition, additionalCategories) === undefined) ||
      (name === 'Stop' && manager.stopTracing(this.host.scenario.buffer.saveAtStop)) ||
      (name === 'Terminate' && manager.terminateTracing());
    if (!isAccepted) {
      manager.broadcast(name, disposition, additionalCategories);
      this.emit(EVENTS.request_forced, RequestType[name], traceState);
    } else if (
      name === 'Start' &&
      this.lastDisposition !== disposition &&
      this.lastDisposition === Disposition.CLEAR_ENTIRE
    ) {
      this.emit(EVENTS.disposition_forced);
    }
  }

  /** Stops the trace, then terminates it. */
  windDown(): void {
    const { manager } = this;
    this.isEnding = manager.state !== TraceState.idle || this.isWorkloadOver;
    if (manager.isTracing) this.request('Stop');
    else if (manager.state === TraceState.idle && this.isWorkloadOver) this.host.bufferFinished();
    else if (manager.state !== TraceState.idle && manager.state !== TraceState.stopping) manager.terminateTracing();
  }

  notifyManager(providerId: number): void {
    this.afterMessageDelay(this, providerId);
  }

  wake(code: number, argument: number): void {
    if (code === Wake.turn) this.manager.dispatch(argument);
    else if (code === Wake.timeOut) this.manager.timeOut(argument);
    else if (this.isEnding) this.windDown();
  }

  providerJoined(providerId: number, isSynchronous: boolean): void {
    if (this.newcomer === undefined) return;
    this.newcomer.id = providerId;
    this.registered.set(providerId, this.newcomer);
    this.emit(EVENTS.provider_registered, providerId, Number(isSynchronous), Number(this.manager.isTracing));
  }

  traceStateChanged(): void {
    if (this.isEnding) this.host.clock.after(0, this, Wake.windDown);
  }

  requestSent(providerId: number, request: number, disposition: number): void {
    this.lastDisposition = disposition;
    this.emit(EVENTS.request_sent, providerId, request, placeOf(DISPOSITIONS, Disposition, disposition));
    this.notifyProvider(providerId);
  }

  savedSent(providerId: number, wrappedCount: number, durableEnd: number): void {
    this.counters[Counter.buffer_saved_packets]++;
    this.emit(EVENTS.packet_sent, providerId, PACKET_TYPES.indexOf('BUFFER_SAVED'), wrappedCount, durableEnd);
    this.notifyProvider(providerId);
  }

  timerStarted(token: number, durationNs: number): void {
    this.host.clock.after(durationNs, this, Wake.timeOut, token);
  }

  timedOut(traceState: number): void {
    this.emit(EVENTS.timed_out, traceState);
  }

  transferQueued(): void {
    this.schedule.beginIfIdle();
  }

  transferEnded({ buffer, providerId }: Tracee, wrappedCount: number, isHeaderValid: boolean): void {
    const contents = this.buffers.get(buffer);
    const { events, sizeBytes, unusable, staleBytes } = this.archive.takeTotals();
    const isFinal = wrappedCount === FINAL_TRANSFER;
    this.host.costs.wrote(sizeBytes);
    if (contents === undefined) return;
    if (isFinal) contents.wasRejected = !isHeaderValid;
    if (!isHeaderValid) {
      // The half is given back all the same, so its records have had their only chance.
      if (!isFinal) contents.loseHalf(wrappedCount & 1, CAUSES.header_rejected);
      return this.emit(EVENTS.header_rejected, providerId);
    }
    if (staleBytes > 0 && contents.exposesStaleBytes) this.registered.get(providerId)?.showQuirk(Quirk.staleBytes);
    if (isFinal) this.emit(EVENTS.results_saved, providerId, events, sizeBytes, unusable);
    else this.emit(EVENTS.half_saved, providerId, wrappedCount & 1, events, sizeBytes, unusable);
  }

  providerFaulted(providerId: number, fault: number): void {
    this.emit(EVENTS.provider_faulted, providerId, fault);
  }

  providerUnregistered(providerId: number): void {
    this.registered.delete(providerId);
    this.emit(EVENTS.provider_unregistered, providerId);
  }

  traceeReleased({ buffer, providerId }: Tracee): void {
    const contents = this.buffers.get(buffer);
    this.notifyProvider(providerId);
    if (contents === undefined) return;
    this.buffers.delete(buffer);
    contents.isReleased = true;
    if (contents.wasRejected) return void contents.loseAll(CAUSES.header_rejected);
    const count = contents.loseAll(contents.hasCrashed ? CAUSES.provider_crashed : CAUSES.abandoned);
    if (count > 0) this.emit(EVENTS.buffer_abandoned, providerId, count, Number(contents.hasCrashed));
  }

  private notifyProvider(providerId: number): void {
    const process = this.registered.get(providerId);
    if (process !== undefined) this.afterMessageDelay(process, 0);
  }

  /** Both the session and a process take code 0 to mean one turn of their loop. */
  private afterMessageDelay(actor: Actor, argument: number): void {
    const { clock, scenario } = this.host;
    if (this.isSettingUp) clock.next(actor, Wake.turn, argument);
    else clock.after(msToNs(scenario.buffer.messageDelayMs), actor, Wake.turn, argument);
  }

  private emit<Kind extends EventKind>(kind: Kind, ...args: ArgumentsOf<Kind>): void;
  private emit(kind: EventKind, a = 0, b = 0, c = 0, d = 0, e = 0): void {
    this.host.reporter.emit(kind, NONE, NONE, NONE, a, b, c, d, e);
  }
}
