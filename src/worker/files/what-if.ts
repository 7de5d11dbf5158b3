import { formatBytes, formatMs } from '../../content/words/format';
import { clearPeriodMs, isDiscard, writePeriodMs } from '../../formats/config/effective';
import type { TraceConfig } from '../../formats/config/schema';
import { inspect } from '../../formats/inspect';
import type { Inspection } from '../../formats/inspection';
import { fitTrace, predict, type Simulated } from '../../formats/simulate/simulate';
import { asPart, complete } from '../../pipeline/run/slices';
import { InputError } from '../../pipeline/scenario/input-error';
import { KIB } from '../../units';
import { buffersEvidenceOf } from './opened-file';

const MOST_BUFFERS_NAMED = 3;

/** A recording's work under one config. */
export interface Alternative extends Simulated {
  title: string;
  /** Its buffers and timers in a few words. */
  summary: string;
  /** What is wrong with a config that was pasted. */
  warnings: string[];
}

type Candidate = Pick<Alternative, 'title' | 'warnings'> & { config: TraceConfig };

function summaryOf(config: TraceConfig): string {
  const { buffers = [] } = config;
  const [writeMs, clearMs] = [writePeriodMs(config), clearPeriodMs(config)];
  return [
    ...buffers
      .slice(0, MOST_BUFFERS_NAMED)
      .map((buffer) => `${formatBytes((buffer.size_kb ?? 0) * KIB)} ${isDiscard(buffer) ? 'DISCARD' : 'ring'}`),
    buffers.length > MOST_BUFFERS_NAMED && `${buffers.length - MOST_BUFFERS_NAMED} more`,
    writeMs && `written every ${formatMs(writeMs)}`,
    clearMs && `cleared every ${formatMs(clearMs)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

async function readPasted(text: string): Promise<Candidate> {
  const inspection = await inspect([new TextEncoder().encode(text)]);
  if (inspection.format !== 'trace-config')
    throw new InputError('This is not a TraceConfig. Paste one such as buffers { size_kb: 2048 }.');
  const warnings = inspection.findings.filter(({ severity }) => severity !== 'info').map(({ title }) => title);
  return { title: 'Your config', config: inspection.config, warnings };
}

/** A recording's work as it was recorded, under the advice if there is any, and under a pasted config if there is one. */
export async function whatIf(
  inspection: Inspection,
  pasted: string,
  onProgress: (share: number) => void,
): Promise<Alternative[]> {
  const own = pasted.trim() === '' ? [] : [await readPasted(pasted)];
  const fitted = complete(asPart(fitTrace(buffersEvidenceOf(inspection)), 0, 2), onProgress);
  const candidates: Candidate[] = [
    { title: 'As recorded', config: fitted.plan.config, warnings: [] },
    ...(inspection.mended ? [{ title: 'The advice', config: inspection.mended.config, warnings: [] }] : []),
    ...own,
  ];
  const configs = candidates.map(({ config }) => config);
  return complete(asPart(predict(fitted, configs), 1, 2), onProgress).map((simulated, index) => {
    const { title, config, warnings } = candidates[index];
    return { ...simulated, title, warnings, summary: summaryOf(config) };
  });
}
