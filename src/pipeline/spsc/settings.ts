import * as z from 'zod/mini';
import { KIB, MIB } from '../../units';
import type { InterventionOf } from '../adapters/buffer-adapter';
import { choice, integer, integerIn, milliseconds, text, writerIndex } from '../scenario/fields';
import { MAX_BUFFER_BYTES } from '../scenario/limits';

const MAX_U32 = 2 ** 32 - 1;

export const spscSettings = z
  .strictObject({
    kind: z.literal('spsc'),
    /** In manual mode there is one ring, and nothing touches it but the scenario's calls. */
    mode: choice(['ktrace', 'manual'], 'ktrace'),
    /** Of all the rings together. */
    sizeBytes: integer(64, MAX_BUFFER_BYTES, 64 * KIB, 'bytes'),
    /** 0 reads only after Stop. */
    readEveryMs: milliseconds(1000),
    regionBytes: integer(8, 16 * MIB, 4 * KIB, 'bytes'),
    /** A writer commits sooner if its next record comes first. */
    commitAfterMs: milliseconds(0),
    pointersStartAt: integer(0, MAX_U32, 0),
  })
  .check(
    z.refine(({ readEveryMs }) => readEveryMs === 0 || readEveryMs >= 0.001, {
      path: ['readEveryMs'],
      error: 'must be 0, or at least 0.001 ms',
    }),
    z.refine(({ mode, pointersStartAt }) => mode === 'manual' || pointersStartAt % 8 === 0, {
      path: ['pointersStartAt'],
      error: 'must be a multiple of 8, as FXT records are made of 8-byte words',
    }),
  );

export type SpscSettings = z.output<typeof spscSettings>;
export type SpscSettingsInput = z.input<typeof spscSettings>;

const CORRUPTIONS = ['offset', 'zero', 'header'] as const;
export type Corruption = (typeof CORRUPTIONS)[number];

const none = z.strictObject({});
const anyWriter = z.strictObject({ writer: z.optional(writerIndex) });
const byteCount = (fallback: number): ReturnType<typeof integer> => integer(0, MAX_U32, fallback, 'bytes');

/** These act on the name region, and work in both modes. */
export const REGION_INTERVENTIONS = {
  'leave-unpublished': none,
  'publish-entry': none,
  /** The middle entry, unless one is named. */
  'corrupt-entry': z.strictObject({ id: z.optional(integerIn(0, MAX_U32)), damage: choice(CORRUPTIONS, 'offset') }),
  'call-allocate': z.strictObject({ text: text(200, 'name') }),
  'call-find': z.strictObject({ id: integer(0, MAX_U32, 0) }),
  'call-begin': none,
  'call-next': none,
  'call-take-error': none,
  'call-close-view': none,
};

export const RING_INTERVENTIONS = {
  'stall-reader': z.strictObject({ durationMs: milliseconds(2000) }),
  'read-now': none,
  'fail-copy': anyWriter,
  drain: anyWriter,
  rewind: none,
  'flood-names': z.strictObject({ count: integer(1, 1e6, 200) }),
  'call-init': z.strictObject({ sizeBytes: byteCount(32) }),
  'call-reserve': z.strictObject({ sizeBytes: byteCount(12) }),
  'call-write': z.strictObject({ sizeBytes: byteCount(12) }),
  'call-commit': none,
  /** `failCopy` is the call of the copy function that fails, or 0 for none. */
  'call-read': z.strictObject({ maxBytes: byteCount(MAX_U32), failCopy: choice([0, 1, 2], 0) }),
  'call-drain': none,
};

export type RegionIntervention = InterventionOf<typeof REGION_INTERVENTIONS>;
export type RingIntervention = InterventionOf<typeof RING_INTERVENTIONS>;
export type SpscIntervention = RegionIntervention | RingIntervention;

export function isForRegion(intervention: SpscIntervention): intervention is RegionIntervention {
  return Object.hasOwn(REGION_INTERVENTIONS, intervention.action);
}
