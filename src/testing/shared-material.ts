import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Recorded cases and real samples live beside the checkout, as not all of them are ours to publish. */
export const sharedPath = (path) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

export const hasSharedMaterial = existsSync(sharedPath('conformance'));

/** Vitest's global set-up. */
export function setup() {
  if (hasSharedMaterial) return;
  console.log(
    '../shared is absent. Left out: the full conformance suites (their bundled samples still run), ' +
      'the real trace and config samples, and the Trace Processor check of exports.',
  );
}
