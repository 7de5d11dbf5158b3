export const TAPE_LENGTH = 48;

/** What an entry holds. `afterGap` is 1 if records of its writer were lost just before it. */
export const TapeEntry = { writer: 0, firstRecord: 1, lastRecord: 2, count: 3, afterGap: 4, isUsable: 5, beat: 6 };
const TAPE_ENTRY_LENGTH = 7;

/** The end of the output: its latest stretches, each of one writer's records that arrived together. */
export class DeliveryTape {
  entryCount = 0;
  readonly entries = new Float64Array(TAPE_LENGTH * TAPE_ENTRY_LENGTH);
  private newest = 0;

  /** Where an entry starts. Only the last TAPE_LENGTH are kept. */
  offsetOf(entry: number): number {
    return (entry % TAPE_LENGTH) * TAPE_ENTRY_LENGTH;
  }

  add(writer: number, number: number, afterGap: boolean, isUsable: boolean, beat: number): void {
    const { entries } = this;
    let at = this.newest;
    const continues =
      this.entryCount > 0 &&
      !afterGap &&
      entries[at + TapeEntry.writer] === writer &&
      entries[at + TapeEntry.beat] === beat &&
      entries[at + TapeEntry.isUsable] === Number(isUsable);
    if (!continues) {
      at = this.newest = this.offsetOf(this.entryCount++);
      entries[at + TapeEntry.writer] = writer;
      entries[at + TapeEntry.firstRecord] = number;
      entries[at + TapeEntry.count] = 0;
      entries[at + TapeEntry.afterGap] = Number(afterGap);
      entries[at + TapeEntry.isUsable] = Number(isUsable);
      entries[at + TapeEntry.beat] = beat;
    }
    entries[at + TapeEntry.lastRecord] = number;
    entries[at + TapeEntry.count]++;
  }
}
