/** Below this, a loop beats making a view. */
const SHORT_COPY_BYTES = 64;

/** JavaScript can block-copy only a whole array, so a long part of one costs a short-lived view. */
export function copyBytes(source: Uint8Array, start: number, length: number, target: Uint8Array, at: number): void {
  if (length === source.length) target.set(source, at);
  else if (length >= SHORT_COPY_BYTES) target.set(source.subarray(start, start + length), at);
  else for (let index = 0; index < length; index++) target[at + index] = source[start + index];
}
