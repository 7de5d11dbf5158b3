import { padToWord } from '../../buffers/fxt/format';
import { textLength } from '../../buffers/fxt/words';
import type { BufferHost } from '../adapters/buffer-adapter';
import type { OfferedRecord } from '../stages/offered-record';
import type { Accounts } from './accounts';
import { errorCode, type NameRegion } from './name-region';
import { NO_BLOB_ID } from './record-codec';
import type { SpscSettings } from './settings';
import { Counter, SPSC_EVENTS } from './vocabulary';

const VERBS = ['run', 'wait', 'draw', 'send', 'load', 'sync', 'wake', 'copy'];
const NOT_INTERNED = -1;

function nameText(groupName: string, name: number): string {
  const round = Math.floor(name / VERBS.length);
  return `${groupName}:${VERBS[name % VERBS.length]}${round === 0 ? '' : round + 1}`;
}

/**
 * Gives each record's name a blob ID. The allocator never looks for a duplicate, so the writers of a group remember
 * the IDs they were given. When Allocate fails they put the name in the record itself, which costs ring space every
 * time but loses nothing.
 */
export class Interner {
  /** The name that the latest record must carry itself, or '' if it has an ID. */
  inlineName = '';
  private readonly idsByGroup: Int32Array[];
  private floodRecordsLeft = 0;
  private floodedCount = 0;
  private reportedError: string | null = null;

  constructor(
    private readonly host: BufferHost<SpscSettings>,
    private readonly region: NameRegion,
    private readonly accounts: Accounts,
  ) {
    this.idsByGroup = host.scenario.workload.groups.map(({ names }) => new Int32Array(names).fill(NOT_INTERNED));
  }

  /** Each of the next `count` records has a name never seen before. */
  flood(count: number): void {
    this.floodRecordsLeft += count;
    this.accounts.report(SPSC_EVENTS.names_flooding, count);
  }

  idFor(record: OfferedRecord): number {
    this.inlineName = '';
    if (this.floodRecordsLeft > 0) {
      this.floodRecordsLeft--;
      return this.intern(`request-${++this.floodedCount}`, record);
    }
    const { group } = this.host.roster.writers[record.writer];
    const ids = this.idsByGroup[group];
    if (ids[record.name] !== NOT_INTERNED) return ids[record.name];
    const id = this.intern(nameText(this.host.scenario.workload.groups[group].name, record.name), record);
    if (id !== NO_BLOB_ID) ids[record.name] = id;
    return id;
  }

  private intern(text: string, { writer, number }: OfferedRecord): number {
    const { reporter } = this.host;
    const { allocator } = this.region;
    const id = this.region.allocate(text);
    const sizeBytes = textLength(text);
    if (typeof id === 'number') {
      const remainingBytes = allocator.remainingBytes() ?? 0;
      reporter.emit(
        SPSC_EVENTS.name_interned,
        writer,
        number,
        number,
        id,
        sizeBytes,
        allocator.blobHead,
        remainingBytes,
      );
      return id;
    }
    if (id !== this.reportedError) this.region.reportFailure(id, text);
    this.reportedError = id;
    this.inlineName = text;
    this.accounts.counters[Counter.names_inlined]++;
    reporter.emit(SPSC_EVENTS.name_inlined, writer, number, number, errorCode(id), padToWord(sizeBytes));
    return NO_BLOB_ID;
  }
}
