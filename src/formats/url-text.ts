import { InputError } from '../pipeline/scenario/input-error';
import { MAX_SCENARIO_FILE_BYTES, parseSavedLab, type SavedLab } from './scenario-file';

/** A URL's text is `VERSION.DATA`. In version 1 the data is a saved lab's JSON, zlib-compressed, in base64url. */

const URL_VERSION = 1;
const DAMAGED = 'It is damaged or cut short. Ask for it again, and check that all of it was copied.';

async function transform(
  bytes: Uint8Array<ArrayBuffer>,
  stream: CompressionStream | DecompressionStream,
): Promise<Blob> {
  const reader = new Blob([bytes]).stream().pipeThrough(stream).getReader();
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let sizeBytes = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    sizeBytes += part.value.length;
    if (sizeBytes > MAX_SCENARIO_FILE_BYTES) {
      await reader.cancel();
      throw new InputError('It holds more than 4 MiB, which no scenario does.');
    }
    parts.push(part.value);
  }
  return new Blob(parts);
}

export async function encodeUrlText(saved: object): Promise<string> {
  const packed = await transform(new TextEncoder().encode(JSON.stringify(saved)), new CompressionStream('deflate'));
  const binary = Array.from(new Uint8Array(await packed.arrayBuffer()), (byte) => String.fromCharCode(byte)).join('');
  return `${URL_VERSION}.${btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

export async function decodeUrlText(text: string): Promise<SavedLab> {
  // Mail and chat programs wrap long lines, and take a sentence's full stop or bracket into the URL.
  const [, version, data] =
    /^(\d+)\.([\w-]+)[.,;:!?)\]>"']{0,4}$/.exec(text.replace(/\s/g, '').slice(0, MAX_SCENARIO_FILE_BYTES)) ?? [];
  if (version === undefined) throw new InputError(DAMAGED);
  if (Number(version) > URL_VERSION) {
    throw new InputError(
      `It was made by a newer Ringscope, as version ${version}. This one reads version ${URL_VERSION}.`,
    );
  }
  let json: string;
  try {
    const packed = Uint8Array.from(atob(data.replaceAll('-', '+').replaceAll('_', '/')), (letter) =>
      letter.charCodeAt(0),
    );
    json = await (await transform(packed, new DecompressionStream('deflate'))).text();
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(DAMAGED);
  }
  return parseSavedLab(json);
}
