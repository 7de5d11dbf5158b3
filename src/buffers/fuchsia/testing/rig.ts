import { argumentValue, EventReader, metadataType, recordBytes, recordType } from '../../fxt/decode';
import { FxtArgument, FxtEvent } from '../../fxt/encode';
import { ArgumentType, EventType, MetadataType, RecordType } from '../../fxt/format';
import { ArchiveTables } from '../../fxt/tables';
import { TraceManager } from '../manager';
import { Provider, QUIET_PROVIDER_LISTENER } from '../provider';
import { DEFAULT_TRACE_CONFIG } from '../trace-config';

/** A manager and its providers, with the test deciding when messages arrive and timers fire. */
export class Rig {
  bytes = [];
  reports = [];
  providers = [];
  timer = { token: -1, durationNs: 0 };

  constructor(config = {}) {
    const append = (view, start, end) => this.bytes.push(...new Uint8Array(view.buffer, start, end - start));
    const archive = {
      writeMetadata: (view) => append(view, 0, 8),
      writeArea: (view, _area, start, end) => append(view, start, end),
    };
    const listener = new Proxy(
      { timerStarted: (token, durationNs) => (this.timer = { token, durationNs }) },
      { get: (own, name) => own[name] ?? ((...values) => this.reports.push([name, ...values])) },
    );
    this.manager = new TraceManager({ ...DEFAULT_TRACE_CONFIG, overrideBytes: 8192, ...config }, archive, listener);
  }

  /** Registers a provider and returns it, with the registry's `id` and `started` on it. */
  add() {
    const provider = new Provider(
      { koid: 1000 * (this.providers.length + 1), ticksPerSecond: 1e9 },
      QUIET_PROVIDER_LISTENER,
    );
    Object.assign(
      provider,
      this.manager.registry.registerSynchronously(provider.channel, provider.process.koid, 'app'),
    );
    this.providers.push(provider);
    return provider;
  }

  /** Delivers every message, except to the `deaf` provider, and carries out every transfer unless the manager `sleeps`. */
  settle({ deaf, sleeps = false } = {}) {
    const turn = (provider) => (provider !== deaf && provider.dispatch()) || this.manager.dispatch(provider.id);
    for (;;) {
      while (this.providers.some(turn));
      if (sleeps || this.manager.transfers.length === 0) return;
      this.manager.transferNext();
    }
  }

  start() {
    this.manager.initializeTracing();
    this.manager.startTracing();
    this.settle();
  }

  terminate(isSaveWanted = true) {
    this.manager.terminateTracing(isSaveWanted);
    this.settle();
  }

  /** Writes 32-byte events numbered `from` up to but not including `to`, from two threads in turn. */
  write(provider, from, to, options = {}) {
    for (let seq = from; seq < to; seq++) {
      const event = Object.assign(new FxtEvent(), { category: 'gfx', name: 'frame', type: EventType.durationComplete });
      Object.assign(event, { timestamp: 1000 * seq, trailer: 1000 * seq + 600 });
      event.args = [new FxtArgument(ArgumentType.uint32, 'seq', seq)];
      const thread = { koid: provider.process.koid + 1 + (seq % 2), name: `t${1 + (seq % 2)}` };
      if (provider.tracingEngine?.prepare(thread, event)) provider.tracingEngine.writeEvent(event);
      this.settle(options);
    }
  }

  /** The numbers of each provider's usable events in the archive, and how many overflow records it has. */
  read() {
    const view = new DataView(Uint8Array.from(this.bytes).buffer);
    const tables = new ArchiveTables();
    const event = new EventReader();
    const found = { overflows: 0 };
    for (let at = 0; at < view.byteLength; at += recordBytes(view, at)) {
      tables.apply(view, at);
      if (recordType(view, at) === RecordType.metadata && metadataType(view, at) === MetadataType.providerEvent) {
        found.overflows++;
      } else if (event.read(view, at) && tables.current.resolves(view, event)) {
        (found[tables.providerId] ??= []).push(argumentValue(view, event.argumentAt[0]));
      }
    }
    return found;
  }
}

export const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
