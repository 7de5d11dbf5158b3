import * as z from 'zod/mini';
import { choice } from '../scenario/fields';

export const linkSettings = z.strictObject({
  /** A free link costs nothing, which leaves a buffer's figures equal to the original's. */
  mode: choice(['free'], 'free'),
});

export type LinkSettings = z.output<typeof linkSettings>;
