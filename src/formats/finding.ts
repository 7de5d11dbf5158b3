export type Severity = 'loss' | 'warning' | 'info';

export interface Finding {
  severity: Severity;
  title: string;
  /** What happened, with the figures that show it. */
  detail: string;
  /** What to do about it. */
  advice?: string;
  /** The advice as text that can go into a config. */
  setting?: string;
}

const SEVERITY_ORDER: readonly Severity[] = ['loss', 'warning', 'info'];

export function worstFirst(findings: readonly Finding[]): Finding[] {
  return findings.toSorted((a, b) => SEVERITY_ORDER.indexOf(a.severity) - SEVERITY_ORDER.indexOf(b.severity));
}
