import * as z from 'zod/mini';
import { MAX_LANES } from '../content/catalogue/lane-limit';
import { InputError } from '../pipeline/scenario/input-error';
import { choice, flag, integer, listOf, number, numberIn, text } from '../pipeline/scenario/fields';
import { parseAt } from '../pipeline/scenario/parse-scenario';
import { MIB } from '../units';
import { decodeText } from './text/decode-text';
import { parseJson } from './text/json';

/** A file is a bare scenario, or a saved lab: lanes, and how they were being looked at. A URL holds the latter. */

const SAVED_LAB_VERSION = 1;
export const MAX_SCENARIO_FILE_BYTES = 4 * MIB;
const MAX_MOMENTS = 100;

const anyNumber = numberIn(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
const count = numberIn(0, Number.MAX_SAFE_INTEGER);
const word = z.string().check(z.maxLength(64));
const position = z.prefault(z.object({ atNs: count, beat: count }), { atNs: 0, beat: 0 });

const view = z.partial(
  z.object({
    activeLane: z.literal([0, 1, 2, 3]),
    stage: z.literal(['workload', 'sampler', 'buffer', 'link', 'sink']),
    showsFlow: z.boolean(),
    views: z.record(word, word),
    sceneOptions: z.record(word, anyNumber),
    selection: z.catchall(z.object({ type: word }), z.union([word, anyNumber])),
    followed: z.object({ writer: count, number: count }),
    sideTab: z.literal(['stats', 'inspect', 'checks', 'log']),
    charted: listOf(word, 8),
    chartMode: z.literal(['totals', 'rates']),
  }),
);

const savedLab = z.object({
  version: integer(1, SAVED_LAB_VERSION, SAVED_LAB_VERSION),
  title: text(200, 'Untitled'),
  lanes: listOf(z.object({ title: text(200, 'Lane'), scenario: z.unknown() }), MAX_LANES).check(
    z.minLength(1, 'must have at least one entry'),
  ),
  /** The presenter's captioned stops. */
  moments: z._default(
    listOf(z.object({ caption: text(500, ''), at: position, view: z.prefault(view, {}) }), MAX_MOMENTS),
    [],
  ),
  at: position,
  playback: z.prefault(z.object({ pace: choice(['clock', 'events'], 'events'), speed: number(1e-9, 1e6, 1) }), {}),
  isPlaying: flag(false),
  view: z.prefault(view, {}),
});

/** Its scenarios are validated when they are run. */
export type SavedLab = z.output<typeof savedLab>;

export function parseSavedLab(json: string, title = 'Untitled'): SavedLab {
  const value = parseJson(json);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new InputError('A scenario is a JSON object, such as {"buffer": {"kind": "perfetto"}}');
  }
  if (!('lanes' in value)) return parseAt(savedLab, { title, lanes: [{ title, scenario: value }], isPlaying: true });
  if ('version' in value && Number(value.version) > SAVED_LAB_VERSION) {
    throw new InputError(
      `This was saved by a newer Ringscope, as version ${Number(value.version)}. This one reads version ${SAVED_LAB_VERSION}.`,
    );
  }
  return parseAt(savedLab, value);
}

/** Goes by the keys and not by parsing, so that a scenario with a typo gets a scenario's error. */
export function looksLikeScenario(head: Uint8Array): boolean {
  const text = decodeText(head)?.text ?? '';
  return /^\s*\{/.test(text) && /"(buffer|lanes|workload)"\s*:/.test(text) && !text.includes('"traceEvents"');
}

/** `title` is for a bare scenario, which has none of its own. */
export function readScenarioFile(bytes: Uint8Array, title?: string): SavedLab {
  if (bytes.length > MAX_SCENARIO_FILE_BYTES) throw new InputError('A scenario file is at most 4 MiB');
  const decoded = decodeText(bytes);
  if (decoded === undefined) throw new InputError('This is not a scenario file, which is JSON text');
  return parseSavedLab(decoded.text, title?.slice(0, 200));
}
