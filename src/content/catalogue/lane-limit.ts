/** One limit for the page, the worker and saved labs, so that whatever can be saved can be opened. */
export const MAX_LANES = 4;
