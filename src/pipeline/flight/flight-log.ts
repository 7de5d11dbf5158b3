import type { Cause } from '../events/vocabulary';
import type { FlightPlan, Trigger } from './flight-plan';

/** What can end a usable stretch besides a loss: a record that arrived unusable, or that a snapshot did not find. */
export const GAP_KINDS = ['unusable', 'not_yet_in_buffer'] as const;

export interface FlightResult extends Trigger {
  /** The stretch that ends at the trigger, and in which every record is usable. Until it is settled, it may shrink. */
  usableNs: number;
  /** How long before the trigger the oldest usable record was written. There may be gaps after it. */
  oldestNs: number;
  /** The name of the cause or kind of gap where the stretch starts. Undefined if it starts with the run. */
  limitedBy: string | undefined;
  isSettled: boolean;
}

interface Gap {
  atNs: number;
  kind: string | undefined;
}

/** What is known of the records written between one trigger and the one before it. */
interface Leg {
  trigger: Trigger;
  heldCount: number;
  newestUsableNs: number;
  gap: Gap;
  /** A gap in this trigger's snapshot alone: a later one may still bring the record. */
  snapshotGap: Gap | undefined;
  hasFired: boolean;
}

function later(a: Gap, b: Gap | undefined): Gap {
  return b !== undefined && b.atNs > a.atNs ? b : a;
}

const NO_GAP: Gap = Object.freeze({ atNs: -1, kind: undefined });

/** Follows the ledger, to say how much of the time before each trigger was kept. */
export class FlightLog {
  private readonly legs: Leg[];
  /** Those whose snapshot has been asked for, but not taken. */
  private readonly capturing: Leg[] = [];
  private oldestUsableNs = Infinity;

  constructor(
    readonly plan: FlightPlan,
    readonly triggers: readonly Trigger[],
  ) {
    this.legs = triggers.map((trigger) => ({
      trigger,
      heldCount: 0,
      newestUsableNs: -1,
      gap: NO_GAP,
      snapshotGap: undefined,
      hasFired: false,
    }));
  }

  triggered(turn: number): void {
    this.legs[turn].hasFired = true;
  }

  captureBegan(turn: number): void {
    this.capturing.push(this.legs[turn]);
  }

  produced(writtenNs: number): void {
    const leg = this.legOf(writtenNs);
    if (leg !== undefined) leg.heldCount++;
  }

  delivered(writtenNs: number, isUsable: boolean): void {
    const leg = this.legOf(writtenNs);
    if (leg === undefined) return;
    leg.heldCount--;
    if (!isUsable) return this.noteGap(leg, writtenNs, 'unusable');
    leg.newestUsableNs = Math.max(leg.newestUsableNs, writtenNs);
    this.oldestUsableNs = Math.min(this.oldestUsableNs, writtenNs);
  }

  lost(writtenNs: number, cause: Cause): void {
    const leg = this.legOf(writtenNs);
    if (leg === undefined) return;
    leg.heldCount--;
    if (this.leavesGap(cause)) this.noteGap(leg, writtenNs, cause.name);
  }

  leavesGap(cause: Cause): boolean {
    return cause.stage !== 'sampler' && !this.plan.unwanted?.includes(cause);
  }

  /** A trigger's snapshot has come out. `newestLeft` finds the newest record before a time that is still in the buffer. */
  snapshotTaken(newestLeft: (beforeNs: number) => number): void {
    const leg = this.capturing.shift();
    if (leg !== undefined) leg.snapshotGap = { atNs: newestLeft(leg.trigger.atNs), kind: 'not_yet_in_buffer' };
  }

  /** For a trigger that is still to come, this is what one now could keep at most. */
  results(nowNs: number, isLinkEmpty: boolean): FlightResult[] {
    let [gap, heldCount, newestUsableNs] = [NO_GAP, 0, -1];
    return this.legs.map(({ trigger, snapshotGap, ...leg }) => {
      gap = later(gap, leg.gap);
      heldCount += leg.heldCount;
      newestUsableNs = Math.max(newestUsableNs, leg.newestUsableNs);
      const { atNs, kind } = later(gap, snapshotGap);
      const isSettled = leg.hasFired && (heldCount === 0 || (snapshotGap !== undefined && isLinkEmpty));
      const isEmpty = isSettled && newestUsableNs <= atNs;
      return {
        ...trigger,
        usableNs: isEmpty ? 0 : Math.min(nowNs, trigger.atNs) - Math.max(0, atNs),
        oldestNs: Math.max(0, trigger.atNs - this.oldestUsableNs),
        limitedBy: kind,
        isSettled,
      };
    });
  }

  private noteGap(leg: Leg, atNs: number, kind: string): void {
    if (atNs > leg.gap.atNs) leg.gap = { atNs, kind };
  }

  private legOf(writtenNs: number): Leg | undefined {
    for (const leg of this.legs) if (writtenNs < leg.trigger.atNs) return leg;
    return undefined;
  }
}
