import { sum } from 'd3-array';
import { formatMs, formatShare } from '../../content/words/format';
import { asPart, type Sliced } from '../../pipeline/run/slices';
import { InputError } from '../../pipeline/scenario/input-error';
import { type Change, set, withChanges } from '../config/changes';
import { type Finding, type FindingCode, worstFirst } from '../finding';
import type { Inspection, Trial } from '../inspection';
import { advise } from '../readings';
import { meanPacketBytes, plannedBytes } from '../simulate/plan';
import { planFromRecording } from '../simulate/plan-from-stats';
import { type FittedTrace, fitTrace, predict, type Simulated } from '../simulate/simulate';
import type { Evidence } from './evidence';

/** The losses that a simulation of Perfetto's buffers can show. */
const SIMULATED: readonly FindingCode[] = [
  'overwritten',
  'overwritten-between-reads',
  'quiet-writer-lapped',
  'discarded',
  'shared-memory-full',
  'shared-memory-threads',
];
const EXTRA_ROOMS = [1, 2, 4];
const MOST_FITTED_RECORDS = 300_000;
const COARSEST_PACKET_BYTES = 2000;

/** Chrome takes its shared memory from a flag. The simulation takes it from the config. */
function changesOf({ changes, setting = '' }: Finding): Change[] {
  const flagKb = /--trace-smb-size=(\d+)/.exec(setting)?.[1];
  if (flagKb === undefined) return changes ?? [];
  return [set(['producers', 0, 'shm_size_kb'], Number(flagKb))];
}

function isTestable(finding: Finding): boolean {
  return SIMULATED.includes(finding.code) && changesOf(finding).length > 0;
}

export function canTryAdvice(inspection: Inspection): boolean {
  if (inspection.format !== 'perfetto-trace' || inspection.trial) return false;
  return inspection.trace.recordings.length === 0 && inspection.findings.some(isTestable);
}

function lostShare({ report: { ledger } }: Simulated): number {
  return sum(Object.values(ledger.lost)) / Math.max(ledger.produced, 1);
}

/** Fitting takes several runs. A heavy trace gets one, with fewer and larger packets, so that its report is not held up. */
function* workOf(evidence: Evidence): Sliced<FittedTrace> {
  const { plan: estimated } = planFromRecording(evidence);
  const records = sum(
    estimated.groups,
    (group) => plannedBytes(group, estimated.durationMs) / meanPacketBytes(group.sizes),
  );
  if (records <= MOST_FITTED_RECORDS) return yield* fitTrace(evidence);
  const coarser = (sizeBytes: number): number =>
    Math.max(sizeBytes, Math.min((sizeBytes * records) / MOST_FITTED_RECORDS, COARSEST_PACKET_BYTES));
  const groups = estimated.groups.map((group) => ({
    ...group,
    sizes: { ...group.sizes, usualBytes: coarser(group.sizes.usualBytes), hugeShare: 0 },
    phases: group.phases.map((phase) => ({ ...phase, packetBytes: undefined })),
  }));
  const plan = { ...estimated, groups };
  const [asRecorded] = yield* predict({ plan }, [plan.config]);
  return { plan, asRecorded };
}

function trialOf({ plan, asRecorded: before }: FittedTrace, after: Simulated): Trial {
  const { durationMs } = after.scenario;
  const work = `${durationMs < plan.durationMs - 1 ? `the first ${formatMs(durationMs)} of ` : ''}this trace's work`;
  const [lostBefore, lostAfter] = [before, after].map(lostShare);
  const was = `${formatShare(lostBefore)} under the recorded settings`;
  if (lostAfter > 0) {
    const sentence = `In a simulation of ${work}, the advice still loses ${formatShare(lostAfter)} of the packets, against ${was}. Record less as well.`;
    return { outcome: 'still-loses', lostBefore, lostAfter, sentence };
  }
  if (lostBefore === 0) {
    const sentence = 'A simulation of this trace does not show its loss, so the advice could not be put to the test.';
    return { outcome: 'not-reproduced', lostBefore, lostAfter, sentence };
  }
  const sentence = `In a simulation of ${work}, the advice loses no packet, against ${was}.`;
  return { outcome: 'mended', lostBefore, lostAfter, sentence };
}

/** Simulates a trace's work under its advice, and makes the advice roomier until nothing is lost, if that helps. */
export function* tryAdvice(inspection: Inspection): Sliced<Inspection> {
  if (inspection.format !== 'perfetto-trace' || !canTryAdvice(inspection)) return inspection;
  const damage =
    inspection.damage && inspection.findings.find(({ code }) => code === 'damaged' || code === 'limit-reached');
  try {
    const fitted = yield* asPart(workOf(inspection.trace), 0, 2);
    let best: Inspection | undefined;
    for (const [attempt, extraRoom] of EXTRA_ROOMS.entries()) {
      const { findings, mended } = advise({ ...inspection.trace, extraRoom }, damage);
      const config = withChanges(fitted.plan.config, findings.flatMap(changesOf));
      const [after] = yield* asPart(predict(fitted, [config]), EXTRA_ROOMS.length + attempt, 2 * EXTRA_ROOMS.length);
      const trial = trialOf(fitted, after);
      if (trial.lostAfter >= (best?.trial?.lostAfter ?? Infinity)) break;
      best = { ...inspection, findings: worstFirst(findings), mended, trial };
      if (trial.outcome !== 'still-loses') break;
    }
    return best ?? inspection;
  } catch (error) {
    // What cannot be made into a scenario keeps its advice, untried.
    if (error instanceof InputError) return inspection;
    throw error;
  }
}
