import type { Scenario } from '../../pipeline/scenario/scenario';
import type { Measurement } from '../../pipeline/verdict/measure';
import { contentOf } from '../catalogue/buffers';
import { LINK_CONTENT } from '../link/link-content';
import { samplerSummary } from '../settings/stage-forms';
import { formatCount } from '../words/format';
import { assumedIn, seedWords, shareInterventions, type Warning, warningsOf } from './caveats';
import { columnsFor, type Figure, figuresOf } from './columns';
import { type Difference, settingsThatDiffer } from './differences';
import type { Verdict } from './findings';
import { interventionName, interventionsIn, interventionsWords, workloadWords } from './workload-words';

export interface SheetRow {
  title: string;
  summary: string;
  /** These two are undefined while the lane is being run. */
  measurement: Measurement | undefined;
  figures: Figure[] | undefined;
}

/** Every word and figure of a verdict. The page, the pictures, Markdown, HTML and the terminal only lay it out. */
export interface Sheet {
  question: string;
  workload: string;
  /** Of the axis that all lanes share. */
  durationMs: number;
  marks: { label: string; fromMs: number; toMs: number }[];
  columns: readonly string[];
  rows: SheetRow[];
  conclusion: string;
  warnings: Warning[];
  /** The assumptions, and then the seeds. */
  smallPrint: string[];
  differences: Difference[];
}

/** A design in a few words: its buffer, and any sampler or link that does something. */
export function summaryOf(scenario: Scenario): string {
  const { buffer, sampler, link, scale } = scenario;
  return [
    contentOf(buffer.kind).summary(buffer),
    ...(scale === 1 ? [] : [`at 1:${formatCount(scale)} scale`]),
    ...(sampler.kind === 'all' ? [] : [samplerSummary(scenario)]),
    ...(link.mode === 'free' ? [] : [LINK_CONTENT.summary(scenario)]),
  ].join(' · ');
}

function marksOf(scenario: Scenario): Sheet['marks'] {
  return interventionsIn(scenario).map((intervention) => ({
    label: interventionName(scenario, intervention),
    fromMs: intervention.atMs,
    toMs: Math.min(scenario.durationMs, intervention.atMs + Number(intervention.durationMs ?? 0)),
  }));
}

export function sheetOf({ title, question, conclusion = '', lanes }: Verdict): Sheet {
  const figures = figuresOf(lanes);
  const isShared = shareInterventions(lanes);
  const [{ scenario: first }] = lanes;
  return {
    question: question?.trim() || title,
    workload: [workloadWords(lanes[0]), ...(isShared ? interventionsWords(first) : [])].join(' · '),
    durationMs: first.durationMs,
    marks: isShared ? marksOf(first) : [],
    columns: columnsFor(lanes).map(({ title }) => title),
    rows: lanes.map(({ title, scenario, measurement }, lane) => ({
      title,
      summary: summaryOf(scenario),
      measurement,
      figures: figures[lane],
    })),
    conclusion: conclusion.trim(),
    warnings: warningsOf(lanes),
    smallPrint: [`Assumed: ${assumedIn(lanes).join('; ')}.`, seedWords(lanes)],
    differences: settingsThatDiffer(lanes.map(({ scenario }) => scenario)),
  };
}

export function hasBest({ rows }: Sheet): boolean {
  return rows.some(({ figures }) => figures?.some(({ isBest }) => isBest));
}
