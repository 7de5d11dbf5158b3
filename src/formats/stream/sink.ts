/** One stage of reading a file. A stage may not keep `bytes` after the call, as their owner may reuse them. */
export interface ByteSink {
  push(bytes: Uint8Array): void;
  end(): void;
}

export type StopCause = 'cut-off' | 'damaged' | 'limit';

/** Ends the reading of a stream. What was read before it still stands. The message completes "Reading stopped: …". */
export class StopReading extends Error {
  constructor(
    readonly reason: StopCause,
    message: string,
  ) {
    super(message);
  }
}

/** Where and why a file could not be read to its end. */
export interface Damage {
  cause: StopCause;
  message: string;
  /** The end of the last whole packet or record, after any gzip or zstd around the file is undone. */
  offsetBytes: number;
}

export function concatenate(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}
