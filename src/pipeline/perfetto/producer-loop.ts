import type { Producer } from '../../buffers/perfetto/producer';
import type { Actor, Clock } from '../run/clock';

/** A producer's event loop: it sends the pending request after the batching period, or at once if that is urgent. */
export class ProducerLoop implements Actor {
  private dueNs = Infinity;

  constructor(
    private readonly producer: Producer,
    private readonly clock: Clock,
    private readonly batchNs: number,
  ) {}

  requestGrew(urgent: boolean): void {
    const dueNs = this.clock.nowNs + (urgent ? 0 : this.batchNs);
    if (dueNs >= this.dueNs) return;
    this.dueNs = dueNs;
    this.clock.at(dueNs, this);
  }

  requestSent(): void {
    this.dueNs = Infinity;
  }

  wake(): void {
    if (this.clock.nowNs === this.dueNs) this.producer.send();
  }
}
