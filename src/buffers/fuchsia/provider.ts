import { textLength } from '../fxt/words';
import { Engine, type ProcessInfo } from './engine';
import { computeLayout, isBufferingMode } from './layout';
import {
  type Fifo,
  MAX_ALERT_BYTES,
  MAX_CATEGORIES,
  MAX_NAME_BYTES,
  packet,
  type Packet,
  PacketType,
  PROTOCOL_VERSION,
  ProviderChannel,
  type ProviderConfig,
  type ProviderRequest,
  RequestType,
} from './protocol';
import { type BufferListener, type SaveRequester, SharedBuffer } from './shared-buffer';

export const ProviderState = Object.freeze({ idle: 0, stopped: 1, started: 2, stopping: 3 });

/** Why a request had no effect. The first four are the states that ignore requests. */
export const Ignored = Object.freeze({ ...ProviderState, badMode: 4, badSize: 5, badCategories: 6 });

export interface ProviderListener extends BufferListener {
  /** An Initialize was accepted. Reports on the new buffer follow. */
  bufferMapped(view: DataView): void;
  stateChanged(from: number, to: number): void;
  requestIgnored(request: number, reason: number): void;
  /** A Start asked for this many `additional_categories`. */
  categoriesIgnored(count: number): void;
  packetSent(type: number, data32: number, data64: number): void;
  /** The manager had left four packets unread. */
  packetLost(type: number): void;
  /** BUFFER_SAVED came while stopped, so that half still counts as unsaved. */
  savedIgnored(wrappedCount: number): void;
  /** The provider closed a buffer and its FIFO: its own, or those of an Initialize that it did not accept. */
  handlesClosed(wereInUse: boolean): void;
}

function problemWith({ mode, categories }: ProviderConfig): number | undefined {
  if (!isBufferingMode(mode)) return Ignored.badMode;
  const isTooMuch = categories.length > MAX_CATEGORIES || categories.some((name) => textLength(name) > MAX_NAME_BYTES);
  return isTooMuch ? Ignored.badCategories : undefined;
}

/**
 * The provider library in a traced process.
 *
 *     idle --Initialize--> stopped --Start--> started --Stop or Terminate--> stopping
 *       ^---Terminate------'  ^-------------- no writer is mid-write --------'
 *
 * Requests are one-way, so one that does not apply is ignored without a word to the manager.
 */
export class Provider implements SaveRequester {
  state: number = ProviderState.idle;
  readonly channel = new ProviderChannel();
  /** Set from Initialize until Terminate. */
  engine: Engine | undefined = undefined;
  /** Writers that are in the middle of a write, and so keep a stop from completing. */
  heldWriters = 0;
  private fifo: Fifo | undefined = undefined;
  private isTerminating = false;

  constructor(
    readonly process: ProcessInfo,
    private readonly listener: ProviderListener,
  ) {}

  /** The engine, if writes are being accepted. */
  get tracingEngine(): Engine | undefined {
    return this.state === ProviderState.started || this.state === ProviderState.stopping ? this.engine : undefined;
  }

  /** One turn of the provider's loop: takes one packet, or else one request. False if nothing was waiting. */
  dispatch(): boolean {
    const received = this.fifo?.toProvider.read();
    if (received !== undefined) this.handlePacket(received);
    else if (this.channel.requests.length > 0) this.handleRequest(this.channel.requests.shift());
    else if (this.isAbandoned()) this.terminate();
    else return false;
    return true;
  }

  /** False if the request was ignored or refused, in which case its handles are closed. */
  initialize(config: ProviderConfig): boolean {
    const layout = computeLayout(config.mode, config.buffer.byteLength);
    const problem = this.state === ProviderState.idle ? problemWith(config) : this.state;
    if (problem !== undefined || layout === undefined) {
      this.listener.requestIgnored(RequestType.Initialize, problem ?? Ignored.badSize);
      config.fifo.toManager.isClosed = true;
      this.listener.handlesClosed(false);
      return false;
    }
    this.fifo = config.fifo;
    this.listener.bufferMapped(config.buffer);
    const buffer = new SharedBuffer(config.buffer, layout, this, this.listener);
    this.engine = new Engine(buffer, this.process, config.categories);
    this.enter(ProviderState.stopped);
    return true;
  }

  /** `additional_categories` is meant to extend the list that Initialize gave, but this library never reads it. */
  start(disposition: number, additionalCategories: readonly string[] = []): void {
    if (this.state !== ProviderState.stopped) return this.listener.requestIgnored(RequestType.Start, this.state);
    if (additionalCategories.length > 0) this.listener.categoriesIgnored(additionalCategories.length);
    this.engine?.applyDisposition(disposition);
    this.enter(ProviderState.started);
    this.send(packet(PacketType.STARTED, PROTOCOL_VERSION));
  }

  stop(): void {
    if (this.state !== ProviderState.started) return this.listener.requestIgnored(RequestType.Stop, this.state);
    this.enter(ProviderState.stopping);
    this.finishStopping();
  }

  terminate(): void {
    if (this.state === ProviderState.idle) return this.listener.requestIgnored(RequestType.Terminate, this.state);
    this.isTerminating = true;
    if (this.state === ProviderState.started) this.stop();
    else if (this.state === ProviderState.stopped) this.closeHandles();
  }

  /** A writer begins a write and pauses. False if nothing is being traced. */
  holdWriter(): boolean {
    if (this.tracingEngine === undefined) return false;
    this.heldWriters++;
    return true;
  }

  releaseWriter(): void {
    if (this.heldWriters === 0) return;
    this.heldWriters--;
    this.finishStopping();
  }

  alert(name: string): void {
    if (this.tracingEngine === undefined || textLength(name) > MAX_ALERT_BYTES) return;
    this.send({ ...packet(PacketType.ALERT), alertName: name });
  }

  /** The process dies. The kernel closes its handles, and nobody brings the header up to date. */
  crash(): void {
    this.channel.isClosedByProvider = true;
    this.channel.requests.clear();
    this.heldWriters = 0;
    if (this.state !== ProviderState.idle) this.closeHandles();
  }

  requestSave(wrappedCount: number, durableEnd: number): void {
    this.send(packet(PacketType.SAVE_BUFFER, wrappedCount, durableEnd));
  }

  private isAbandoned(): boolean {
    if (this.fifo === undefined || this.isTerminating) return false;
    return this.fifo.toProvider.isClosed || this.channel.isClosedByManager;
  }

  private handleRequest(request: ProviderRequest): void {
    if (request.name === 'Initialize') this.initialize(request.config);
    else if (request.name === 'Start') this.start(request.disposition, request.additionalCategories);
    else if (request.name === 'Stop') this.stop();
    else this.terminate();
  }

  private handlePacket({ request, data16, data32 }: Packet): void {
    if (request !== PacketType.BUFFER_SAVED || data16 !== 0) this.terminate();
    else if (this.tracingEngine === undefined) this.listener.savedIgnored(data32);
    else this.tracingEngine.buffer.release(data32);
  }

  private finishStopping(): void {
    if (this.state !== ProviderState.stopping || this.heldWriters > 0) return;
    this.engine?.buffer.publishHeader();
    this.enter(ProviderState.stopped);
    this.send(packet(PacketType.STOPPED));
    if (this.isTerminating) this.closeHandles();
  }

  private closeHandles(): void {
    if (this.fifo !== undefined) this.fifo.toManager.isClosed = true;
    this.fifo = undefined;
    this.engine = undefined;
    this.isTerminating = false;
    this.enter(ProviderState.idle);
    this.listener.handlesClosed(true);
  }

  private send(sent: Packet): void {
    if (this.fifo === undefined || this.fifo.toProvider.isClosed) return;
    if (this.fifo.toManager.write(sent)) this.listener.packetSent(sent.request, sent.data32, sent.data64);
    else this.listener.packetLost(sent.request);
  }

  private enter(state: number): void {
    const from = this.state;
    this.state = state;
    this.listener.stateChanged(from, state);
  }
}

/** Hears nothing. Spread it into an object that hears a few reports. */
export const QUIET_PROVIDER_LISTENER: ProviderListener = Object.freeze({
  placed(): void {},
  missed(): void {},
  switched(): void {},
  halted(): void {},
  released(): void {},
  cleared(): void {},
  bufferMapped(): void {},
  stateChanged(): void {},
  requestIgnored(): void {},
  categoriesIgnored(): void {},
  packetSent(): void {},
  packetLost(): void {},
  savedIgnored(): void {},
  handlesClosed(): void {},
});
