import { Deque } from '../deque';

export const Acknowledges = { NOTHING: 0, FLUSH: 1, STOP: 2 } as const;
export type Acknowledges = (typeof Acknowledges)[keyof typeof Acknowledges];

/** The replacement for one length field that left with an earlier chunk. */
export class Patch {
  writerId = 0;
  chunkId = 0;
  /** Where the field is in the chunk's payload. */
  offset = 0;
  /** The length of the nested message, or -1 while it is still open. */
  lengthBytes = -1;
  /** It is the last of its group, which the service applies in one call. */
  endsGroup = false;
}

/** One message from a producer: returned chunks and patches, or an acknowledgement. The service empties it. */
export class CommitRequest {
  producer = 0;
  readonly pages = new Deque<number>();
  readonly patches = new Deque<Patch>();
  acknowledges: Acknowledges = Acknowledges.NOTHING;
  flushId = 0;
  /** For whoever runs the service under a clock. The model does not use it. */
  sentAtNs = 0;

  get isEmpty(): boolean {
    return this.pages.length === 0 && this.patches.length === 0 && this.acknowledges === Acknowledges.NOTHING;
  }
}

/** The messages that producers have sent and the service has not yet handled, oldest first. Both kinds are recycled. */
export class Inbox {
  readonly requests = new Deque<CommitRequest>();
  private readonly spareRequests = new Deque<CommitRequest>();
  private readonly sparePatches = new Deque<Patch>();

  newRequest(producer: number): CommitRequest {
    const request = this.spareRequests.length > 0 ? this.spareRequests.pop() : new CommitRequest();
    request.producer = producer;
    return request;
  }

  /** Removes the oldest request, which must be empty by now. */
  retireRequest(): void {
    this.spareRequests.push(this.requests.shift());
  }

  newPatch(writerId: number, chunkId: number, offset: number): Patch {
    const patch = this.sparePatches.length > 0 ? this.sparePatches.pop() : new Patch();
    patch.writerId = writerId;
    patch.chunkId = chunkId;
    patch.offset = offset;
    patch.lengthBytes = -1;
    return patch;
  }

  retirePatch(patch: Patch): void {
    this.sparePatches.push(patch);
  }
}
