import type { RunEvent } from './journal';
import type { Cause } from './vocabulary';
import type { OfferedRecord } from '../stages/offered-record';

/**
 * Sees every detail of a run that the ledger only totals. Attach one to a replay that is not checkpointed. The
 * record passed to `onProduced` is reused.
 */
export interface RunObserver {
  onEvent?(event: RunEvent): void;
  onProduced?(record: OfferedRecord): void;
  onHandedOver?(writer: number, number: number): void;
  onDelivered?(writer: number, number: number, sizeBytes: number, producedNs: number, isUsable: boolean): void;
  onLost?(writer: number, number: number, cause: Cause): void;
}
