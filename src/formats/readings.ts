/** Turns what was read into findings, advice and a mended config. */
import { formatCount } from '../content/words/format';
import { mend } from './config/mend';
import type { Outline } from './config/outline';
import { checkConfig } from './config/risks';
import type { TraceConfig } from './config/schema';
import { serviceSurprises } from './config/service-checks';
import { diagnose } from './diagnosis/diagnose';
import type { Evidence } from './diagnosis/evidence';
import { kernelLab } from './diagnosis/kernel-lab';
import type { Finding } from './finding';
import type { Reading } from './inspection';

type Advised = Pick<Reading, 'findings' | 'mended' | 'lab'>;

/** `damage` is the finding on why reading stopped early, if it did. */
export function advise(evidence: Evidence, damage?: Finding): Advised {
  const { config, outline, pointsLeftOut = 0 } = evidence;
  const findings = diagnose(evidence).filter(({ code }) => !damage || code !== 'no-loss');
  // The recording shows what came of the config, so its oddities are only remarks here, and change nothing.
  for (const { code, title, detail } of config ? serviceSurprises(config) : [])
    findings.push({ code, severity: 'info', title, detail });
  if (pointsLeftOut > 0) {
    const detail = `${formatCount(pointsLeftOut)} points before the last are not listed. The totals are complete.`;
    findings.push({
      code: 'limit-reached',
      severity: 'info',
      title: 'There are too many statistics packets to list',
      detail,
    });
  }
  // Chrome's settings are no TraceConfig, and its findings bring their own.
  const advised = evidence.isChromeJson
    ? findings.map((finding) => (finding.changes ? { ...finding, changes: undefined, advice: undefined } : finding))
    : findings;
  return { ...mend([damage ?? [], advised].flat(), config, outline), lab: kernelLab(evidence) };
}

export function configReading(config: TraceConfig, outline: Outline, findings: readonly Finding[] = []): Reading {
  return { format: 'trace-config', config, ...mend([...findings, ...checkConfig(config)], config, outline) };
}

export function statsReading(evidence: Evidence): Reading {
  return { format: 'buffer-stats', points: evidence.points, evidence, ...advise(evidence) };
}
