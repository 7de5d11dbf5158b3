import { exportTrace, type TraceExport, type TraceFormat } from '../../formats/export/export-trace';
import { asPart, complete, runInSlices } from '../../pipeline/run/slices';
import { type StatisticsFormat, statisticsOf, statisticsText } from '../../formats/export/statistics';
import { traceConfigText } from '../../formats/export/trace-config';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { Simulation } from '../../pipeline/run/simulation';

type OnProgress = (share: number) => void;

export const exportJobs = {
  config(scenario: Scenario): string {
    return traceConfigText(scenario);
  },

  statistics(lanes: { title: string; scenario: Scenario }[], format: StatisticsFormat, onProgress: OnProgress): string {
    const figures = lanes.map(({ title, scenario }, lane) => {
      const run = runInSlices(new Simulation(parseScenario(scenario)));
      return statisticsOf(title, complete(asPart(run, lane, lanes.length), onProgress));
    });
    return statisticsText(figures, format);
  },

  /** Each piece becomes a Blob at once, which the browser may keep on disk. */
  trace(
    scenario: Scenario,
    format: TraceFormat,
    maxBytes: number,
    onProgress: OnProgress,
  ): TraceExport & { file: Blob } {
    const pieces: Blob[] = [];
    const write = (piece: Uint8Array): void => void pieces.push(new Blob([piece as Uint8Array<ArrayBuffer>]));
    const summary = exportTrace(new Simulation(parseScenario(scenario)), { format, maxBytes, write, onProgress });
    return { ...summary, file: new Blob(pieces, { type: 'application/octet-stream' }) };
  },
};
