import * as z from 'zod/mini';
import { MAX_LANES } from '../content/catalogue/lane-limit';
import { MAX_SAVED_BYTES, MAX_SLIDES, TEXT_LIMITS } from '../content/catalogue/saved-limits';
import { InputError } from '../pipeline/scenario/input-error';
import { choice, flag, integer, integerIn, listOf, number, numberIn, text } from '../pipeline/scenario/fields';
import { parseAt } from '../pipeline/scenario/parse-scenario';
import { exercise } from './exercise';
import { decodeText } from './text/decode-text';
import { parseJson } from './text/json';

/** A file is a bare scenario, or a saved lab: lanes, and how they were being looked at. A URL holds the latter. */

const SAVED_LAB_VERSION = 1;
export const MAX_SCENARIO_FILE_BYTES = MAX_SAVED_BYTES;

const anyNumber = numberIn(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
const count = numberIn(0, Number.MAX_SAFE_INTEGER);
const word = z.string().check(z.maxLength(64));
const position = z.prefault(z.object({ atNs: count, beat: count }), { atNs: 0, beat: 0 });

const view = z.partial(
  z.object({
    activeLane: z.literal([0, 1, 2, 3]),
    stage: z.literal(['workload', 'sampler', 'buffer', 'link', 'sink']),
    showsFlow: z.boolean(),
    showsVerdict: z.boolean(),
    views: z.record(word, word),
    sceneOptions: z.record(word, anyNumber),
    selection: z.catchall(z.object({ type: word }), z.union([word, anyNumber])),
    followed: z.object({ writer: count, number: count }),
    sideTab: z.literal(['stats', 'inspect', 'checks', 'log']),
    charted: listOf(word, 8),
    chartMode: z.literal(['totals', 'rates']),
  }),
);

function optionalText(maxLength: number): z.ZodMiniOptional<z.ZodMiniString<string>> {
  return z.optional(z.string('must be text').check(z.maxLength(maxLength, `must be at most ${maxLength} characters`)));
}

/** What is simulated, and what its author asks and concludes. */
const setup = z.object({
  lanes: listOf(z.object({ title: text(TEXT_LIMITS.title, 'Lane'), scenario: z.unknown() }), MAX_LANES).check(
    z.minLength(1, 'must have at least one entry'),
  ),
  question: optionalText(TEXT_LIMITS.question),
  conclusion: optionalText(TEXT_LIMITS.conclusion),
});

const slide = z.object({
  caption: text(TEXT_LIMITS.caption, ''),
  at: position,
  view: z.prefault(view, {}),
  /** Its place in `setups`. Without one it has the lab's own, as did every slide before slides kept theirs. */
  setup: z.optional(integerIn(0, MAX_SLIDES - 1)),
});

const savedLab = z.object({
  version: integer(1, SAVED_LAB_VERSION, SAVED_LAB_VERSION),
  title: text(TEXT_LIMITS.title, 'Untitled'),
  ...setup.shape,
  /** The slides, in the order they are shown. Saved labs know them by this name. */
  moments: z._default(listOf(slide, MAX_SLIDES), []),
  /** The slides' setups that differ from the lab's own, each once. */
  setups: z.optional(listOf(setup, MAX_SLIDES)),
  exercise: z.optional(exercise),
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
  const saved = parseAt(savedLab, value);
  const orphan = saved.moments.findIndex(({ setup }) => setup !== undefined && setup >= (saved.setups?.length ?? 0));
  if (orphan >= 0) throw new InputError(`moments.${orphan}.setup names a setup that is not in setups`);
  return saved;
}

/** Goes by the keys and not by parsing, so that a scenario with a typo gets a scenario's error. */
export function looksLikeScenario(head: Uint8Array): boolean {
  const text = decodeText(head)?.text ?? '';
  return /^\s*\{/.test(text) && /"(buffer|lanes|workload)"\s*:/.test(text) && !text.includes('"traceEvents"');
}

/** `title` is for a bare scenario, which has none of its own. */
export function readScenarioFile(bytes: Uint8Array, title?: string): SavedLab {
  if (bytes.length > MAX_SCENARIO_FILE_BYTES) throw new InputError('A scenario file is at most 4 MiB');
  // What looks like a colour code here is part of a name or a title.
  const decoded = decodeText(bytes, { keepsColours: true });
  if (decoded === undefined) throw new InputError('This is not a scenario file, which is JSON text');
  return parseSavedLab(decoded.text, title?.slice(0, TEXT_LIMITS.title));
}
