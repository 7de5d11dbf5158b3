import type { TraceConfig } from './config/schema';
import type { Finding } from './finding';
import type { FxtSummary } from './fxt/fxt-reader';
import type { StatsPoint } from './stats/trace-stats';
import type { Codec } from './stream/decompressor';
import type { Damage } from './stream/sink';
import type { TraceSummary } from './trace/summary';

export type Contents =
  | { format: 'perfetto-trace'; trace: TraceSummary }
  | { format: 'fuchsia-trace'; fxt: FxtSummary }
  | { format: 'trace-config'; config: TraceConfig }
  | { format: 'buffer-stats'; points: StatsPoint[] };

/** All that is learnt from one file or pasted text. It is plain data, so it can cross from a worker. */
export type Inspection = Contents & {
  /** The layers around the file, outermost first. */
  compression: Codec[];
  damage?: Damage;
  /** Worst first. */
  findings: Finding[];
};
