import type { Scenario } from '../../pipeline/scenario/scenario';
import type { Goal, Sizing, SweepPoint, Verdict } from '../../pipeline/sizing/types';
import { contentOf } from '../catalogue/buffers';
import { firstTriggerMs } from '../flight/waits';
import { causeTextOf, lossNotesOf } from '../words/causes';
import {
  formatCount,
  formatCountOf,
  formatMs,
  formatNs,
  formatRate,
  formatShare,
  formatShareRange,
  formatValue,
} from '../words/format';
import type { CauseText } from '../types';
import { formatSetting, type Sweepable, sweepablesOf } from './settings';

export interface SizingQuestion {
  scenario: Scenario;
  setting: Sweepable;
  goal: Goal;
}

export interface SizingAnswer {
  headline: string;
  details: string[];
}

type VerdictOf<Kind> = Extract<Verdict, { kind: Kind }>;

/** What the search counts as lost, though the ledger does not. */
const OTHER_MISSES: Partial<Record<string, Omit<CauseText, 'explanation'>>> = {
  unusable: {
    label: 'delivered but unusable',
    remedy: 'They need names that were lost. Stop that loss, or have writers send their names again more often.',
  },
  backlog: { label: 'still queued at the end', remedy: 'The reader is slower than the workload.' },
  not_yet_in_buffer: {
    label: 'not in the buffer in time for the snapshot',
    remedy: 'Give the trigger a longer delay, or have writers hand their records over sooner.',
  },
};

/** The part of the run that a goal is about, if it is not all of it. */
function spanOf({ scenario, goal }: Omit<SizingQuestion, 'setting'>): string | undefined {
  const waits = firstTriggerMs(scenario) !== undefined;
  if (goal.kind !== 'keep-last') return waits ? 'before the trigger' : undefined;
  return waits ? `the ${formatMs(goal.durationMs)} before the trigger` : `the last ${formatMs(goal.durationMs)}`;
}

export function goalPhrase(question: Omit<SizingQuestion, 'setting'>): string {
  const { goal } = question;
  const span = spanOf(question);
  if (goal.kind === 'keep-last') return `keeps ${span}`;
  const amount = goal.kind === 'under' ? `under ${Number((goal.share * 100).toPrecision(10))}%` : 'nothing';
  return `loses ${amount}${span === undefined ? '' : ` from ${span}`}`;
}

/** What the losses are shares of: "packets lost", or "packets lost from the last 2 s". */
export function lossTitle(question: SizingQuestion): string {
  const span = spanOf(question);
  return `${contentOf(question.scenario.buffer.kind).recordNoun.many} lost${span === undefined ? '' : ` from ${span}`}`;
}

export function extremeOf({ field }: Sweepable): string {
  return field.safer === 'larger' ? 'smallest' : 'largest';
}

/** "2.1%", or "0% to 2.1%" where the seeds differ. */
export function formatSpread({ leastLoss, worstLoss }: SweepPoint): string {
  return formatShareRange({ least: leastLoss, most: worstLoss });
}

function worstSeed({ scenario }: SizingQuestion, { trials, worstLoss }: SweepPoint): string {
  const { one, many } = contentOf(scenario.buffer.kind).recordNoun;
  const lost = trials.find(({ lost, wanted }) => lost / wanted === worstLoss)?.lost ?? 0;
  const share = formatShare(worstLoss);
  const upTo = trials.length > 1 && /^\d/.test(share) ? 'up to ' : '';
  return `${upTo}${share} (${formatCountOf(Math.round(lost * scenario.scale), one, many)})`;
}

function found(question: SizingQuestion, verdict: VerdictOf<'found'>, seedCount: number): SizingAnswer {
  const { setting } = question;
  const { best, failing, isUneven, steady } = verdict;
  const show = ({ value }: SweepPoint): string => formatSetting(setting, value);
  const [riskier, safer] = setting.field.safer === 'larger' ? ['smaller', 'larger'] : ['larger', 'smaller'];
  const seeds = seedCount === 1 ? 'the one seed tried' : `all ${seedCount} seeds`;
  const details = [
    failing
      ? `It held on ${seeds}. The next ${riskier} value, ${show(failing)}, loses ${worstSeed(question, failing)}.`
      : `It held on ${seeds}. The range of the search ends there, so a ${riskier} value may do too.`,
  ];
  if (isUneven) {
    const advice = steady ? `Every value tried from ${show(steady)} on meets it, which is the safer choice.` : '';
    details.push(`Loss is uneven here: some ${safer} values miss the goal. ${advice}`.trim());
  }
  const blockedNs = Math.max(...best.trials.map((trial) => trial.blockedNs));
  if (blockedNs > 0) details.push(`There, writers are kept waiting for up to ${formatNs(blockedNs)} of the run.`);
  if (setting.field.isConstant) details.push('In the real system this is a constant, which users cannot set.');
  if (setting.scale !== 1) {
    const model = formatValue(best.value, setting.field.unit);
    details.push(`That is for the real system. In this 1:${formatCount(setting.scale)} scale model it is ${model}.`);
  }
  return { headline: `${show(best)} is the ${extremeOf(setting)} value that ${goalPhrase(question)}.`, details };
}

function unreachable(question: SizingQuestion, verdict: VerdictOf<'unreachable'>, points: SweepPoint[]): SizingAnswer {
  const { scenario, setting } = question;
  const { floor, cause, help, overload } = verdict;
  const { label, remedy } = OTHER_MISSES[cause] ?? causeTextOf(scenario.buffer.kind, cause);
  const values = points.map(({ value }) => value);
  const range = [Math.min(...values), Math.max(...values)].map((value) => formatSetting(setting, value)).join(' to ');
  const other = sweepablesOf(scenario).find(({ path }) => path === help?.path);
  const details = [
    `From ${range}, none does much better than ${formatSetting(setting, floor.value)}, which loses ${worstSeed(question, floor)}.`,
    `The main cause is “${label}”. ${remedy}`,
  ];
  if (help && other) {
    const effect =
      help.point.worstLoss === 0
        ? 'nothing is lost'
        : `${help.point.trials.length > 1 ? 'the worst seed' : 'the run'} loses ${formatShare(help.point.worstLoss)}`;
    details.push(`“${other.label}” would help: with that at ${formatSetting(other, help.point.value)}, ${effect}.`);
  }
  if (overload !== undefined) {
    const limit = sweepablesOf(scenario)
      .find(({ path }) => path === overload.path)
      ?.label.toLowerCase();
    const [drained, offered] = [overload.drained, overload.offered].map((rate) => formatRate(rate * scenario.scale));
    const subject = setting.fills === undefined ? `value of “${setting.label}”` : 'size';
    const missed = `From ${range}, at least ${formatShare(floor.leastLoss)} is lost or still queued when the workload ends.`;
    details.splice(0, 2, missed, 'A larger queue only puts off the loss.');
    return { headline: `No ${subject} helps: the ${limit} lets out ${drained}, and ${offered} arrive.`, details };
  }
  return { headline: `No value of “${setting.label}” meets the goal.`, details };
}

/** What is worth knowing about the loss at the current value or, failing that, at the safest one that loses any. */
function lossNotes({ setting }: SizingQuestion, points: readonly SweepPoint[]): string[] {
  const lossy = points.filter(({ worstLoss }) => worstLoss > 0);
  const point = lossy.find(({ value }) => value === setting.current) ?? lossy.at(-1);
  if (point === undefined) return [];
  return lossNotesOf(point.trials.flatMap(({ causes }) => Object.keys(causes))).map(
    (note) => `At ${formatSetting(setting, point.value)}, ${note[0].toLowerCase()}${note.slice(1)}`,
  );
}

export function answerOf(question: SizingQuestion, { verdict, seeds, points }: Sizing): SizingAnswer {
  if (verdict.kind !== 'nothing-wanted') {
    const { headline, details } =
      verdict.kind === 'found' ? found(question, verdict, seeds.length) : unreachable(question, verdict, points);
    return { headline, details: [...details, ...lossNotes(question, points)] };
  }
  const { scenario, goal } = question;
  const span = goal.kind === 'keep-last' ? spanOf(question) : 'this run';
  const { many } = contentOf(scenario.buffer.kind).recordNoun;
  return {
    headline: 'There is nothing to lose.',
    details: [`In ${span} no ${many} are written, or all of them are dropped on purpose.`],
  };
}
