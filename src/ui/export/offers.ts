import { contentOf } from '../../content/catalogue/buffers';
import { formatBytes, formatCountOf } from '../../content/words/format';
import type { TraceFormat } from '../../formats/export/export-trace';
import type { StatisticsFormat } from '../../formats/export/statistics';
import type { Jobs } from '../../worker/jobs/jobs.worker';
import { takeStill } from '../film/still';
import type { Job } from '../jobs/workers';
import { setupOf } from '../state/setups';
import type { LabDocument } from '../state/store';
import type { ChartFormat } from './chart-image';
import { chartsImage } from './staged-charts';
import { VERDICT_FILES, verdictFile } from './verdict-files';

export interface Made {
  file: Blob;
  notes?: string[];
}

/** One file that can be saved. */
export interface Download {
  label: string;
  /** The end of its name. */
  ending: string;
  /** `signal` is for work that is not done in the job's own workers, and so does not end with them. */
  job(onProgress: (share: number) => void, signal: AbortSignal): Job<Jobs, Made>;
}

/** A row of the dialog. */
export interface Offer {
  title: string;
  help: string;
  isUnavailable?: boolean;
  downloads: Download[];
}

export interface Screen {
  document: LabDocument;
  activeLane: number;
}

const MAX_TRACE_BYTES = 2 ** 30;

async function textFile(text: Promise<string>, type: string): Promise<Made> {
  return { file: new Blob([await text], { type }) };
}

function onPage(label: string, ending: string, make: () => Promise<Blob> | Blob): Download {
  return { label, ending, job: () => async () => ({ file: await make() }) };
}

function verdictOffer({ document }: Screen): Offer {
  return {
    title: 'Verdict',
    help: 'What each whole run keeps, loses and costs, with the assumptions. The page prints, and links back here.',
    downloads: VERDICT_FILES.map((kind) => ({
      label: kind.label,
      ending: `verdict.${kind.ending}`,
      job: (onProgress, signal) => async () => ({ file: await verdictFile(kind, document, onProgress, signal) }),
    })),
  };
}

function scenarioOffer({ document }: Screen): Offer {
  const { title, lanes } = document;
  const saved = lanes.length > 1 ? { version: 1, title, ...setupOf(document) } : lanes[0].scenario;
  const json = JSON.stringify(saved, undefined, 2);
  return {
    title: lanes.length > 1 ? 'Comparison' : 'Scenario',
    help:
      lanes.length > 1
        ? 'Every lane’s settings and interventions. Drop the file on this page, or give it to ringscope compare.'
        : 'Every setting and intervention. Drop the file on this page, or give it to ringscope run.',
    downloads: [onPage('JSON', '.json', () => new Blob([`${json}\n`], { type: 'application/json' }))],
  };
}

function configOffer({ document, activeLane }: Screen): Offer {
  const { scenario } = document.lanes[activeLane];
  const isPerfetto = scenario.buffer.kind === 'perfetto';
  return {
    title: 'TraceConfig',
    help: isPerfetto
      ? 'These buffers, periods and shared memory, for perfetto --txt. Its comments say what is left to fill in.'
      : `A TraceConfig can only describe Perfetto’s buffers, not the ${contentOf(scenario.buffer.kind).title}.`,
    isUnavailable: !isPerfetto,
    downloads: [
      {
        label: '.pbtxt',
        ending: '.pbtxt',
        job:
          () =>
          ({ worker }) =>
            textFile(worker().config(scenario), 'text/plain'),
      },
    ],
  };
}

function traceOffer({ document, activeLane }: Screen): Offer {
  const { scenario } = document.lanes[activeLane];
  const download = (format: TraceFormat): Download => ({
    label: `.${format}`,
    ending: `.${format}`,
    job:
      (onProgress) =>
      async ({ worker, progress }) => {
        const { file, sliceCount, notes } = await worker().trace(
          scenario,
          format,
          MAX_TRACE_BYTES,
          progress(onProgress),
        );
        return { file, notes: [`It has ${formatCountOf(sliceCount, 'slice')}.`, ...notes] };
      },
  });
  const { one } = contentOf(scenario.buffer.kind).recordNoun;
  return {
    title: 'Trace',
    help: `A slice for each usable ${one} that the whole run delivers. Up to ${formatBytes(MAX_TRACE_BYTES)}.`,
    downloads: [download('pftrace'), download('fxt')],
  };
}

function statisticsOffer({ document: { lanes } }: Screen): Offer {
  const download = (label: string, format: StatisticsFormat, ending: string): Download => ({
    label,
    ending,
    job:
      (onProgress) =>
      ({ worker, progress }) =>
        textFile(
          worker().statistics(lanes, format, progress(onProgress)),
          format === 'json' ? 'application/json' : 'text/csv',
        ),
  });
  return {
    title: 'Statistics',
    help: `The ledger, BufferStats and counters of ${lanes.length > 1 ? 'each lane’s' : 'the'} whole run.`,
    downloads: [
      download('Totals CSV', 'totals-csv', 'totals.csv'),
      download('Over time CSV', 'series-csv', 'over-time.csv'),
      download('JSON', 'json', 'statistics.json'),
    ],
  };
}

function sceneOffer({ document }: Screen): Offer {
  return {
    title: 'Scene',
    help: 'The picture at the playhead in the shape of a slide, with its outcome so far and what has survived.',
    downloads: [
      {
        label: 'PNG',
        ending: 'scene.png',
        job: (onProgress, signal) => async () => ({ file: await takeStill(document, onProgress, signal) }),
      },
    ],
  };
}

function chartsOffer({ document }: Screen): Offer {
  const download = (format: ChartFormat): Download =>
    onPage(format.toUpperCase(), `charts.${format}`, () => chartsImage(document, format));
  return {
    title: 'Charts',
    help: 'The charted counters, up to the playhead. A comparison with none chosen gets produced, delivered and lost.',
    downloads: [download('png'), download('svg')],
  };
}

export function offersFor(screen: Screen): Offer[] {
  const ofLane = (offer: Offer): Offer => {
    const { lanes } = screen.document;
    return lanes.length > 1 ? { ...offer, title: `${offer.title} of “${lanes[screen.activeLane].title}”` } : offer;
  };
  return [
    verdictOffer(screen),
    scenarioOffer(screen),
    ofLane(configOffer(screen)),
    ofLane(traceOffer(screen)),
    statisticsOffer(screen),
    sceneOffer(screen),
    chartsOffer(screen),
  ];
}
