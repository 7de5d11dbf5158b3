import { DEFAULT_SEED_COUNT } from '../../content/sizing/settings';
import type { Findings, Score } from '../../content/verdict/findings';
import { hiddenCausesOf, spreadOf } from '../../formats/verdict/trials';
import { complete } from '../../pipeline/run/slices';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { measure } from '../../pipeline/verdict/measure';

export const verdictJobs = {
  /** One part of a lane's findings. The measurement comes first, and gives the others the `score` of its run. */
  find(part: keyof Findings, input: unknown, score: Score = { lostShare: 0 }): Findings {
    const scenario = parseScenario(input);
    if (part === 'measurement') return { measurement: complete(measure(scenario)) };
    if (part === 'spread') return { spread: complete(spreadOf(scenario, score, DEFAULT_SEED_COUNT)) };
    return { hiddenCauses: complete(hiddenCausesOf(scenario, score)) };
  },
};
