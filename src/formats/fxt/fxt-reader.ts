import {
  argumentNameRef,
  argumentValue,
  EventReader,
  metadataProviderId,
  metadataType,
  providerEvent,
  providerNameLength,
  recordBytes,
  recordType,
  stringRecordIndex,
  stringRecordLength,
} from '../../buffers/fxt/decode';
import {
  inlineLength,
  isIndexedString,
  MAX_RECORD_BYTES,
  MetadataType,
  ProviderEvent,
  RecordType,
  WORD_BYTES,
} from '../../buffers/fxt/format';
import { ArchiveTables } from '../../buffers/fxt/tables';
import { readText } from '../../buffers/fxt/words';
import { formatBytes, formatCount, formatCountOf } from '../../content/words/format';
import { LIMITS } from '../limits';
import { Framer } from '../stream/framer';
import { StopReading } from '../stream/sink';
import { snakeCase } from '../text/text-proto';
import { excerpt } from '../wording';

/** What a table entry costs beyond its text. */
const ENTRY_BYTES = 64;
const DROP_EVENT = 'drop_stats';

export interface FxtProvider {
  id: number;
  name: string;
  records: number;
  sizeBytes: number;
  events: number;
  /** Events that are malformed, or refer to a string or thread with no definition. Readers skip them. */
  unusableEvents: number;
  overflowMarks: number;
  /** What Zircon says that its own buffer dropped, before any provider saw it. */
  kernelDroppedRecords: number;
  kernelDroppedBytes: number;
  ticksPerSecond: number;
  /** From its earliest event to its latest. */
  spanNs?: number;
}

export interface FxtSummary {
  records: number;
  /** By the name of the record type. */
  recordCounts: Record<string, number>;
  providers: FxtProvider[];
}

type ProviderTally = FxtProvider & { firstTick: number; lastTick: number };

/** Counts the records of a Fuchsia trace, by type and by provider. */
export class FxtReader extends Framer {
  private readonly countsByType = new Float64Array(16);
  private readonly tables = new ArchiveTables();
  private readonly event = new EventReader();
  private readonly providers = new Map<number, ProviderTally>();
  private provider = this.providerOf(0);
  private tableBytes = 0;
  private skippingBytes = 0;

  summarise(): FxtSummary {
    const names = new Map<number, string>(Object.entries(RecordType).map(([name, type]) => [type, snakeCase(name)]));
    const counts = Array.from(this.countsByType, (total, type) => [names.get(type) ?? `type_${type}`, total] as const);
    const providers = [...this.providers.values()].filter(
      ({ id, records, overflowMarks }) => id || records + overflowMarks,
    );
    return {
      records: counts.reduce((sum, [, total]) => sum + total, 0),
      recordCounts: Object.fromEntries(counts.filter(([, total]) => total > 0)),
      providers: providers.map(({ firstTick, lastTick, ...provider }) => ({
        ...provider,
        spanNs: lastTick >= firstTick ? ((lastTick - firstTick) * 1e9) / provider.ticksPerSecond : undefined,
      })),
    };
  }

  protected readFrames(bytes: Uint8Array, at: number): number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    while (at + WORD_BYTES <= bytes.length) {
      const sizeBytes = recordBytes(view, at);
      if (sizeBytes === 0) throw new StopReading('damaged', 'the record there has a size of 0');
      if (at + sizeBytes > bytes.length) {
        this.skippingBytes = sizeBytes;
        if (sizeBytes > MAX_RECORD_BYTES) this.skip(sizeBytes);
        else this.want(sizeBytes);
        return at;
      }
      this.readRecord(view, at, sizeBytes);
      this.offsetBytes += sizeBytes;
      at += sizeBytes;
    }
    this.want(WORD_BYTES);
    return at;
  }

  protected override skipped(): void {
    this.tally(RecordType.large, this.skippingBytes);
  }

  protected cutOff(heldBytes: number): never {
    throw new StopReading('cut-off', `the data ends ${formatCountOf(heldBytes, 'byte')} into a record`);
  }

  private tally(type: number, sizeBytes: number): void {
    this.countsByType[type]++;
    if (type === RecordType.metadata) return;
    this.provider.records++;
    this.provider.sizeBytes += sizeBytes;
  }

  private readRecord(view: DataView, at: number, sizeBytes: number): void {
    const type = recordType(view, at);
    if (type === RecordType.metadata) this.readMetadata(view, at, sizeBytes);
    else if (type === RecordType.event) this.readEvent(view, at);
    else if (type === RecordType.string) this.chargeForString(view, at);
    this.tables.apply(view, at);
    if (type === RecordType.initialization) this.provider.ticksPerSecond = this.tables.current.ticksPerSecond;
    this.tally(type, sizeBytes);
  }

  private readEvent(view: DataView, at: number): void {
    const { provider, event } = this;
    provider.events++;
    if (!event.read(view, at) || !this.tables.current.resolves(view, event)) provider.unusableEvents++;
    else {
      provider.firstTick = Math.min(provider.firstTick, event.timestamp);
      provider.lastTick = Math.max(provider.lastTick, event.timestamp);
      if (event.argumentCount > 0) this.readDropStats(view);
    }
  }

  private readDropStats(view: DataView): void {
    const { event, provider } = this;
    const tables = this.tables.current;
    const mayBeNamed = isIndexedString(event.nameRef) || inlineLength(event.nameRef) === DROP_EVENT.length;
    if (!mayBeNamed || tables.text(view, event.nameRef, event.nameAt) !== DROP_EVENT) return;
    if (tables.text(view, event.categoryRef, event.categoryAt) !== 'kernel:meta') return;
    for (const at of event.argumentAt.subarray(0, event.argumentCount)) {
      const name = tables.text(view, argumentNameRef(view, at), at + WORD_BYTES);
      if (name === 'num_records') provider.kernelDroppedRecords += argumentValue(view, at) || 0;
      else if (name === 'num_bytes') provider.kernelDroppedBytes += argumentValue(view, at) || 0;
    }
  }

  private chargeForString(view: DataView, at: number): void {
    const replaced = this.tables.current.strings.get(stringRecordIndex(view, at));
    this.tableBytes += stringRecordLength(view, at) + (replaced === undefined ? ENTRY_BYTES : -replaced.length);
    if (this.tableBytes <= LIMITS.fxtTableBytes) return;
    throw new StopReading('limit', `the string tables hold over ${formatBytes(LIMITS.fxtTableBytes)}`);
  }

  private readMetadata(view: DataView, at: number, sizeBytes: number): void {
    const type = metadataType(view, at);
    if (type < MetadataType.providerInfo || type > MetadataType.providerEvent) return;
    const provider = this.providerOf(metadataProviderId(view, at));
    if (type === MetadataType.providerEvent) {
      if (providerEvent(view, at) === ProviderEvent.bufferOverflow) provider.overflowMarks++;
      return;
    }
    this.provider = provider;
    if (type !== MetadataType.providerInfo) return;
    // The provider starts afresh with empty tables.
    for (const text of this.tables.byProvider.get(provider.id)?.strings.values() ?? []) {
      this.tableBytes -= text.length + ENTRY_BYTES;
    }
    const nameBytes = Math.min(providerNameLength(view, at), sizeBytes - WORD_BYTES);
    provider.name = excerpt(readText(view, at + WORD_BYTES, nameBytes), 100);
  }

  private providerOf(id: number): ProviderTally {
    let provider = this.providers.get(id);
    if (provider) return provider;
    if (this.providers.size > LIMITS.fxtProviders) {
      throw new StopReading('limit', `the trace has over ${formatCount(LIMITS.fxtProviders)} providers`);
    }
    const counters = {
      records: 0,
      sizeBytes: 0,
      events: 0,
      unusableEvents: 0,
      overflowMarks: 0,
      kernelDroppedRecords: 0,
      kernelDroppedBytes: 0,
    };
    provider = { id, name: '', ...counters, ticksPerSecond: 1e9, firstTick: Infinity, lastTick: -Infinity };
    this.providers.set(id, provider);
    return provider;
  }
}
