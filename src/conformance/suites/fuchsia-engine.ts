import type { ThreadInfo } from '../../buffers/fuchsia/engine';
import {
  areaOffset,
  areasInReadOrder,
  BufferingMode,
  type BufferingModeName,
  computeLayout,
  dataEndAt,
  isHeaderValid,
  type Layout,
  readHeader,
} from '../../buffers/fuchsia/layout';
import {
  Disposition,
  type DispositionName,
  Fifo,
  packet,
  type Packet,
  PacketType,
} from '../../buffers/fuchsia/protocol';
import { Provider, ProviderState, QUIET_PROVIDER_LISTENER } from '../../buffers/fuchsia/provider';
import { NO_SPACE } from '../../buffers/fuchsia/shared-buffer';
import { FxtArgument, FxtEvent } from '../../buffers/fxt/encode';
import { ArgumentType, EventType, isIndexedString, WORD_BYTES } from '../../buffers/fxt/format';
import { inlineRef, readWord, wordToHex } from '../../buffers/fxt/words';
import { crc32 } from '../crc32';

interface Setup {
  pid: number;
  ticks_per_second: number;
}

interface EventStep {
  thread: number;
  type: string;
  category: string;
  name: string;
  ts: number;
  extra?: number;
  args: { name: string; type: keyof typeof ArgumentType; value?: number | string | boolean }[];
}

type Step =
  | { op: 'initialize'; mode: BufferingModeName; size: number; categories: string[] }
  | { op: 'start'; disposition: DispositionName }
  | { op: 'stop' | 'terminate' | 'close_fifo' | 'hold' | 'release' }
  | { op: 'alloc' | 'alloc_durable'; bytes: number; count: number; fill: number }
  | ({ op: 'event' } & EventStep)
  | { op: 'intern'; thread: number; prefix: string; count: number }
  | { op: 'buffer_saved'; wrapped_count: number; durable_data_end: number }
  | ({ op: 'send' } & Packet)
  | { op: 'alert'; name: string };

type Query =
  | { op: 'layout'; mode: BufferingModeName; size: number }
  | { op: 'dump'; offset: number; words: number }
  | { op: 'read' };

function toEvent({ type, category, name, ts, extra = 0, args }: EventStep): FxtEvent {
  const typeName = type.replace(/_(.)/, (_, letter: string) => letter.toUpperCase()) as keyof typeof EventType;
  const event = Object.assign(new FxtEvent(), { type: EventType[typeName], category, name });
  event.timestamp = ts;
  event.trailer = extra;
  event.args = args.map(({ name, type, value = 0 }) =>
    typeof value === 'string'
      ? Object.assign(new FxtArgument(ArgumentType[type], name, 0, value), { textRef: inlineRef(value) })
      : new FxtArgument(ArgumentType[type], name, Number(value)),
  );
  return event;
}

function describePacket({ request, data32, data64, alertName }: Packet): object {
  if (request === PacketType.STARTED) return { type: 'STARTED', version: data32 };
  if (request === PacketType.STOPPED) return { type: 'STOPPED' };
  if (request === PacketType.ALERT) return { type: 'ALERT', name: alertName };
  return { type: 'SAVE_BUFFER', wrapped_count: data32, durable_data_end: data64 };
}

/** Plays the manager and the traced program around one provider. */
class Harness {
  private readonly provider: Provider;
  private mapped: { view: DataView; layout: Layout } | undefined;
  private fifo: Fifo | undefined;
  private attempts: [number | null, number][] = [];

  constructor(private readonly setup: Setup) {
    this.provider = new Provider(
      { koid: setup.pid, ticksPerSecond: setup.ticks_per_second },
      {
        ...QUIET_PROVIDER_LISTENER,
        placed: (_area, offset, sizeBytes) => this.attempts.push([offset, sizeBytes]),
        missed: (_reason, sizeBytes) => this.attempts.push([null, sizeBytes]),
      },
    );
  }

  run(step: Step | Query): object {
    if (step.op === 'layout') {
      const layout = computeLayout(BufferingMode[step.mode], step.size);
      if (layout === undefined) return { valid: false };
      return { valid: true, durable_size: layout.durableBytes, rolling_size: layout.rollingBytes };
    }
    if (step.op === 'dump') return this.dump(step.offset, step.words);
    if (step.op === 'read') return this.read();
    this.attempts = [];
    const result = this.act(step);
    while (this.provider.dispatch());
    const state = Object.keys(ProviderState)[this.provider.state];
    return { ...result, packets: this.drainFifo(), state, header: this.header() };
  }

  private act(step: Step): object {
    const { provider } = this;
    switch (step.op) {
      case 'initialize':
        return { accepted: this.initialize(BufferingMode[step.mode], step.size, step.categories) };
      case 'alloc':
      case 'alloc_durable':
        return this.allocate(step.op === 'alloc_durable', step.bytes, step.count, step.fill);
      case 'event': {
        const event = toEvent(step);
        if (provider.tracingEngine?.prepare(this.thread(step.thread), event)) provider.tracingEngine.writeEvent(event);
        return { records: this.attempts };
      }
      case 'intern':
        return this.intern(this.thread(step.thread), step.prefix, step.count);
      case 'hold':
        return { held: provider.holdWriter() };
      case 'start':
        provider.start(Disposition[step.disposition]);
        break;
      case 'stop':
      case 'terminate':
        provider[step.op]();
        break;
      case 'buffer_saved':
        this.fifo?.toProvider.write(packet(PacketType.BUFFER_SAVED, step.wrapped_count, step.durable_data_end));
        break;
      case 'send':
        this.fifo?.toProvider.write(step);
        break;
      case 'close_fifo':
        if (this.fifo !== undefined) this.fifo.toProvider.isClosed = true;
        this.fifo = undefined;
        break;
      case 'alert':
        provider.alert(step.name);
        break;
      case 'release':
        provider.releaseWriter();
        break;
      default:
        throw new Error(`unknown fuchsia-engine op "${(step as Step).op}"`);
    }
    return {};
  }

  private thread(number: number): ThreadInfo {
    return { koid: this.setup.pid + number, name: `t${number}` };
  }

  private initialize(mode: number, sizeBytes: number, categories: string[]): boolean {
    const config = { mode, buffer: new DataView(new ArrayBuffer(sizeBytes)), fifo: new Fifo(), categories };
    if (!this.provider.initialize(config)) return false;
    this.mapped = this.provider.engine?.buffer;
    this.fifo = config.fifo;
    return true;
  }

  private allocate(isDurable: boolean, sizeBytes: number, count: number, fill: number): object {
    const buffer = this.provider.tracingEngine?.buffer;
    let placed = 0;
    let offset = NO_SPACE;
    for (let index = 0; buffer !== undefined && index < count; index++) {
      offset = isDurable ? buffer.allocateDurable(sizeBytes) : buffer.allocate(sizeBytes);
      if (offset === NO_SPACE) continue;
      new Uint8Array(buffer.view.buffer, offset, sizeBytes).fill(fill + index);
      placed++;
    }
    return { placed, offset: offset === NO_SPACE ? null : offset };
  }

  private intern(thread: ThreadInfo, prefix: string, count: number): object {
    const engine = this.provider.tracingEngine;
    const refs = Array.from({ length: count }, (_, index) => engine?.intern(thread, `${prefix}${index}`) ?? 0);
    const indices = refs.filter(isIndexedString);
    return { indexed: indices.length, last_index: indices.at(-1) ?? 0 };
  }

  private drainFifo(): object[] {
    const queue = this.fifo?.toManager;
    const seen: object[] = [];
    for (let next = queue?.read(); next !== undefined; next = queue?.read()) seen.push(describePacket(next));
    if (queue?.isClosed) {
      seen.push({ type: 'CLOSED' });
      this.fifo = undefined;
    }
    return seen;
  }

  private header(): object | null {
    if (this.mapped === undefined) return null;
    const header = readHeader(this.mapped.view);
    return {
      wrapped_count: header.wrappedCount,
      durable_data_end: header.durableDataEnd,
      rolling_data_end: header.rollingDataEnd,
      num_records_dropped: header.droppedRecords,
    };
  }

  private dump(offset: number, words: number): object {
    const view = this.mapped?.view;
    if (view === undefined) throw new Error('dump needs an accepted initialize before it');
    return { words: Array.from({ length: words }, (_, index) => wordToHex(view, offset + index * WORD_BYTES)) };
  }

  private read(): object {
    if (this.mapped === undefined || !isHeaderValid(this.mapped.view, this.mapped.layout)) return { valid: false };
    const { view, layout } = this.mapped;
    const chunks = areasInReadOrder(readHeader(view).wrappedCount).map((area) => {
      const offset = areaOffset(layout, area);
      const bytes = readWord(view, dataEndAt(area));
      return { offset, bytes, crc32: crc32(new Uint8Array(view.buffer).subarray(offset, offset + bytes)) };
    });
    return { valid: true, chunks: chunks.filter(({ bytes }) => bytes > 0) };
  }
}

export function startCase(setup: unknown): (step: unknown) => unknown {
  const harness = new Harness(setup as Setup);
  return (step) => harness.run(step as Step | Query);
}
