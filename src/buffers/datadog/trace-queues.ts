import { Deque } from '../deque';
import { isUnsampled } from './priority';

export type Strategy = 'FAST_LANE' | 'ENSURE_TRACE';
export type QueueName = 'primary' | 'secondary' | 'spanSampling';

/** WOULD_BLOCK is not an upstream result: it stands for ENSURE_TRACE spinning on a full primary queue. */
export type PublishResult =
  | 'ENQUEUED_FOR_SERIALIZATION'
  | 'ENQUEUED_FOR_SINGLE_SPAN_SAMPLING'
  | 'DROPPED_BY_POLICY'
  | 'DROPPED_BUFFER_OVERFLOW'
  | 'WOULD_BLOCK';

export interface QueueOptions {
  strategy: Strategy;
  /** Rounded up to a power of two. */
  queueCapacity: number;
  droppingPolicy: boolean;
  spanSampling?: boolean;
}

const MAX_CAPACITY = 2 ** 30;

/**
 * The writer's queues, and the Prioritization that routes between them. A queue counts items, whatever their size. A
 * full one refuses the newcomer: nothing is evicted, and nothing spills into another queue.
 */
export class TraceQueues<Item> {
  readonly primary = new Deque<Item>();
  readonly secondary = new Deque<Item>();
  readonly spanSampling = new Deque<Item>();
  readonly capacity: number;
  readonly strategy: Strategy;
  /** Read at each publish. */
  isDropping: boolean;
  private readonly hasSpanSampling: boolean;

  constructor({ strategy, queueCapacity, droppingPolicy, spanSampling = false }: QueueOptions) {
    if (!Number.isInteger(queueCapacity) || queueCapacity < 1 || queueCapacity > MAX_CAPACITY) {
      throw new RangeError(`A queue's capacity must be a whole number from 1 to 2^30, not ${queueCapacity}.`);
    }
    this.capacity = 2 ** (32 - Math.clz32(queueCapacity - 1));
    this.strategy = strategy;
    this.isDropping = droppingPolicy;
    this.hasSpanSampling = spanSampling;
  }

  /** The queue that such a trace is offered to, or null if the dropping policy discards it. */
  route(priority: number, forceKeep: boolean): QueueName | null {
    const isFastLane = this.strategy === 'FAST_LANE';
    if (!isUnsampled(priority) || (isFastLane && forceKeep)) return 'primary';
    if (this.hasSpanSampling) return 'spanSampling';
    return isFastLane && this.isDropping ? null : 'secondary';
  }

  publish(item: Item, priority: number, forceKeep: boolean): PublishResult {
    const queue = this.route(priority, forceKeep);
    if (queue === null) return 'DROPPED_BY_POLICY';
    if (this.offer(queue, item)) {
      return queue === 'spanSampling' ? 'ENQUEUED_FOR_SINGLE_SPAN_SAMPLING' : 'ENQUEUED_FOR_SERIALIZATION';
    }
    return queue === 'primary' && this.strategy === 'ENSURE_TRACE' ? 'WOULD_BLOCK' : 'DROPPED_BUFFER_OVERFLOW';
  }

  offer(queue: QueueName, item: Item): boolean {
    if (this[queue].length === this.capacity) return false;
    this[queue].push(item);
    return true;
  }

  /** Removes and returns the oldest item, if there is one. */
  poll(queue: QueueName): Item | undefined {
    return this[queue].length === 0 ? undefined : this[queue].shift();
  }
}
