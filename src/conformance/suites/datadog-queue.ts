import { TraceQueues, type PublishResult, type QueueName, type Strategy } from '../../buffers/datadog/trace-queues';

interface Setup {
  strategy: Strategy;
  capacity: number;
  dropping: boolean;
  spanSampling: boolean;
}

type Step =
  | { op: 'publish'; id: string; priority: number; forceKeep: boolean }
  | { op: 'publishMany'; firstId: string; count: number; priority: number; forceKeep: boolean }
  | { op: 'poll'; queue: QueueName }
  | { op: 'setDropping'; active: boolean };

export function startCase({ strategy, capacity, dropping, spanSampling }: Setup): (step: Step) => object {
  const queues = new TraceQueues<bigint>({ strategy, queueCapacity: capacity, droppingPolicy: dropping, spanSampling });
  const sizes = (): number[] => [queues.primary.length, queues.secondary.length, queues.spanSampling.length];

  return (step) => {
    switch (step.op) {
      case 'publish':
        return { result: queues.publish(BigInt(step.id), step.priority, step.forceKeep), sizes: sizes() };
      case 'publishMany': {
        const results: Partial<Record<PublishResult, number>> = {};
        for (let index = 0; index < step.count; index++) {
          const id = BigInt.asUintN(64, BigInt(step.firstId) + BigInt(index));
          const result = queues.publish(id, step.priority, step.forceKeep);
          results[result] = (results[result] ?? 0) + 1;
        }
        return { results, sizes: sizes() };
      }
      case 'poll':
        return { id: queues.poll(step.queue)?.toString() ?? null, sizes: sizes() };
      case 'setDropping':
        queues.isDropping = step.active;
        return {};
      default:
        throw new Error(`datadog-queue has no op "${(step as Step).op}"`);
    }
  };
}
