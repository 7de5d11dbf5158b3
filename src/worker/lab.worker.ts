import { expose, transfer } from 'comlink';
import { decodeLink, encodeLink } from '../formats/link-text';
import { looksLikeScenario, MAX_SCENARIO_FILE_BYTES, readScenarioFile, type SavedLab } from '../formats/scenario-file';
import { InputError } from '../pipeline/input-error';
import type { Frame, FrameRequest } from './protocol';
import { Session } from './session';

const SNIFFED_BYTES = 64 * 1024;

/** Bad input is an answer, not a failure of the worker. */
export type Reading = { saved: SavedLab; refusal?: undefined } | { saved?: undefined; refusal: string };

async function attempt(read: () => Promise<SavedLab>): Promise<Reading> {
  try {
    return { saved: await read() };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

async function headOf(file: File, lengthBytes: number): Promise<Uint8Array> {
  try {
    return new Uint8Array(await file.slice(0, lengthBytes).arrayBuffer());
  } catch {
    throw new InputError('It cannot be read. It may be a folder, or have been moved.');
  }
}

/** The session, plus links and scenario files, so that the page carries no schema. */
class Api extends Session {
  override frame(request: FrameRequest, recycled?: ArrayBuffer): Frame {
    const frame = super.frame(request, recycled);
    return transfer(frame, [frame.buffer]);
  }

  encodeLink(saved: object): Promise<string> {
    return encodeLink(saved);
  }

  decodeLink(text: string): Promise<Reading> {
    return attempt(() => decodeLink(text));
  }

  /** Undefined if it is some other kind of file. */
  async readScenarioFile(file: File): Promise<Reading | undefined> {
    if (!(await headOf(file, SNIFFED_BYTES).then(looksLikeScenario, () => true))) return undefined;
    const title = file.name.replace(/(\.ringscope)?\.json$/i, '');
    return attempt(async () => readScenarioFile(await headOf(file, MAX_SCENARIO_FILE_BYTES + 1), title));
  }
}

export type LabApi = Api;

expose(new Api());
