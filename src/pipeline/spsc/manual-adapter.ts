import type { OfferedRecord } from '../stages/offered-record';
import { ManualRing } from './manual-ring';
import type { RingIntervention } from './settings';
import { SpscAdapter } from './spsc-adapter';
import { SPSC_CAUSES } from './vocabulary';

/** Makes one call for each intervention. Where the original would end the program, it reports why and carries on. */
export class ManualAdapter extends SpscAdapter {
  readonly ring = new ManualRing(this.accounts, this.host.scenario.buffer.pointersStartAt, 0);

  offer({ writer, number }: OfferedRecord): void {
    this.host.ledger.lose(writer, number, number, SPSC_CAUSES.manual_mode);
  }

  onLinkRoom(): void {
    // The calls move bytes, not records, so nothing waits for the link.
  }

  stop(): void {
    this.host.bufferFinished();
  }

  protected interveneInRings(intervention: RingIntervention): void {
    try {
      this.call(intervention);
    } catch (error) {
      this.accounts.reportMisuse(error);
    }
  }

  private call(intervention: RingIntervention): void {
    const { ring } = this;
    switch (intervention.action) {
      case 'call-init':
        return ring.init(intervention.sizeBytes);
      case 'call-reserve':
        return ring.reserve(intervention.sizeBytes);
      case 'call-write':
        return ring.write(intervention.sizeBytes);
      case 'call-commit':
        return ring.commit();
      case 'call-read':
        return ring.read(intervention.maxBytes, intervention.failCopy);
      case 'read-now':
        return ring.read(ring.buffer.capacityBytes, 0);
      case 'fail-copy':
        return ring.read(ring.buffer.capacityBytes, 1);
      case 'call-drain':
      case 'drain':
        return ring.drain();
      default:
        return this.accounts.reportNoEffect('ktrace-only');
    }
  }
}
