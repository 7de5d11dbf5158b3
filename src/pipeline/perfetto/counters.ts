/** The first four are fields of Perfetto's `TraceStats`. No real trace has the others. */
export const PERFETTO_COUNTERS = [
  'invalid_packets',
  'flushes_requested',
  'flushes_succeeded',
  'flushes_failed',
  'shared_memory_used',
  'writer_stalls',
  'chunks_scraped',
  'file_bytes',
] as const;

export type PerfettoCounter = (typeof PERFETTO_COUNTERS)[number];

export const Counter = Object.fromEntries(PERFETTO_COUNTERS.map((name, index) => [name, index])) as Readonly<
  Record<PerfettoCounter, number>
>;
