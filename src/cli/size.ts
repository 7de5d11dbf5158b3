import { formatCountOf, formatShare } from '../content/words/format';
import { firstTriggerMs } from '../content/flight/waits';
import { withValueAt } from '../content/settings/paths';
import {
  DEFAULT_SEED_COUNT,
  formatSetting,
  parseGoal,
  planOf,
  type Sweepable,
  sweepablesOf,
} from '../content/sizing/settings';
import { answerOf, extremeOf, lossTitle, type SizingQuestion } from '../content/sizing/wording';
import { InputError } from '../pipeline/scenario/input-error';
import { findSafeValue } from '../pipeline/sizing/search';
import type { Goal, Sizing, SweepPoint } from '../pipeline/sizing/types';
import { KIB } from '../units';
import { loadScenario } from './load-scenario';
import type { Options } from './options';
import { bulletList, type CommandResult } from './result';
import { withProgress } from './terminal';
import { onEveryCore, type TrialPool } from './trial-threads';

const BAR_WIDTH = 24;

function listSettings(settings: readonly Sweepable[]): string {
  const width = Math.max(...settings.map(({ path }) => path.length));
  return settings.map(({ path, label }) => `  ${path.padEnd(width)}  ${label}`).join('\n');
}

/** By its path, the end of its path, or its label. */
function chooseSetting(settings: readonly Sweepable[], name: string | undefined): Sweepable {
  if (settings.length === 0) throw new InputError('This scenario has no setting that the search can vary.');
  if (name === undefined) return settings[0];
  const words = (text: string): string => text.toLowerCase().replaceAll('-', ' ');
  const matches = settings.filter(({ path, label }) => `.${path}`.endsWith(`.${name}`) || words(label) === words(name));
  if (matches.length === 1) return matches[0];
  const fault = matches.length === 0 ? 'is not a setting that the search can vary here' : 'could mean several';
  throw new InputError(`--setting "${name}" ${fault}. Choose from:\n${listSettings(matches[0] ? matches : settings)}`);
}

function chooseGoal({ under, 'keep-last': keepLast }: Options): Goal {
  if (under !== undefined && keepLast !== undefined) throw new InputError('Give --under or --keep-last, not both.');
  const kind = under !== undefined ? 'under' : keepLast !== undefined ? 'keep-last' : 'no-loss';
  const goal = parseGoal(kind, under ?? keepLast ?? '');
  if ('error' in goal) throw new InputError(`--${kind}: ${goal.error}`);
  return goal;
}

/** For a scenario that was built from a trace or a config. */
interface Origin {
  estimates: string[];
  config_setting: string | null;
}

/** The answer as a line of a TraceConfig, if it is a buffer's size. */
function configSetting({ setting }: SizingQuestion, { verdict }: Sizing): string | null {
  if (verdict.kind !== 'found' || typeof setting.fills !== 'number') return null;
  return `size_kb: ${Math.ceil((verdict.best.value * setting.scale) / KIB)}`;
}

function asText(question: SizingQuestion, sizing: Sizing, origin: Origin | undefined): string {
  const { setting } = question;
  const { points, verdict, seeds, runCount } = sizing;
  const { headline, details } = answerOf(question, sizing);
  const top = Math.max(...points.map(({ worstLoss }) => worstLoss));
  const noteOf = (point: SweepPoint): string =>
    [
      point.worstLoss > 0 && '#'.repeat(Math.ceil((point.worstLoss / top) * BAR_WIDTH)),
      point.meetsGoal && 'meets the goal',
      verdict.kind === 'found' && point === verdict.best && `<- ${extremeOf(setting)}`,
      point.value === setting.current && '(current)',
    ]
      .filter((part) => part !== false)
      .join(' ');
  const row = (cells: string[], note = ''): string =>
    `${cells.map((cell) => cell.padStart(11)).join('')}  ${note}`.trimEnd();
  const table = [
    `${setting.label} (${setting.path}): ${lossTitle(question)}`,
    row(['value', 'seeds run', 'best seed', 'mean', 'worst seed']),
    ...points
      .toSorted((a, b) => a.value - b.value)
      .map((point) => {
        const losses = [point.leastLoss, point.meanLoss, point.worstLoss].map(formatShare);
        return row([formatSetting(setting, point.value), String(point.trials.length), ...losses], noteOf(point));
      }),
    `${formatCountOf(runCount, 'run')} on ${formatCountOf(seeds.length, 'seed')}.`,
  ];
  const parts = verdict.kind === 'nothing-wanted' ? [] : [table.join('\n')];
  if (origin) parts.unshift(bulletList('What had to be estimated', origin.estimates));
  const line = origin?.config_setting
    ? [`In the config, that is ${origin.config_setting} for buffer ${setting.fills}.`]
    : [];
  return [...parts, [headline, ...details, ...line].join('\n')].join('\n\n');
}

function asJson(question: SizingQuestion, sizing: Sizing, origin: Origin | undefined): string {
  const { scenario, setting, goal } = question;
  const { verdict, points, seeds } = sizing;
  const { headline, details } = answerOf(question, sizing);
  const found = verdict.kind === 'found' ? verdict : undefined;
  const missed = verdict.kind === 'unreachable' ? verdict : undefined;
  const real = (point: SweepPoint | undefined): number | null => (point ? point.value * setting.scale : null);
  const report = {
    setting: setting.path,
    unit: setting.field.unit,
    safer: setting.field.safer,
    goal: goal.kind === 'keep-last' ? { kind: goal.kind, duration_ms: goal.durationMs } : goal,
    before_trigger: firstTriggerMs(scenario) !== undefined,
    seeds,
    scale: scenario.scale,
    outcome: verdict.kind,
    value: real(found?.best),
    scenario_value: found?.best.value ?? null,
    steady_value: real(found?.steady),
    remaining_cause: missed?.cause ?? null,
    helpful_setting: missed?.help?.path ?? null,
    summary: [headline, ...details].join(' '),
    points: points.map((point) => ({
      value: real(point),
      meets_goal: point.meetsGoal,
      loss: { min: point.leastLoss, mean: point.meanLoss, max: point.worstLoss },
      seeds: point.trials.map(({ seed }) => seed),
      lost_by_seed: point.trials.map(({ lost }) => Math.round(lost * scenario.scale)),
    })),
    runs: sizing.runCount,
    ...origin,
  };
  return JSON.stringify(report, undefined, 2);
}

/** `ringscope size`. A goal that cannot be met is an answer, not an error. */
export async function sizeCommand(
  source: string,
  options: Options,
  pool: TrialPool = onEveryCore,
): Promise<CommandResult> {
  const { scenario, simulated, estimates } = await loadScenario(source, options.config, 'ringscope size');
  const settings = sweepablesOf(scenario);
  if (options.list) {
    if (!options.json) return { text: listSettings(settings) };
    const entries = settings.map(({ path, label, field }) => ({ setting: path, label, unit: field.unit }));
    return { text: JSON.stringify(entries, undefined, 2) };
  }
  const question = { scenario, setting: chooseSetting(settings, options.setting), goal: chooseGoal(options) };
  const plan = planOf(scenario, question.setting, question.goal, Number(options.seeds ?? DEFAULT_SEED_COUNT));
  const sizing = await withProgress('Searching', (show) =>
    pool((runTrial) => findSafeValue(plan, { runTrial, withValueAt, onProgress: ({ share }) => show(share) })),
  );
  const origin =
    estimates.length === 0
      ? undefined
      : { estimates, config_setting: simulated ? configSetting(question, sizing) : null };
  return {
    text: options.json ? asJson(question, sizing, origin) : asText(question, sizing, origin),
    concerns: sizing.verdict.kind === 'unreachable' ? [{ severity: 'loss', title: 'No value meets the goal' }] : [],
  };
}
