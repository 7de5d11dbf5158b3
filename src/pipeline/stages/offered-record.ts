/** One thing that a writer wants recorded: a packet, an event or a trace, as the buffer would have it. */
export interface OfferedRecord {
  writer: number;
  /** Counts the writer's records from 1. */
  number: number;
  atNs: number;
  sizeBytes: number;
  /** Which of its group's event names it uses, from 0. */
  name: number;
}
