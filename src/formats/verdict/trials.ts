import { contentOf } from '../../content/catalogue/buffers';
import { STAGES } from '../../content/catalogue/stages';
import { demandOf } from '../../content/settings/demand';
import { valueAt, withValueAt } from '../../content/settings/paths';
import type { SettingField } from '../../content/types';
import { assumptionsOf } from '../../content/verdict/assumptions';
import { shownValue } from '../../content/verdict/differences';
import { type HiddenCause, type Score, scoreOf, type Spread } from '../../content/verdict/findings';
import { reportOf } from '../../pipeline/run/report';
import { Simulation } from '../../pipeline/run/simulation';
import { asPart, runInSlices, type Sliced } from '../../pipeline/run/slices';
import { InputError } from '../../pipeline/scenario/input-error';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import type { Scenario } from '../../pipeline/scenario/scenario';

/** Further runs that show how far one run's loss can be trusted. */

/** A setting is pointed out if it accounts for this share of the loss, or of all that was produced. */
const NOTABLE_SHARE_OF_LOSS = 0.25;
const NOTABLE_SHARE_OF_ALL = 0.1;

interface Change {
  field: SettingField & { path: string };
  value: unknown;
}

function* scoreIn(scenario: Scenario): Sliced<Score> {
  return scoreOf(reportOf(yield* runInSlices(new Simulation(parseScenario(scenario)))));
}

export function* spreadOf(scenario: Scenario, own: Score, seeds: number): Sliced<Spread> {
  const scores = [own];
  for (let step = 1; step < seeds; step++) {
    const seed = (scenario.seed + step) % 2 ** 32;
    scores.push(yield* asPart(scoreIn({ ...scenario, seed }), step - 1, seeds - 1));
  }
  return scores;
}

/** A change that the scenario refuses is no remedy. */
function* lostShareWith(scenario: Scenario, changes: readonly Change[]): Sliced<number> {
  try {
    const changed = changes.reduce((sum, { field, value }) => withValueAt(sum, field.path, value), scenario);
    return (yield* scoreIn(changed)).lostShare;
  } catch (error) {
    if (error instanceof InputError) return Infinity;
    throw error;
  }
}

function couldLoseLess({ field, value }: Change, current: unknown): boolean {
  if (value === undefined || JSON.stringify(value) === JSON.stringify(current)) return false;
  if (field.type !== 'number' || field.safer === undefined) return true;
  return Number(value) > Number(current) === (field.safer === 'larger');
}

/** How large it is, how often it is read and which end it keeps are the design itself, wherever they are set. */
function changesTerms(scenario: Scenario, { field, value }: Change): boolean {
  const [before, after] = [scenario, withValueAt(scenario, field.path, value)].map(({ buffer }) =>
    JSON.stringify(contentOf(buffer.kind).design.termsOf(buffer, demandOf(scenario))),
  );
  return before !== after;
}

/** Hidden settings put back to the real system's default, and assumed speeds that are made to cost nothing. */
function changesToTry(scenario: Scenario): { toDefault: Change[]; toIdeal: Change[] } {
  const defaults = parseScenario({ buffer: { kind: scenario.buffer.kind } });
  const ideals = new Map(assumptionsOf(scenario).flatMap(({ ideal }) => (ideal ? [[ideal.path, ideal.value]] : [])));
  const fields = STAGES.filter(({ stage }) => stage !== 'workload')
    .flatMap((stage) => stage.fields(scenario, 0))
    .flatMap((field) => (field.type === 'heading' || field.type === 'action' ? [] : [field]));
  // State that was learnt from a recording is a fact about its writers, and no choice.
  const isStateLearnt = scenario.workload.groups.some(({ clearCosts }) => clearCosts !== undefined);
  const changes = { toDefault: [] as Change[], toIdeal: [] as Change[] };
  for (const field of fields.filter(({ advanced, path }) => advanced === true || ideals.has(path))) {
    if (isStateLearnt && field.path === 'buffer.incrementalState') continue;
    const current = valueAt(scenario, field.path);
    const usual = { field, value: valueAt(defaults, field.path.replace(/\.\d+\./, '.0.')) };
    const ideal = ideals.get(field.path);
    const isFurtherFromIdeal =
      ideal !== undefined && Math.abs(Number(usual.value) - ideal) > Math.abs(Number(current) - ideal);
    if (couldLoseLess(usual, current) && !isFurtherFromIdeal && !changesTerms(scenario, usual))
      changes.toDefault.push(usual);
    else if (ideal !== undefined && ideal !== current) changes.toIdeal.push({ field, value: ideal });
  }
  return changes;
}

/** Finds hidden settings that cause loss by changing each and running again. The one that costs most comes first. */
export function* hiddenCausesOf(scenario: Scenario, { lostShare }: Score): Sliced<HiddenCause[]> {
  if (lostShare === 0) return [];
  const isNotable = (share: number): boolean =>
    lostShare - share >= Math.min(lostShare * NOTABLE_SHARE_OF_LOSS, NOTABLE_SHARE_OF_ALL);
  const { toDefault, toIdeal } = changesToTry(scenario);
  const runCount = 1 + toDefault.length + toIdeal.length;
  // If all the ideals together change little, none does alone, and one run has settled them.
  const doIdealsMatter = toIdeal.length > 0 && isNotable(yield* asPart(lostShareWith(scenario, toIdeal), 0, runCount));
  const causes: HiddenCause[] = [];
  for (const [index, change] of [...toDefault, ...(doIdealsMatter ? toIdeal : [])].entries()) {
    const { field, value } = change;
    const betterLostShare = yield* asPart(lostShareWith(scenario, [change]), index + 1, runCount);
    if (!isNotable(betterLostShare)) continue;
    const [shown = '', betterShown = ''] = [scenario, withValueAt(scenario, field.path, value)].map((each) =>
      shownValue(field, each),
    );
    causes.push({
      path: field.path,
      label: field.label,
      isFolded: field.advanced === true,
      betterValue: value,
      shown,
      betterShown,
      lostShare,
      betterLostShare,
    });
  }
  return causes.sort((a, b) => a.betterLostShare - b.betterLostShare);
}
