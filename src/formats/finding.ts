import type { Change } from './config/changes';

export type Severity = 'loss' | 'warning' | 'info';

/** Scripts rely on these, so a code keeps its meaning. docs/opening-files.md explains each. */
export type FindingCode =
  // What was read
  | 'no-loss'
  | 'incomplete'
  | 'unknown-rows'
  | 'damaged'
  | 'limit-reached'
  | 'joined-recordings'
  // The central buffers
  | 'overwritten'
  | 'overwritten-between-reads'
  | 'quiet-writer-lapped'
  | 'flight-recorder'
  | 'discarded'
  | 'late-chunks'
  | 'patches-failed'
  | 'abi-violations'
  // Writers
  | 'shared-memory-full'
  | 'shared-memory-threads'
  | 'shared-memory-stall'
  | 'unusable-packets'
  | 'sequence-gaps'
  // The service
  | 'flush-failed'
  | 'file-cap'
  | 'invalid-packets'
  | 'commits-refused'
  // Elsewhere
  | 'kernel-overrun'
  | 'ktrace-drops'
  | 'profiler-loss'
  | 'provider-overflow'
  | 'queue-overflow'
  | 'export-failed'
  | 'other-loss'
  | 'import-errors'
  // Configs
  | 'rejected'
  | 'syntax-refused'
  | 'unknown-field'
  | 'number-misread'
  | 'doubtful-encoding'
  | 'setting-ignored'
  | 'policy-ignored'
  | 'shared-memory-size-changed'
  | 'size-rounded'
  | 'discard-with-file'
  | 'no-clear-period'
  | 'history-limit'
  | 'metadata-in-ring'
  | 'huge-buffer'
  | 'kernel-buffer-small'
  | 'nothing-recorded';

export interface Finding {
  code: FindingCode;
  severity: Severity;
  title: string;
  /** What happened, with the figures that show it. */
  detail: string;
  /** What to do about it. */
  advice?: string;
  /** The advice as changes to a TraceConfig. */
  changes?: Change[];
  /** The advice as text to copy. Where it is not given, it is made from the changes. */
  setting?: string;
}

export type Remedy = Pick<Finding, 'advice' | 'changes' | 'setting'>;

const SEVERITY_ORDER: readonly Severity[] = ['loss', 'warning', 'info'];

export function worstFirst(findings: readonly Finding[]): Finding[] {
  return findings.toSorted((a, b) => SEVERITY_ORDER.indexOf(a.severity) - SEVERITY_ORDER.indexOf(b.severity));
}
