import { Deque } from '../deque';

export const PROTOCOL_VERSION = 1;
const FIFO_DEPTH = 4;
export const MAX_CATEGORIES = 100;
export const MAX_NAME_BYTES = 100;
export const MAX_ALERT_BYTES = 14;
export const WRAPPED_COUNT_MASK = 2 ** 20 - 1;

export const Disposition = Object.freeze({ CLEAR_ENTIRE: 1, CLEAR_NONDURABLE: 2, RETAIN: 3 });
export type DispositionName = keyof typeof Disposition;

export const PacketType = Object.freeze({ STARTED: 1, SAVE_BUFFER: 2, STOPPED: 3, ALERT: 4, BUFFER_SAVED: 0x100 });

/** One of the FIFO's 16-byte packets. An ALERT's name, which overlays the three data fields, is kept as text. */
export interface Packet {
  readonly request: number;
  readonly data16: number;
  readonly data32: number;
  readonly data64: number;
  readonly alertName?: string;
}

export function packet(request: number, data32 = 0, data64 = 0): Packet {
  return { request, data16: 0, data32, data64 };
}

/** One direction of a FIFO. Packets written before the writer closed it can still be read. */
export class PacketQueue {
  readonly packets = new Deque<Packet>();
  isClosed = false;

  /** False if the queue is full: nothing blocks, so the packet is lost. */
  write(sent: Packet): boolean {
    if (this.isClosed || this.packets.length === FIFO_DEPTH) return false;
    this.packets.push(sent);
    return true;
  }

  read(): Packet | undefined {
    return this.packets.length > 0 ? this.packets.shift() : undefined;
  }
}

export class Fifo {
  readonly toManager = new PacketQueue();
  readonly toProvider = new PacketQueue();
}

export interface ProviderConfig {
  readonly mode: number;
  /** The VMO, zero-filled, which both sides map. */
  readonly buffer: DataView;
  readonly fifo: Fifo;
  readonly categories: readonly string[];
}

export const RequestType = Object.freeze({ Initialize: 0, Start: 1, Stop: 2, Terminate: 3 });
export type RequestName = keyof typeof RequestType;

/** The four requests of `fuchsia.tracing.provider.Provider`, all one-way as of 2021. Today's `ProviderV2` has replies. */
export type ProviderRequest =
  | { readonly name: 'Initialize'; readonly config: ProviderConfig }
  | { readonly name: 'Start'; readonly disposition: number; readonly additionalCategories: readonly string[] }
  | { readonly name: 'Stop' | 'Terminate' };

/** The channel that a provider hands to the registry. Requests wait in it until the provider's loop takes them. */
export class ProviderChannel {
  readonly requests = new Deque<ProviderRequest>();
  isClosedByManager = false;
  isClosedByProvider = false;
}
