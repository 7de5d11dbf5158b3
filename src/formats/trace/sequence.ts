import { LIMITS } from '../limits';
import { Activity } from './activity';
import { BOOT_CLOCK, createSequenceClocks } from './clocks';
import { Identity } from './names';
import { EventState } from './track-events';
import type { WriterState } from './state-use';

export const SIZE_CLASSES = 33;

/** A place inside a sequence where packets are missing. The times are those of the packets around it, or NaN. */
export interface RawGap {
  packetNumber: number;
  bits: number;
  fromNs: number;
  toNs: number;
}

/** What is kept for the first few thousand sequences only. */
export class SequenceDetail {
  readonly activity = new Activity();
  readonly clocks = createSequenceClocks();
  /** Packets and their bytes, by the number of binary digits in their size: the usable ones, then the unusable. */
  readonly packetsBySize = new Float64Array(2 * SIZE_CLASSES);
  readonly bytesBySize = new Float64Array(2 * SIZE_CLASSES);
  readonly gaps: RawGap[] = [];
  /** How many of the gaps have had a packet with a known time after them. */
  closedGaps = 0;
  /** From the first packet that starts its state afresh. */
  state?: WriterState;
}

/** The running totals of one writer. */
export class Sequence {
  packets = 0;
  /** As the writer wrote them, without the fields that the service appends. */
  sizeBytes = 0;
  gapCount = 0;
  /** The reasons of all its drop flags, the first packet's included. */
  dropBits = 0;
  isStartMissing = false;
  hasState = false;
  statefulPackets = 0;
  unusablePackets = 0;
  defaultClockId = BOOT_CLOCK;
  firstNs = NaN;
  lastNs = NaN;
  pid = 0;
  source?: string;
  readonly identity = new Identity();
  readonly events = new EventState();

  constructor(
    readonly id: number,
    readonly detail?: SequenceDetail,
  ) {}

  /** A V1 buffer flags the first packet of every sequence, so only a later flag is a gap. Joined files reuse ids. */
  noteDrop(bits: number, isWritersFirst: boolean, packetNumber: number): void {
    this.hasState = false;
    this.dropBits |= bits;
    if (this.packets === 0) this.isStartMissing = !isWritersFirst;
    if (this.packets === 0 || isWritersFirst) return;
    this.gapCount++;
    const gaps = this.detail?.gaps;
    if (gaps && gaps.length < LIMITS.gapsPerWriter) gaps.push({ packetNumber, bits, fromNs: this.lastNs, toNs: NaN });
  }

  notePacket(sizeBytes: number, atNs: number, needsState: boolean): void {
    const isUnusable = needsState && !this.hasState;
    if (needsState) this.statefulPackets++;
    if (isUnusable) this.unusablePackets++;
    this.packets++;
    this.sizeBytes += sizeBytes;
    const { detail } = this;
    if (detail) {
      const sizeClass = 32 - Math.clz32(sizeBytes) + (isUnusable ? SIZE_CLASSES : 0);
      detail.packetsBySize[sizeClass]++;
      detail.bytesBySize[sizeClass] += sizeBytes;
    }
    if (!Number.isFinite(atNs)) return;
    if (!(atNs >= this.firstNs)) this.firstNs = atNs;
    if (!(atNs <= this.lastNs)) this.lastNs = atNs;
    if (!detail) return;
    detail.activity.add(atNs, sizeBytes);
    while (detail.closedGaps < detail.gaps.length) detail.gaps[detail.closedGaps++].toNs = atNs;
  }
}
