import { causeTextOf } from '../../content/words/causes';
import type { CauseText } from '../../content/types';
import type { Cause, Stage } from '../../pipeline/events/vocabulary';
import { LEDGER, LOSSES } from '../../worker/frame/core-tables';
import type { RecordId } from '../../worker/protocol';
import type { LaneFrame } from '../engine/lab-frame';

export interface LossFigure extends Cause, CauseText {
  count: number;
  example: RecordId;
}

export interface StageFigure {
  stage: Stage;
  /** Records that have come in, that are here now, and that have gone on. */
  entered: number;
  held: number;
  passed: number;
  losses: LossFigure[];
}

const ORDER: Stage[] = ['workload', 'sampler', 'buffer', 'link', 'sink'];

/** Accidents first, and the largest of those first. */
export function lossesOf({ tables, info }: LaneFrame): LossFigure[] {
  return tables
    .rows(LOSSES)
    .map(({ cause: index, count, lastWriter, lastRecord }) => {
      const cause = info.causes[index];
      const example = { writer: lastWriter, number: lastRecord };
      return { ...cause, ...causeTextOf(info.scenario.buffer.kind, cause.name), count, example };
    })
    .sort((a, b) => Number(a.intended) - Number(b.intended) || b.count - a.count);
}

/** The ledger, told stage by stage. */
export function stageFiguresOf(lane: LaneFrame): StageFigure[] {
  const { produced, held, inLink } = lane.tables.row(LEDGER);
  const heldAt: Partial<Record<Stage, number>> = { buffer: held - inLink, link: inLink };
  const allLosses = lossesOf(lane);
  let passed = produced;
  return ORDER.map((stage) => {
    const losses = allLosses.filter((loss) => loss.stage === stage);
    const [entered, held] = [passed, heldAt[stage] ?? 0];
    passed = Math.max(
      0,
      losses.reduce((left, { count }) => left - count, entered - held),
    );
    return { stage, entered, held, passed, losses };
  });
}
