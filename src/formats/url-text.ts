import { InputError } from '../pipeline/scenario/input-error';
import { MAX_SCENARIO_FILE_BYTES, parseSavedLab, type SavedLab } from './scenario-file';

/** A URL's text is `VERSION.DATA`. In version 1 the data is a saved lab's JSON, zlib-compressed, in base64url. */

const URL_VERSION = 1;
const MAX_DOUBTFUL_LETTERS = 4;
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

async function inflate(data: string): Promise<string | undefined> {
  try {
    const binary = atob(data.replaceAll('-', '+').replaceAll('_', '/'));
    const packed = Uint8Array.from(binary, (letter) => letter.charCodeAt(0));
    return await (await transform(packed, new DecompressionStream('deflate'))).text();
  } catch (error) {
    if (error instanceof InputError) throw error;
    return undefined;
  }
}

/** Wrapped lines are joined, and whatever follows the data is left off. Its checksum shows whether it is whole. */
export async function decodeUrlText(text: string): Promise<SavedLab> {
  const [, version, data] = /^(\d+)\.([\w-]+)/.exec(text.replace(/\s/g, '').slice(0, MAX_SCENARIO_FILE_BYTES)) ?? [];
  if (version === undefined) throw new InputError(DAMAGED);
  if (Number(version) > URL_VERSION) {
    throw new InputError(
      `It was made by a newer Ringscope, as version ${version}. This one reads version ${URL_VERSION}.`,
    );
  }
  // Markdown's underscores, or a dash, may or may not be the end of the data.
  const doubtfulCount = /[-_]*$/.exec(data.slice(-MAX_DOUBTFUL_LETTERS))?.[0].length ?? 0;
  for (let dropped = 0; dropped <= doubtfulCount; dropped++) {
    const json = await inflate(data.slice(0, data.length - dropped));
    if (json !== undefined) return parseSavedLab(json);
  }
  throw new InputError(DAMAGED);
}
