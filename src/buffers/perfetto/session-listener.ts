import type { PacketView } from './central/central-buffer';

export const FlushReason = { REQUESTED: 0, PERIODIC: 1, BEFORE_WRITE: 2, BEFORE_STOP: 3, CLONE: 4 } as const;
export type FlushReason = (typeof FlushReason)[keyof typeof FlushReason];

/** What the service did with a packet that came out of a buffer. The buffer counts all three as read. */
export const PacketFate = { SENT: 0, INVALID: 1, OVER_FILE_LIMIT: 2 } as const;
export type PacketFate = (typeof PacketFate)[keyof typeof PacketFate];

/**
 * What writers and producers do. `writer` and `producer` are indexes into the session's config. A report may come in
 * the middle of a change, so a listener must not drive the session from inside one.
 */
export interface ProducerListener {
  /** A packet has begun, in the held chunk or the scratch area. `placeWholePacket` does not report this. */
  packetBegun?(writer: number): void;
  /** `flags` is FROM_PREV if the chunk goes on with the open packet. The old chunk has already been returned. */
  chunkTaken?(writer: number, chunkId: number, page: number, flags: number): void;
  chunkReturned?(writer: number, chunkId: number, page: number, count: number, flags: number): void;
  /** The writer found no chunk and now writes to its scratch area. Within a packet it left a drop marker. */
  droppingStarted?(writer: number, withinPacket: boolean): void;
  droppingEnded?(writer: number): void;
  stallStarted?(writer: number): void;
  stallEnded?(writer: number, failedSearches: number): void;
  patchedDirectly?(writer: number, chunkId: number, page: number): void;
  /** The pending request gained an entry. An urgent one does not wait for the batching period. */
  requestGrew?(producer: number, urgent: boolean): void;
  /** A message joined the back of the inbox. */
  requestSent?(producer: number, chunkCount: number, patchCount: number): void;
}

/** What the service does. Each central buffer reports to a listener of its own. */
export interface ServiceListener {
  /** The page is about to be offered to the writer's buffer. */
  copyStarting?(writer: number, chunkId: number, page: number, scraped: boolean): void;
  /** The chunk's real commit is over and its page is free, whatever the buffer did with it. */
  pageFreed?(writer: number, chunkId: number, page: number): void;
  patchLost?(writer: number, chunkId: number): void;
  scrapeFinished?(producer: number, chunkCount: number): void;
  flushStarted?(reason: FlushReason, producersAsked: number): void;
  /** Comes before the scrape. It timed out if any producer has not answered. */
  flushFinished?(reason: FlushReason, producersUnanswered: number): void;
  stopStarted?(): void;
  /** Comes after the last scrape and before the last file write. */
  sessionEnded?(producersUnanswered: number): void;
  /** A clone has joined `Service.clones`. */
  cloned?(): void;
  incrementalStateCleared?(): void;
  fileLimitReached?(fileBytes: number): void;
}

/** Whoever is reading: the consumer or the file. */
export interface ReadListener {
  /** Asked before each packet. The read pauses while the answer is no. */
  hasRoom?(): boolean;
  readStarted?(): void;
  /** The packet's bytes hold until the report returns. `trailerBytes` is what the service appends to them. */
  packetRead?(writer: number, packet: PacketView, trailerBytes: number, fate: PacketFate): void;
  readFinished?(packetCount: number, sizeBytes: number, batchCount: number): void;
}

export interface SessionListener extends ProducerListener, ServiceListener, ReadListener {}
