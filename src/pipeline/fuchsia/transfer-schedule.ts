import type { TraceManager } from '../../buffers/fuchsia/manager';
import { msToNs } from '../../units';
import type { BufferHost } from '../adapters/buffer-adapter';
import type { Actor } from '../run/clock';
import type { ArchiveReader } from './archive-reader';
import type { FuchsiaSettings } from './settings';

const Wake = { due: 0, readOn: 1 };

/** Paces the manager's transfers: one at a time, each after the save delay, and none during a stall or a full link. */
export class TransferSchedule implements Actor {
  /** When the transfer under way began, and when it is due. Both mean nothing unless `isBusy`. */
  beganNs = 0;
  dueNs = 0;
  isBusy = false;
  isWaitingForLink = false;
  stalledUntilNs = 0;
  private isHeaderValid = false;

  constructor(
    private readonly host: BufferHost<FuchsiaSettings>,
    private readonly manager: TraceManager,
    private readonly archive: ArchiveReader,
  ) {}

  beginIfIdle(): void {
    if (this.isBusy || this.manager.transfers.length === 0) return;
    this.isBusy = true;
    this.beganNs = this.host.clock.nowNs;
    this.dueNs = Math.max(this.beganNs + msToNs(this.host.scenario.buffer.saveDelayMs), this.stalledUntilNs);
    this.host.clock.at(this.dueNs, this);
  }

  stall(durationNs: number): void {
    this.stalledUntilNs = Math.max(this.stalledUntilNs, this.host.clock.nowNs + durationNs);
    this.dueNs = Math.max(this.dueNs, this.stalledUntilNs);
  }

  onLinkRoom(): void {
    if (this.isWaitingForLink) this.host.clock.after(0, this);
    this.isWaitingForLink = false;
  }

  wake(code: number): void {
    if (code === Wake.readOn) return this.readOn();
    if (this.host.clock.nowNs < this.dueNs) return this.host.clock.at(this.dueNs, this);
    this.isWaitingForLink = !this.host.linkHasRoom;
    if (this.isWaitingForLink) return;
    this.isHeaderValid = this.manager.transfers.length > 0 && this.manager.writeTransfer();
    this.readOn();
  }

  private readOn(): void {
    if (!this.archive.readPiece()) return this.host.clock.carryOn(this, Wake.readOn);
    // A Start that clears the buffer may have cancelled the transfer while it waited.
    if (this.manager.transfers.length > 0) this.manager.endTransfer(this.isHeaderValid);
    this.isBusy = false;
    this.beginIfIdle();
  }
}
