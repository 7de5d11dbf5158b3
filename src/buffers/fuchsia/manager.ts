import { Deque } from '../deque';
import { writeMagic } from '../fxt/encode';
import { WORD_BYTES } from '../fxt/format';
import type { Layout } from './layout';
import { Disposition, packet, type Packet, PacketType, type RequestName, RequestType } from './protocol';
import { type Registration, Registry, type RegistryOwner } from './registry';
import { layoutFor, type TraceConfig } from './trace-config';
import { type ArchiveSink, Tracee } from './tracee';

export const TraceState = Object.freeze({
  idle: 0,
  initialized: 1,
  starting: 2,
  started: 3,
  stopping: 4,
  stopped: 5,
  terminating: 6,
});

/** In each passing state of the trace, the state of the providers that it waits for. */
const AWAITED = new Map<number, Tracee['state']>([
  [TraceState.starting, 'starting'],
  [TraceState.stopping, 'stopping'],
  [TraceState.terminating, 'terminating'],
]);

export type StartError = 'NOT_INITIALIZED' | 'ALREADY_STARTED' | 'STOPPING' | 'TERMINATING';

/** The `wrappedCount` of a final transfer. */
export const FINAL_TRANSFER = -1;

export interface Transfer {
  readonly tracee: Tracee;
  readonly wrappedCount: number;
  readonly durableEnd: number;
}

/** The manager has no clock. Its listener delivers messages, ends transfers and fires timers, each when it is due. */
export interface ManagerListener {
  providerJoined(providerId: number, isSynchronous: boolean): void;
  traceStateChanged(state: number): void;
  /** Something waits for that provider's `dispatch`. */
  requestSent(providerId: number, request: number, disposition: number): void;
  savedSent(providerId: number, wrappedCount: number, durableEnd: number): void;
  /** Call `timeOut(token)` after this long. */
  timerStarted(token: number, durationNs: number): void;
  timedOut(state: number): void;
  /** A transfer waits for `transferNext`. */
  transferQueued(): void;
  transferEnded(tracee: Tracee, wrappedCount: number, isHeaderValid: boolean): void;
  providerFaulted(providerId: number, fault: number): void;
  providerUnregistered(providerId: number): void;
  /** The manager let go of a buffer and closed its FIFO. What is not in the archive by now never will be. */
  traceeReleased(tracee: Tracee): void;
}

/** trace_manager: runs one trace at a time across every registered provider, and writes their buffers to an archive. */
export class TraceManager implements RegistryOwner {
  state: number = TraceState.idle;
  readonly registry: Registry = new Registry(this);
  readonly layout: Layout;
  tracees: Tracee[] = [];
  readonly transfers = new Deque<Transfer>();
  /** Whether the stop or termination under way is to save results. */
  private isSaveWanted = false;
  private mustClear = false;
  private timerToken = 0;

  constructor(
    private readonly config: TraceConfig,
    private readonly archive: ArchiveSink,
    private readonly listener: ManagerListener,
  ) {
    this.layout = layoutFor(config);
  }

  get isTracing(): boolean {
    return this.state === TraceState.starting || this.state === TraceState.started;
  }

  /** False if a trace already exists. */
  initializeTracing(): boolean {
    if (this.state !== TraceState.idle) return false;
    const magic = new DataView(new ArrayBuffer(WORD_BYTES));
    writeMagic(magic, 0);
    this.archive.writeMetadata(magic);
    this.mustClear = false;
    this.enter(TraceState.initialized);
    this.broadcast('Initialize');
    return true;
  }

  startTracing(disposition: number = Disposition.RETAIN, added: readonly string[] = []): StartError | undefined {
    if (this.state === TraceState.idle) return 'NOT_INITIALIZED';
    if (this.isTracing) return 'ALREADY_STARTED';
    if (this.state === TraceState.stopping) return 'STOPPING';
    if (this.state === TraceState.terminating) return 'TERMINATING';
    // What was saved at the last stop must not be saved a second time.
    const applied = this.mustClear ? Disposition.CLEAR_ENTIRE : disposition;
    this.mustClear = false;
    this.begin(TraceState.starting, this.config.startTimeoutNs, 'Start', applied, added);
    return undefined;
  }

  /** False if the trace is not running. */
  stopTracing(isSaveWanted = false): boolean {
    if (!this.isTracing) return false;
    this.isSaveWanted = isSaveWanted;
    this.begin(TraceState.stopping, this.config.stopTimeoutNs, 'Stop');
    return true;
  }

  /** False if there is no trace, or it is already terminating. */
  terminateTracing(isSaveWanted = true): boolean {
    if (this.state === TraceState.idle || this.state === TraceState.terminating) return false;
    this.isSaveWanted = isSaveWanted;
    this.begin(TraceState.terminating, this.config.terminateTimeoutNs, 'Terminate');
    return true;
  }

  /** Sends a request to every provider, whatever the state of the trace. `added` is Start's `additional_categories`. */
  broadcast(name: RequestName, disposition = 0, added: readonly string[] = []): void {
    for (const registration of this.registry.providers.values()) this.send(registration, name, disposition, added);
  }

  providerRegistered(registration: Registration, isSynchronous: boolean): void {
    this.listener.providerJoined(registration.id, isSynchronous);
    if (this.state === TraceState.idle || this.state === TraceState.terminating) return;
    this.send(registration, 'Initialize', 0);
    if (this.isTracing) this.send(registration, 'Start', Disposition.CLEAR_ENTIRE);
  }

  /** One turn of the manager's loop: takes one packet or one closed handle from a provider. False if there was none. */
  dispatch(providerId: number): boolean {
    for (const tracee of this.tracees) {
      const queue = tracee.fifo.toManager;
      if (tracee.providerId !== providerId || tracee.state === 'closed') continue;
      const received = queue.read();
      if (received !== undefined) this.handlePacket(tracee, received);
      else if (queue.isClosed || !this.registry.providers.has(providerId)) this.handleClosed(tracee);
      else continue;
      this.advance();
      return true;
    }
    if (!this.registry.removeIfClosed(providerId)) return false;
    this.listener.providerUnregistered(providerId);
    // A buffer whose Initialize the provider never read went down with its channel.
    while (this.dispatch(providerId));
    return true;
  }

  /** Carries out the oldest waiting transfer, if any. */
  transferNext(): void {
    if (this.transfers.length > 0) this.endTransfer(this.writeTransfer());
  }

  /** The first half of `transferNext`, for an archive that takes its time. Says whether the header was valid. */
  writeTransfer(): boolean {
    const { tracee, wrappedCount, durableEnd } = this.transfers.at(0);
    return wrappedCount === FINAL_TRANSFER ? tracee.saveResults() : tracee.saveHalf(wrappedCount, durableEnd);
  }

  /** The second half. The manager must be asked nothing else in between. */
  endTransfer(isHeaderValid: boolean): void {
    const { tracee, wrappedCount, durableEnd } = this.transfers.shift();
    const isFinal = wrappedCount === FINAL_TRANSFER;
    this.listener.transferEnded(tracee, wrappedCount, isHeaderValid);
    const { toManager, toProvider } = tracee.fifo;
    if (
      !isFinal &&
      !toManager.isClosed &&
      toProvider.write(packet(PacketType.BUFFER_SAVED, wrappedCount, durableEnd))
    ) {
      this.listener.savedSent(tracee.providerId, wrappedCount, durableEnd);
    }
    this.advance();
  }

  /** Moves on without the providers that have not answered. A timer that is no longer wanted does nothing. */
  timeOut(token: number): void {
    if (token !== this.timerToken || !this.isWaitingForProviders()) return;
    this.listener.timedOut(this.state);
    if (this.state === TraceState.starting) return this.enter(TraceState.started);
    for (const tracee of this.tracees) {
      if (tracee.state === 'terminating' && this.state === TraceState.terminating) tracee.state = 'closed';
      else if (tracee.state === 'stopping') tracee.state = 'late';
    }
    this.advance();
  }

  private send(
    { id, channel }: Registration,
    name: RequestName,
    disposition: number,
    additionalCategories: readonly string[] = [],
  ): void {
    const live = this.tracees.filter((tracee) => tracee.providerId === id && tracee.isLive);
    const tracee = live.at(0);
    if (name === 'Initialize') {
      const added = new Tracee(id, this.layout, this.archive);
      const { mode, categories } = this.config;
      this.tracees.push(added);
      channel.requests.push({ name, config: { mode, categories, buffer: added.buffer, fifo: added.fifo } });
    } else if (name === 'Start') {
      if (tracee?.isRunning === false) tracee.pendingDisposition = disposition;
      if (tracee?.state === 'stopped') tracee.state = 'starting';
      channel.requests.push({ name, disposition, additionalCategories });
    } else {
      if (name === 'Terminate') for (const each of live) each.state = 'terminating';
      else if (tracee?.isRunning) tracee.state = 'stopping';
      channel.requests.push({ name });
    }
    this.listener.requestSent(id, RequestType[name], disposition);
  }

  private handlePacket(tracee: Tracee, received: Packet): void {
    const fault = tracee.faultIn(received);
    if (fault !== undefined) {
      this.listener.providerFaulted(tracee.providerId, fault);
      const registration = this.registry.providers.get(tracee.providerId);
      if (registration !== undefined && tracee.isLive) this.send(registration, 'Terminate', 0);
    } else if (received.request === PacketType.STARTED) {
      if (tracee.noteStarted()) this.cancelTransfers(tracee);
    } else if (received.request === PacketType.STOPPED) {
      if (tracee.isLive && tracee.state !== 'starting') tracee.state = 'stopped';
    } else if (received.request === PacketType.SAVE_BUFFER) {
      tracee.noteSaveRequested(received.data32, received.data64);
      this.queueTransfer(tracee, received.data32, received.data64);
    }
  }

  private handleClosed(tracee: Tracee): void {
    tracee.state = 'closed';
    if (this.state !== TraceState.terminating || this.isSaveWanted) this.queueResults(tracee);
  }

  private queueResults(tracee: Tracee): void {
    if (!tracee.hasUnsavedResults) return;
    tracee.hasUnsavedResults = false;
    this.queueTransfer(tracee, FINAL_TRANSFER, 0);
  }

  private queueTransfer(tracee: Tracee, wrappedCount: number, durableEnd: number): void {
    this.transfers.push({ tracee, wrappedCount, durableEnd });
    this.listener.transferQueued();
  }

  /** Forgets the transfers of data that a disposition has since cleared. */
  private cancelTransfers(tracee: Tracee): void {
    for (let left = this.transfers.length; left > 0; left--) {
      const transfer = this.transfers.shift();
      if (transfer.tracee !== tracee) this.transfers.push(transfer);
    }
  }

  private hasTransfer(tracee: Tracee): boolean {
    for (let index = 0; index < this.transfers.length; index++) {
      if (this.transfers.at(index).tracee === tracee) return true;
    }
    return false;
  }

  private begin(
    state: number,
    timeoutNs: number,
    request: RequestName,
    disposition = 0,
    added?: readonly string[],
  ): void {
    this.enter(state);
    this.broadcast(request, disposition, added);
    this.listener.timerStarted(this.timerToken, timeoutNs);
    this.advance();
  }

  private isWaitingForProviders(): boolean {
    return this.tracees.some(({ state }) => state === AWAITED.get(this.state));
  }

  /** Lets go of the buffers that are done with, and ends the start, stop or termination that nothing holds up. */
  private advance(): void {
    const done = this.tracees.filter((tracee) => tracee.state === 'closed' && !this.hasTransfer(tracee));
    this.tracees = this.tracees.filter((tracee) => !done.includes(tracee));
    for (const tracee of done) {
      tracee.fifo.toProvider.isClosed = true;
      this.listener.traceeReleased(tracee);
    }
    if (this.isWaitingForProviders()) return;
    if (this.state === TraceState.starting) this.enter(TraceState.started);
    else if (this.state === TraceState.stopping) this.finishStopping();
    else if (this.state === TraceState.terminating && this.transfers.length === 0) {
      // A tracee is left only if an Initialize was broadcast meanwhile.
      this.enter(this.tracees.length > 0 ? TraceState.initialized : TraceState.idle);
    }
  }

  private finishStopping(): void {
    if (this.isSaveWanted) {
      this.mustClear = true;
      for (const tracee of this.tracees) if (tracee.state === 'stopped') this.queueResults(tracee);
    }
    if (!this.isSaveWanted || this.transfers.length === 0) this.enter(TraceState.stopped);
  }

  private enter(state: number): void {
    this.state = state;
    this.timerToken++;
    this.listener.traceStateChanged(state);
  }
}
