import { existsSync } from 'node:fs';
import font from '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?inline';
import { ALL_COMPARISONS, findComparison } from '../content/catalogue/comparisons';
import { findPreset } from '../content/catalogue/presets';
import { DEFAULT_SEED_COUNT } from '../content/sizing/settings';
import { keptNsOf } from '../content/verdict/columns';
import { type JudgedLane, lostShareOf, scoreOf } from '../content/verdict/findings';
import { verdictText } from '../content/verdict/layouts/plain-text';
import { verdictPage } from '../content/verdict/layouts/web-page';
import { type Sheet, sheetOf } from '../content/verdict/sheet';
import { assumptionsOf } from '../content/verdict/assumptions';
import { parseSavedLab, type SavedLab } from '../formats/scenario-file';
import { encodeUrlText } from '../formats/url-text';
import { hiddenCausesOf, spreadOf } from '../formats/verdict/trials';
import { InputError } from '../pipeline/scenario/input-error';
import { parseScenario } from '../pipeline/scenario/parse-scenario';
import type { Scenario } from '../pipeline/scenario/scenario';
import { checkSharedWorkload } from '../pipeline/scenario/shared-workload';
import { measure } from '../pipeline/verdict/measure';
import { naming, readPresetOrInput, wrongKind } from './input';
import { type Options, STANDARD_STREAM } from './options';
import { writeOutputFile } from './output-file';
import { type CommandResult, concernsOfRun } from './result';
import { USUAL_URL } from './serve';
import { completeWithProgress } from './terminal';

type Lane = Required<JudgedLane>;

const MAX_SEEDS = 100;

function parseSeeds(text = String(DEFAULT_SEED_COUNT)): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_SEEDS) return Number(text);
  throw new InputError(`--seeds must be from 1 to ${MAX_SEEDS}, not "${text}".`);
}

function parsePageUrl(text = USUAL_URL): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url !== undefined && ['http:', 'https:', 'file:'].includes(url.protocol)) return url.href.split('#')[0];
  throw new InputError(`--url must be where the page is served, such as ${USUAL_URL}, not "${text}".`);
}

/** A ready-made comparison wins over a file of its name. One scenario is taken as a comparison of one lane. */
async function readLab(source: string): Promise<SavedLab> {
  const comparison = findComparison(source);
  if (comparison) return parseSavedLab(JSON.stringify({ ...comparison, view: { stage: comparison.stage } }));
  if (source !== STANDARD_STREAM && findPreset(source) === undefined && !existsSync(source)) {
    const names = ALL_COMPARISONS.map(({ name }) => name).join(', ');
    throw new InputError(`${source} is neither a comparison nor a file. The comparisons are ${names}.`);
  }
  const input = await readPresetOrInput(source);
  if (input.kind !== 'lab') throw wrongKind(input, 'ringscope compare');
  return input.lab;
}

async function judge(title: string, scenario: Scenario, seeds: number): Promise<Lane> {
  const measurement = await completeWithProgress(`Running ${title}`, measure(scenario));
  const score = scoreOf(measurement);
  const spread = await completeWithProgress(`Running ${title} on other seeds`, spreadOf(scenario, score, seeds));
  const hiddenCauses = await completeWithProgress(
    `Trying the hidden settings of ${title}`,
    hiddenCausesOf(scenario, score),
  );
  return { title, scenario, measurement, spread, hiddenCauses };
}

function laneJson(lane: Lane): object {
  const { title, scenario, measurement, spread, hiddenCauses } = lane;
  return {
    title,
    ledger: measurement.ledger,
    cost: measurement.cost,
    flight: measurement.flight,
    lost_share: lostShareOf(measurement.ledger),
    lost_byte_share: measurement.lostByteShare,
    history_kept_ns: Math.round(keptNsOf(lane)),
    by_seed: spread.map(({ lostShare, keptSeconds }) => ({ lost_share: lostShare, usable_seconds: keptSeconds })),
    assumptions: assumptionsOf(scenario).map(({ text }) => text),
    hidden_causes: hiddenCauses.map(({ path, betterValue, betterLostShare }) => ({
      setting: path,
      tried_value: betterValue,
      lost_share: betterLostShare,
    })),
    checks: measurement.checks,
  };
}

function asJson({ question, workload, conclusion, warnings }: Sheet, lanes: Lane[]): string {
  const words = { question, workload, conclusion, warnings: warnings.map(({ text }) => text) };
  return JSON.stringify({ ...words, lanes: lanes.map(laneJson) }, undefined, 2);
}

export async function compareCommand(source: string, options: Options): Promise<CommandResult> {
  const { json, report } = options;
  const [seeds, pageUrl] = [parseSeeds(options.seeds), parsePageUrl(options.url)];
  const saved = await readLab(source);
  const designs: Pick<Lane, 'title' | 'scenario'>[] = [];
  for (const { title, scenario } of saved.lanes)
    designs.push({ title, scenario: await naming(`${source}, lane “${title}”`, () => parseScenario(scenario)) });
  await naming(source, () => checkSharedWorkload(designs.map(({ scenario }) => scenario)));
  const lab = { ...saved, lanes: designs };

  const lanes: Lane[] = [];
  const judgeAll = async (): Promise<Sheet> => {
    for (const { title, scenario } of lab.lanes) lanes.push(await judge(title, scenario, seeds));
    return sheetOf({ ...lab, lanes });
  };
  const judgeIntoReport = async (write: (page: string) => void): Promise<Sheet> => {
    const sheet = await judgeAll();
    const opening = { ...lab, isPlaying: false, view: { ...lab.view, showsVerdict: true } };
    write(verdictPage(sheet, { url: `${pageUrl}#s=${await encodeUrlText(opening)}`, font }));
    return sheet;
  };
  const sheet = await (report === undefined
    ? judgeAll()
    : writeOutputFile({ flag: '--report', path: report, inputs: [source] }, judgeIntoReport));

  const written = report === undefined || report === STANDARD_STREAM ? '' : `\n\nWrote the verdict to ${report}.`;
  return {
    text: json ? asJson(sheet, lanes) : verdictText(sheet) + written,
    concerns: [
      ...lanes.flatMap(({ title, measurement }) =>
        concernsOfRun(measurement).map((concern) => ({ ...concern, title: `${concern.title} in “${title}”` })),
      ),
      ...sheet.warnings.map(({ text }) => ({ severity: 'warning' as const, title: text.replace(/\.$/, '') })),
    ],
    isOutputTaken: report === STANDARD_STREAM,
  };
}
