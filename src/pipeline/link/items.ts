import { RowQueue } from '../../buffers/row-queue';

/** An item's fields. The link reads the first three, and only carries the rest. */
export const Item = { flow: 0, sizeBytes: 1, arrivedNs: 2, number: 3, producedNs: 4, isUsable: 5 } as const;

export class ItemQueue extends RowQueue {
  constructor() {
    super(Object.keys(Item).length);
  }

  add(flow: number, sizeBytes: number, arrivedNs: number, number: number, producedNs: number, isUsable: boolean): void {
    const item = this.push();
    this.set(item, Item.flow, flow);
    this.set(item, Item.sizeBytes, sizeBytes);
    this.set(item, Item.arrivedNs, arrivedNs);
    this.set(item, Item.number, number);
    this.set(item, Item.producedNs, producedNs);
    this.set(item, Item.isUsable, isUsable ? 1 : 0);
  }
}
