import { expose, transfer } from 'comlink';
import type { SavedLab } from '../formats/scenario-file';
import { InputError } from '../pipeline/scenario/input-error';
import type { Position } from '../pipeline/run/position';
import { ALL_KINDS, isLoaded, loadKinds } from './kinds';
import type { Frame, FrameRequest, LoadResult } from './protocol';
import { Session } from './session';

const SNIFFED_BYTES = 64 * 1024;

async function headOf(file: File, lengthBytes: number): Promise<Uint8Array> {
  try {
    return new Uint8Array(await file.slice(0, lengthBytes).arrayBuffer());
  } catch {
    throw new InputError('It cannot be read. It may be a folder, or have been moved.');
  }
}

function kindOf(scenario: unknown): string {
  return String((scenario as { buffer?: { kind?: unknown } } | null)?.buffer?.kind);
}

/** The session with its buffers fetched on demand, plus URLs and scenario files, so that the page has no schema. */
class Api extends Session {
  async open(scenarios: unknown[], at?: Position): Promise<LoadResult> {
    await loadKinds(scenarios.map(kindOf));
    const result = this.load(scenarios, at);
    if (result.ok || ALL_KINDS.every(isLoaded)) return result;
    // It may have an intervention of some other buffer, and a refusal should list all that there are.
    await loadKinds(ALL_KINDS);
    return this.load(scenarios, at);
  }

  async transferFrame(request: FrameRequest, recycled?: ArrayBuffer): Promise<Frame> {
    const missing = request.scenes.flatMap((scene) => (scene === undefined || isLoaded(scene.kind) ? [] : scene.kind));
    if (missing.length > 0) await loadKinds(missing);
    const frame = this.frame(request, recycled);
    return transfer(frame, [frame.buffer]);
  }

  async encodeUrlText(saved: object): Promise<string> {
    return (await import('../formats/url-text')).encodeUrlText(saved);
  }

  async decodeUrlText(text: string): Promise<SavedLab> {
    return (await import('../formats/url-text')).decodeUrlText(text);
  }

  /** Undefined if it is some other kind of file. */
  async readScenarioFile(file: File): Promise<SavedLab | undefined> {
    const { looksLikeScenario, MAX_SCENARIO_FILE_BYTES, readScenarioFile } = await import('../formats/scenario-file');
    if (!(await headOf(file, SNIFFED_BYTES).then(looksLikeScenario, () => true))) return undefined;
    const title = file.name.replace(/(\.ringscope)?\.json$/i, '');
    return readScenarioFile(await headOf(file, MAX_SCENARIO_FILE_BYTES + 1), title);
  }
}

export type LabApi = Api;

expose(new Api());
