/** Units that every layer shares. This file imports nothing. */
export const KIB = 1024;
export const MIB = 1024 * KIB;
export const GIB = 1024 * MIB;

/** A number that knows what it measures. Any plain number may become one, but one measure never passes for another. */
export type Measure<Name extends string> = number & { readonly measure?: Name };
export type ByteOffset = Measure<'offset'>;
export type ByteCount = Measure<'bytes'>;
export type Nanoseconds = Measure<'ns'>;

export const NS_PER_MS = 1e6;
export const NS_PER_SECOND = 1e9;

export function msToNs(ms: number): number {
  return Math.round(ms * NS_PER_MS);
}
