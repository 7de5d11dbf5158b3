import type { Bottleneck } from '../../pipeline/link/bottleneck';

interface BottleneckText {
  name: string;
  /** Reads before a share of the time. */
  evidence: string;
  remedy: string;
}

export const BOTTLENECK_TEXTS: Record<Bottleneck, BottleneckText> = {
  offered: {
    name: 'offered rate',
    evidence: 'The link keeps up; its busiest part works',
    remedy: 'The link could carry more than it is given.',
  },
  senders: {
    name: 'sender',
    evidence: 'A sender is busy',
    remedy: 'Send larger batches, stop copying or allocating, or add routes.',
  },
  wire: {
    name: 'wire',
    evidence: 'The wire is busy',
    remedy: 'Share a region so that only descriptors cross, or send fewer bytes. More routes will not help.',
  },
  receivers: {
    name: 'receiver',
    evidence: 'A receiver is busy',
    remedy: 'Send larger batches, return more credits at a time, stop copying or allocating, or add routes.',
  },
  window: {
    name: 'credit window',
    evidence: 'A sender waits for credits',
    remedy: 'Give the route more credits, or return them sooner.',
  },
  roundTrip: {
    name: 'round trip',
    evidence: 'A sender waits for replies',
    remedy: 'Stop waiting for each reply, or put more in each batch.',
  },
};
