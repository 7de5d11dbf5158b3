import { textLength } from '../fxt/words';
import { MAX_NAME_BYTES, type ProviderChannel } from './protocol';

export interface Registration {
  readonly id: number;
  readonly channel: ProviderChannel;
  readonly processKoid: number;
  readonly name: string;
}

/** The trace manager, as the registry sees it. */
export interface RegistryOwner {
  /** Whether the trace is starting or started. */
  readonly isTracing: boolean;
  providerRegistered(registration: Registration, isSynchronous: boolean): void;
}

/** `fuchsia.tracing.provider.Registry`: the providers that can be traced, whether or not a trace exists. */
export class Registry {
  readonly providers = new Map<number, Registration>();
  private lastId = 0;

  constructor(private readonly owner: RegistryOwner) {}

  /** RegisterProvider. The protocol has no reply; the id returned is the manager's own name for the provider. */
  register(channel: ProviderChannel, processKoid: number, name: string, isSynchronous = false): number {
    if (textLength(name) > MAX_NAME_BYTES) {
      throw new RangeError(`a provider's name may have at most ${MAX_NAME_BYTES} bytes`);
    }
    const registration = { id: ++this.lastId, channel, processKoid, name };
    this.providers.set(registration.id, registration);
    this.owner.providerRegistered(registration, isSynchronous);
    return registration.id;
  }

  /** RegisterProviderSynchronously. `started` tells the provider that a Start is on its way. */
  registerSynchronously(channel: ProviderChannel, processKoid: number, name: string): { id: number; started: boolean } {
    return { id: this.register(channel, processKoid, name, true), started: this.owner.isTracing };
  }

  /** There is no request to unregister: a provider closes its channel. True if this one has just been found to. */
  removeIfClosed(id: number): boolean {
    return this.providers.get(id)?.channel.isClosedByProvider === true && this.providers.delete(id);
  }
}
