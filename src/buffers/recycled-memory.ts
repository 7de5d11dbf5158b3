/**
 * The system hands out memory page by page as it is first touched, which takes milliseconds for each MiB. Runs that
 * follow one another, as in a search, can pass their rings' memory on instead.
 */
let spare: ArrayBuffer[] = [];
let lent: ArrayBuffer[] | undefined;

/** Inside `withRecycledMemory` the bytes are not zero, and their ArrayBuffer may be longer. They start at its start. */
export function ringBytes(sizeBytes: number): Uint8Array {
  if (lent === undefined) return new Uint8Array(sizeBytes);
  const index = spare.findIndex(({ byteLength }) => byteLength >= sizeBytes);
  const [memory] = index < 0 ? [new ArrayBuffer(2 ** Math.ceil(Math.log2(sizeBytes)))] : spare.splice(index, 1);
  lent.push(memory);
  return new Uint8Array(memory, 0, sizeBytes);
}

/** No ring that is made during `work` may be used after it. */
export function withRecycledMemory<Result>(work: () => Result): Result {
  const own: ArrayBuffer[] = (lent = []);
  try {
    return work();
  } finally {
    spare = own;
    lent = undefined;
  }
}
