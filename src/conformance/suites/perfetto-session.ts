import { type BufferStats, STAT_FIELDS } from '../../buffers/buffer-stats';
import { FieldScanner } from '../../buffers/field-scanner';
import type { CentralBuffer, PacketView } from '../../buffers/perfetto/central/central-buffer';
import { Acknowledges, type CommitRequest } from '../../buffers/perfetto/commit-request';
import { PREVIOUS_PACKET_DROPPED_TAG } from '../../buffers/perfetto/packet-fields';
import { PacketScript, Progress } from '../../buffers/perfetto/packet-script';
import { Service } from '../../buffers/perfetto/service';
import type { OnFlush, SessionConfig, WhenFull, WriteFlushMode } from '../../buffers/perfetto/session-config';
import { PacketFate, type ReadListener, type SessionListener } from '../../buffers/perfetto/session-listener';
import { SessionReader } from '../../buffers/perfetto/session-reader';
import type { TraceWriter } from '../../buffers/perfetto/trace-writer';

interface Setup {
  buffers: { size_kb: number; policy: 'ring' | 'discard'; version: 1 | 2 }[];
  producers: { smb_kb: number; page_kb: number; scraping: boolean; direct_patching: boolean; on_flush: OnFlush }[];
  writers: { producer: number; buffer: number; policy: WhenFull }[];
  flush_period_ms?: number;
  file?: { period_ms: number; max_bytes: number; flush_mode: WriteFlushMode };
  detail?: boolean;
}

interface StringStep {
  writer: number;
  size: number;
  depth: number;
  open: boolean;
}

type Step =
  | ({ op: 'write'; count: number } & StringStep)
  | ({ op: 'append' } & StringStep)
  | { op: 'writer_flush'; writer: number }
  | { op: 'service'; limit?: number }
  | { op: 'wait'; ms: number }
  | { op: 'flush' | 'stop' | 'read' | 'clone' };

/** By writer: first id, last id, and the first packet's `previous_packet_dropped`. */
type Runs = Record<number, [number, number, number][]>;

const TIMESTAMP_TAG = 0x40;
/** By depth: the tag that opens the next level, and that of a string. */
const MESSAGE_TAGS = [7202, 0x2a, 0x12];
const STRING_TAGS = [7202, 0x0a, 0x0a, 0x0a];
const FILLER_WORD = 0x78787878;
const SEARCHES_BEFORE_SERVICE_RUNS = 3;

function configOf({ buffers, producers, writers, file, flush_period_ms }: Setup): SessionConfig {
  return {
    buffers: buffers.map(({ size_kb, policy, version }) => ({
      sizeBytes: size_kb * 1024,
      policy: policy === 'ring' ? 'overwrite' : 'discard',
      version: version === 1 ? 'v1' : 'v2',
    })),
    producers: producers.map((producer) => ({
      sharedMemoryBytes: producer.smb_kb * 1024,
      pageBytes: producer.page_kb * 1024,
      scraping: producer.scraping,
      directPatching: producer.direct_patching,
      onFlush: producer.on_flush,
      writesOnIpcThread: true,
    })),
    writers: writers.map(({ producer, buffer, policy }) => ({ producer, buffer, whenFull: policy })),
    file: file && { periodMs: file.period_ms, maxBytes: file.max_bytes, flushMode: file.flush_mode },
    flushPeriodMs: flush_period_ms,
  };
}

function changedStats({ stats }: CentralBuffer, before?: Float64Array): BufferStats {
  const changed = STAT_FIELDS.map((field, index) => [field, stats[index]] as const).filter(
    ([field, value], index) => field !== 'buffer_size' && value > (before?.[index] ?? 0),
  );
  return Object.fromEntries(changed);
}

class PacketCollector implements ReadListener {
  runs: Runs = {};
  private readonly fields = new FieldScanner(true);

  packetRead(writer: number, packet: PacketView, _trailerBytes: number, fate: PacketFate): void {
    if (fate !== PacketFate.SENT) return;
    let id = 0;
    let dropped = 0;
    for (this.fields.reset(packet.bytes, packet.start, packet.start + packet.length); this.fields.next();) {
      if (this.fields.tag === TIMESTAMP_TAG) id = this.fields.value;
      if (this.fields.tag === PREVIOUS_PACKET_DROPPED_TAG) dropped = this.fields.value;
    }
    // The trailer comes last, so its value hides the writer's.
    dropped = packet.previousPacketDropped || dropped;
    const runs = (this.runs[writer] ??= []);
    const last = runs.at(-1);
    if (last?.[1] === id - 1 && dropped === 0) last[1] = id;
    else runs.push([id, id, dropped]);
  }
}

class SessionCase extends PacketCollector implements SessionListener {
  private readonly service: Service;
  private readonly script = new PacketScript();
  private sent: object[] = [];

  constructor(private readonly setup: Setup) {
    super();
    this.service = new Service(configOf(setup), this);
  }

  observe(step: Step): object {
    const { buffers, producers } = this.service;
    const before = buffers.map(({ stats }) => stats.slice());
    this.runs = {};
    this.sent = [];
    this.run(step);
    const clone = step.op === 'clone' ? this.readClone() : undefined;
    for (const producer of producers) producer.send();
    const stats = buffers.map((buffer, index) => changedStats(buffer, before[index]));
    return {
      ...(stats.some((changed) => Object.keys(changed).length > 0) && { stats }),
      ...(Object.keys(this.runs).length > 0 && { packets: this.runs }),
      ...(clone && { clone }),
      ...(this.sent.length > 0 && { sent: this.sent }),
    };
  }

  requestSent(): void {
    const { requests } = this.service.inbox;
    if (this.setup.detail) this.sent.push(this.describe(requests.at(requests.length - 1)));
  }

  private run(step: Step): void {
    const { service } = this;
    switch (step.op) {
      case 'write':
        return this.writePackets(step, step.count);
      case 'append':
        this.script.clear();
        return this.writeString(service.writers[step.writer], step, step.open);
      case 'writer_flush':
        return service.writers[step.writer].flush();
      case 'service':
        return this.handleMessages(step.limit);
      case 'flush':
        return void service.flush();
      case 'stop':
        return service.stop();
      case 'read':
        service.requestRead();
        return this.finishReading();
      case 'clone':
        service.requestClone();
        return this.handleMessages();
      case 'wait':
        return this.wait(step.ms);
      default:
        throw new Error(`unknown op "${(step as Step).op}"`);
    }
  }

  private writePackets(step: StringStep, count: number): void {
    const writer = this.service.writers[step.writer];
    for (let index = 1; index <= count; index++) {
      this.script
        .beginPacket()
        .varint(TIMESTAMP_TAG)
        .varint(writer.packetsBegun + 1);
      this.writeString(writer, step, step.open && index === count);
    }
  }

  private writeString(writer: TraceWriter, { size, depth }: StringStep, leaveOpen: boolean): void {
    const { script } = this;
    for (let open = writer.depth; open > depth; open--) script.closeMessage();
    for (let open = writer.depth; open < depth; open++) script.openMessage(MESSAGE_TAGS[open]);
    script.string(STRING_TAGS[depth], size, FILLER_WORD, 0);
    if (!leaveOpen) script.endPacket();
    while (script.run(writer) === Progress.BLOCKED) {
      if (writer.search.isFatal) throw new Error(`writer ${writer.index} stalls for ever`);
      if (writer.search.failedSearches === SEARCHES_BEFORE_SERVICE_RUNS) this.handleMessages();
    }
  }

  private handleMessages(limit = Infinity): void {
    for (let handled = 0; handled < limit && this.service.hasMessages;) {
      if (this.service.handleNext()) handled++;
      this.finishReading();
    }
  }

  private finishReading(): void {
    while (this.service.reader.isReading) this.service.readNext();
  }

  private wait(ms: number): void {
    const { timers } = this.service;
    const endNs = timers.nowNs + ms * 1e6;
    for (this.handleMessages(); timers.nextDueNs <= endNs; this.handleMessages()) {
      timers.nowNs = timers.nextDueNs;
      while (this.service.fireTimer()) this.finishReading();
    }
    timers.nowNs = endNs;
  }

  private readClone(): object | undefined {
    const buffers = this.service.clones.pop();
    if (buffers === undefined) return undefined;
    const stats = buffers.map((buffer) => changedStats(buffer));
    const collector = new PacketCollector();
    new SessionReader(buffers, this.service.producers, collector).readAll();
    return { stats, packets: collector.runs };
  }

  private describe(request: CommitRequest): object {
    const producer = this.service.producers[request.producer];
    const { memory } = producer;
    const chunks = Array.from({ length: request.pages.length }, (_, index) => request.pages.at(index)).map((page) => ({
      writer: producer.writerOfPage(page).index,
      chunk_id: memory.chunkIdOf(page),
      page,
      flags: memory.flagsOf(page),
      fragments: memory.listFragments(page).map(({ headerBytes, lengthBytes }) => [headerBytes, lengthBytes]),
    }));
    const patches = [];
    for (let index = 0, lengths = []; index < request.patches.length; index++) {
      const { writerId, chunkId, offset, lengthBytes, endsGroup } = request.patches.at(index);
      lengths.push([offset, lengthBytes]);
      if (!endsGroup) continue;
      patches.push({ writer: producer.writers[writerId - 1].index, chunk_id: chunkId, lengths });
      lengths = [];
    }
    return {
      producer: producer.index,
      ...(chunks.length > 0 && { chunks }),
      ...(patches.length > 0 && { patches }),
      ...(request.acknowledges === Acknowledges.FLUSH && { ack: 'flush' }),
      ...(request.acknowledges === Acknowledges.STOP && { ack: 'stop' }),
    };
  }
}

export function startCase(setup: Setup): (step: Step) => object {
  const sessionCase = new SessionCase(setup);
  return (step) => sessionCase.observe(step);
}
