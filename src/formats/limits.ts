import { MIB } from '../units';

/** Every bound on what is read. They are listed, with what happens beyond them, in docs/opening-files.md. */
export const LIMITS = Object.freeze({
  /** How much of a file decides what it is. */
  headBytes: 64 * 1024,
  /** Configs and pasted statistics are read whole, as is each event of a JSON trace. */
  documentBytes: 4 * MIB,
  textDepth: 64,
  textValues: 200_000,
  /** Of a pasted table. A whole `stats` table has under a thousand. */
  tableLines: 20_000,
  /** Of each of a config's buffers, data sources and producers. */
  configEntries: 4096,
  packetBytes: 128 * MIB,
  /** A config or statistics message inside a trace. */
  embeddedMessageBytes: 4 * MIB,
  /** Layers of gzip or zstd around a file and, apart from those, of compressed packets inside one another. */
  compressionDepth: 3,
  /** Decompression may give this much, plus `expansionRatio` bytes for each byte of the file read so far. */
  freeExpansionBytes: 2048 * MIB,
  expansionRatio: 1000,
  zstdWindowBytes: 128 * MIB,
  sequences: 200_000,
  /** Sequences beyond this many are counted, but get no timeline and no size histogram. */
  detailedSequences: 4096,
  listedWriters: 200,
  /** Of each of the tracks, processes, categories and profiles that are known by name. Any more go unnamed. */
  names: 50_000,
  gapsPerWriter: 100,
  /** BufferStats messages kept from one trace. Beyond it, each new point replaces the last. */
  statsEntries: 50_000,
  /** Joined into one file. Beyond it, each new one replaces the last. */
  recordings: 64,
  buffers: 1024,
  cpus: 4096,
  fxtProviders: 4096,
  /** The text that an FXT file's string tables may hold together. */
  fxtTableBytes: 64 * MIB,
});
