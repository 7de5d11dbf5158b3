import {
  argumentNameRef,
  argumentValue,
  type EventReader,
  metadataProviderId,
  metadataType,
  recordBytes,
  recordType,
  stringRecordIndex,
  stringRecordLength,
  threadRecordIndex,
} from './decode';
import {
  ArgumentType,
  INLINE_THREAD_REF,
  inlineLength,
  isIndexedString,
  MetadataType,
  RecordType,
  WORD_BYTES,
} from './format';
import { readText, readWord } from './words';

export interface ThreadKoids {
  readonly processKoid: number;
  readonly threadKoid: number;
}

/** What one provider's records have defined so far. A later definition replaces an earlier one with its index. */
export class ProviderTables {
  readonly strings = new Map<number, string>();
  readonly threads = new Map<number, ThreadKoids>();
  ticksPerSecond = 1e9;

  /** Takes in an initialization, string or thread record. Any other record, or a malformed one, changes nothing. */
  define(view: DataView, at: number): void {
    const type = recordType(view, at);
    const bodyAt = at + WORD_BYTES;
    const bodyBytes = recordBytes(view, at) - WORD_BYTES;
    if (type === RecordType.initialization && bodyBytes >= WORD_BYTES) {
      this.ticksPerSecond = readWord(view, bodyAt) || this.ticksPerSecond;
    } else if (type === RecordType.string && bodyBytes >= stringRecordLength(view, at)) {
      this.strings.set(stringRecordIndex(view, at), readText(view, bodyAt, stringRecordLength(view, at)));
    } else if (type === RecordType.thread && bodyBytes >= 2 * WORD_BYTES) {
      const koids = { processKoid: readWord(view, bodyAt), threadKoid: readWord(view, bodyAt + WORD_BYTES) };
      this.threads.set(threadRecordIndex(view, at), Object.freeze(koids));
    }
  }

  /** The text behind a reference, or undefined if its index has no definition. */
  text(view: DataView, ref: number, inlineAt: number): string | undefined {
    return isIndexedString(ref) ? this.strings.get(ref) : readText(view, inlineAt, inlineLength(ref));
  }

  /** The koid of the thread of the event just read, or undefined if its index has no definition. */
  threadKoid(event: EventReader): number | undefined {
    return event.threadRef === INLINE_THREAD_REF ? event.threadKoid : this.threads.get(event.threadRef)?.threadKoid;
  }

  /** Whether every reference in the event just read has a definition. Readers skip an event for which this is false. */
  resolves(view: DataView, event: EventReader): boolean {
    if (this.threadKoid(event) === undefined || !this.has(event.categoryRef) || !this.has(event.nameRef)) return false;
    for (let index = 0; index < event.argumentCount; index++) {
      const at = event.argumentAt[index];
      if (!this.has(argumentNameRef(view, at))) return false;
      if (recordType(view, at) === ArgumentType.string && !this.has(argumentValue(view, at))) return false;
    }
    return true;
  }

  private has(ref: number): boolean {
    return !isIndexedString(ref) || this.strings.has(ref);
  }
}

/** Follows an archive from provider to provider, keeping each one's tables. Records before any belong to provider 0. */
export class ArchiveTables {
  providerId = 0;
  current = new ProviderTables();
  readonly byProvider = new Map<number, ProviderTables>([[0, this.current]]);

  /** Takes in the archive's next record. */
  apply(view: DataView, at: number): void {
    if (recordType(view, at) !== RecordType.metadata) return this.current.define(view, at);
    const type = metadataType(view, at);
    if (type !== MetadataType.providerInfo && type !== MetadataType.providerSection) return;
    this.providerId = metadataProviderId(view, at);
    const known = type === MetadataType.providerSection ? this.byProvider.get(this.providerId) : undefined;
    this.current = known ?? new ProviderTables();
    this.byProvider.set(this.providerId, this.current);
  }
}
