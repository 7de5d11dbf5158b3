import { MIB } from '../../units';

/** One limit for the page, the worker and saved labs, so that whatever can be saved can be opened. */
export const MAX_LANES = 4;
/** The buffers of all lanes together. A foothold can double it, and a replay add one lane more. */
export const MAX_LANES_BYTES = 512 * MIB;
