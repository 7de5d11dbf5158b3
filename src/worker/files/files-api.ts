import { tryAdvice } from '../../formats/diagnosis/advice-trial';
import { hasSealed } from '../../formats/diagnosis/evidence';
import { inspect } from '../../formats/inspect';
import type { Inspection } from '../../formats/inspection';
import type { ConfigLoad } from '../../formats/simulate/plan-from-config';
import { simulateConfig, type Simulated, simulateTrace } from '../../formats/simulate/simulate';
import { decodeText } from '../../formats/text/decode-text';
import { complete } from '../../pipeline/run/slices';
import { InputError } from '../../pipeline/scenario/input-error';
import { buffersEvidenceOf, type ByteFates, fatesOf, type OpenedFile, toOpenedFile } from './opened-file';
import { whatIf } from './what-if';

const PIECE_BYTES = 2 ** 20;
const MOST_EDITED_BYTES = 2 ** 20;

/** From 0 to 1. */
export type OnProgress = (share: number) => void;

export type SimulatedFile = Simulated & { fates: ByteFates[] };

/** A browser may hand over megabytes at once, which would make progress jump on a file that compresses well. */
async function* piecesOf(blob: Blob): AsyncGenerator<Uint8Array> {
  const reader = blob.stream().getReader();
  const refuse = (): never => {
    throw new InputError('The browser could not read this. It may be a folder, or a file that is still being written.');
  };
  for (let next = await reader.read().catch(refuse); !next.done; next = await reader.read().catch(refuse)) {
    for (let at = 0; at < next.value.length; at += PIECE_BYTES) yield next.value.subarray(at, at + PIECE_BYTES);
  }
}

/** The worker keeps nothing between calls, so the page cancels one by ending the worker. */
export const filesApi = {
  async open(blob: Blob, onProgress: OnProgress): Promise<OpenedFile> {
    let reportedPercent = 0;
    const report = (readBytes: number): void => {
      const percent = Math.floor((100 * readBytes) / blob.size);
      if (percent > reportedPercent) onProgress((reportedPercent = percent) / 100);
    };
    const inspection = await inspect(piecesOf(blob), { onProgress: report });
    const isDocument = !/-trace$|^chrome-json$/.test(inspection.format);
    const whole = isDocument && blob.size <= MOST_EDITED_BYTES ? new Uint8Array(await blob.arrayBuffer()) : undefined;
    return { ...toOpenedFile(inspection), text: whole && decodeText(whole)?.text };
  },

  tryAdvice(inspection: Inspection, onProgress: OnProgress): Inspection {
    return complete(tryAdvice(inspection), onProgress);
  },

  whatIf,

  simulate(inspection: Inspection, load: ConfigLoad | undefined, onProgress: OnProgress): SimulatedFile {
    const evidence = buffersEvidenceOf(inspection);
    const simulated =
      evidence.config && load ? simulateConfig(evidence.config, load, onProgress) : simulateTrace(evidence, onProgress);
    const fates = simulated.report.buffer_stats.map((stats, index) =>
      fatesOf(stats, hasSealed(evidence, index, stats)),
    );
    return { ...simulated, fates };
  },
};

export type FilesApi = typeof filesApi;
