import type { ScenarioInput } from '../pipeline/scenario/scenario';
import type { ChromeSummary } from './chrome/trace-reader';
import type { MendedConfig } from './config/mend';
import type { TraceConfig } from './config/schema';
import type { Evidence } from './diagnosis/evidence';
import type { Finding } from './finding';
import type { FxtSummary } from './fxt/fxt-reader';
import type { StatsPoint } from './stats/trace-stats';
import type { Codec } from './stream/decompressor';
import type { Damage } from './stream/sink';
import type { TraceSummary } from './trace/summary';

/** One thing that a log or a command line says. */
export interface Fact {
  /** Its name in JSON. */
  key: string;
  label: string;
  value: number | string;
  text: string;
}

export type NoteFormat = 'perfetto-log' | 'ftrace-text' | 'datadog-log' | 'opentelemetry-log' | 'fuchsia-command';

export type Contents =
  | { format: 'perfetto-trace'; trace: TraceSummary }
  | { format: 'chrome-json'; chrome: ChromeSummary; evidence: Evidence }
  | { format: 'fuchsia-trace'; fxt: FxtSummary }
  /** `origin` names what the config was made from, if that was not a TraceConfig. */
  | { format: 'trace-config'; config: TraceConfig; origin?: string }
  | { format: 'buffer-stats'; points: StatsPoint[]; evidence: Evidence }
  | { format: NoteFormat; title: string; facts: Fact[] };

/** A scenario with an input's values filled in. */
export interface LabLead {
  title: string;
  scenario: ScenarioInput;
  /** Sentences on what the input did not say. */
  estimates: string[];
}

/** What the advice gave when the trace's work was simulated under it. */
export interface Trial {
  outcome: 'mended' | 'still-loses' | 'not-reproduced';
  /** Of the records written, the share that was lost, in the simulations of the recording and of the advice. */
  lostBefore: number;
  lostAfter: number;
  sentence: string;
}

export type Reading = Contents & {
  findings: Finding[];
  damage?: Damage;
  mended?: MendedConfig;
  trial?: Trial;
  /** For what is not simulated from a config or from a recording of Perfetto's buffers. */
  lab?: LabLead;
};

/** All that is learnt from one file or pasted text, worst finding first. It is plain data, to cross from a worker. */
export type Inspection = Reading & {
  /** The layers around the file, outermost first. */
  compression: Codec[];
};

/** Undefined for anything but a recording of Perfetto's buffers. */
export function evidenceOf(contents: Contents): Evidence | undefined {
  if (contents.format === 'perfetto-trace') return contents.trace;
  return 'evidence' in contents ? contents.evidence : undefined;
}
